"""MovieLens tags: users who tag the same film, as in section 5.1 of the COTILES outlier paper."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from cotiles.readers.formats.decoding import UNDECODED, Text
from cotiles.readers.headers import plain_name
from cotiles.readers.table import CHUNK_ROWS, BadRow, Chunk, Columns, Table

_HEADER = ["userId", "movieId", "tag", "timestamp"]


def as_movielens(table: Table) -> Table | None:
    """The table with its columns' parts set, if it has the header of MovieLens tags."""
    header = [plain_name(name) for name in table.header or ()]
    if not {plain_name(name) for name in _HEADER} <= set(header):
        return None
    user, movie, tag, time = (header.index(plain_name(name)) for name in _HEADER)
    return replace(
        table,
        facts=table.facts | {"format": f"MovieLens tags, {table.facts['format']}"},
        columns=Columns(source=user, item=movie, labels=tag, time=time),
        has_free_tags=True,
    )


def open_double_colons(text: Text) -> Table:
    """The older sets' `user::movie::tag::time`, which has no header and no quoting."""
    return Table(text.name, _HEADER, partial(_chunks, text), text.facts("separated by ::"))


def _chunks(text: Text) -> Iterator[Chunk]:
    lines = text.lines()
    while some := list(islice(lines, CHUNK_ROWS)):
        rows, numbers, unreadable = [], [], []
        for number, line in some:
            start, _, time = line.rpartition("::")
            if len(row := [*start.split("::", 2), time]) == 4 and not UNDECODED.search(line):
                rows.append(row)
                numbers.append(number)
            else:
                problem = f"the row is not user::movie::tag::time in {text.encoding}"
                unreadable.append(BadRow(number, problem, "Correct it", line))
        yield Chunk.of_rows(rows, len(_HEADER), numbers, unreadable=unreadable)
