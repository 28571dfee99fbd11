"""What the readers of names and of verdicts share. Such a table is read whole or not at all."""

from collections.abc import Iterator
from typing import Any
from unicodedata import normalize

from cotiles.errors import InputError
from cotiles.readers.table import Chunk, Table
from cotiles.readers.values.actors import are_whole_floats, without_fraction
from cotiles.readers.values.cells import as_text


def readable_chunks(table: Table) -> Iterator[Chunk]:
    """Yield a table's chunks, and raise an `InputError` at the first line that cannot be read."""
    for chunk in table.chunks():
        for bad in chunk.unreadable:
            raise InputError(f"{table.place(bad.line)}: {bad.problem}. {bad.remedy}.")
        yield chunk


def trimmed_cells(column: Any, *, may_hold_ids: bool) -> list[str]:
    """Return a column's cells as text. Ids that a spreadsheet saved as `7.0` become `7` again."""
    text = as_text(column)
    if may_hold_ids and are_whole_floats(text):
        text = without_fraction(text)
    return [normalize("NFC", cell.strip()) for cell in text.to_pylist()]
