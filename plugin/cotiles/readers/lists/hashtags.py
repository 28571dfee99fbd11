"""A column of hashtags with only spaces between them, as rtweet writes it."""

from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cotiles.readers.table import Columns, Table
from cotiles.readers.values.cells import as_text, is_text, matches
from cotiles.settings.input import InputSettings


def with_hashtags_apart(table: Table, columns: Columns, settings: InputSettings) -> Table:
    """Put commas between hashtags, which cannot hold a space, if nothing else separates them."""
    position = columns.labels
    if position is None or settings.label_separator or not table.header:
        return table
    if "hashtag" not in table.header[position].lower():
        return table
    first = next(filter(len, table.chunks()), None)
    if first is None or not is_text(cells := first.column(position)):
        return table
    if matches(as_text(cells), r"[,;|\[{<]").any():
        return table
    facts = table.facts | {"hashtags": "separated by spaces"}
    return replace(table.with_cells_changed([position], _with_commas), facts=facts)


def _with_commas(cells: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(as_text(cells), r"\s+", ",")
