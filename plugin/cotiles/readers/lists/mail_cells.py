"""Noticing that a table of addresses is mail, which a single cell anywhere in it can show.

How ids are spelled must not depend on the order of the rows, and a pass of its own would slow
every plain table of addresses. So the rows are watched while they are read for other reasons, and
the reading begins again if such a cell turns up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pyarrow as pa

from cotiles.readers.table import Chunk, Table
from cotiles.readers.values.cells import as_bytes, as_text, matches

_MAIL_CELL = r"(?s)<[^<>@]+@[^<>]+>|\[mailto:|@\S+(\s*[,;|]|\s).*@|@\S+\s*[,;]\s*$|@\S+\s*;"
_MARKS = b"<[,;| \t\n"
"""Every cell that matches holds one of these, which are much quicker to look for."""


class MailCellError(Exception):
    """A cell holds more than one bare address, so the table must be read again as mail."""


def watched_for_mail(table: Table, ends: Sequence[int]) -> Table:
    """Give the same table, which raises `MailCellError` at such a cell in the columns `ends`."""

    def chunks() -> Iterator[Chunk]:
        for chunk in table.chunks():
            if len(chunk) and any(_has_mail_cell(as_text(chunk.column(at))) for at in ends):
                raise MailCellError
            yield chunk

    return replace(table, chunks=chunks)


def _has_mail_cell(cells: pa.Array) -> bool:
    content = as_bytes(cells)[0].tobytes()
    return any(mark in content for mark in _MARKS) and bool(matches(cells, _MAIL_CELL).any())
