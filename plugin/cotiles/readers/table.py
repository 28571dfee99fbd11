"""A source as rows and columns, before anything is known of what they mean."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, NamedTuple, Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.stream.interactions import ActorId

CHUNK_ROWS = 50_000
"""How many rows a format holds at a time, unless it counts in bytes."""


class BadRow(NamedTuple):
    line: int
    problem: str
    """The cause, the same for every row of its kind, so that they can be counted."""
    remedy: str
    row: str
    column: str = ""
    value: str = ""


class Columns(NamedTuple):
    """The position, from 0, of the column that plays each part."""

    source: int | None = None
    target: int | None = None
    time: int | None = None
    labels: int | None = None
    text: int | None = None
    item: int | None = None
    clock: int | None = None
    """The time of day, where `time` holds only the date."""
    sign: int | None = None
    """`+` or `-`, in the files of TILES and COTILES."""
    extra: int | None = None
    amount: int | None = None


@dataclass(frozen=True)
class Chunk:
    """Consecutive rows, and those among them that did not become cells."""

    cells: pa.Table
    lines: NDArray[np.int64]
    """Where in its source each row starts, from 1."""
    unreadable: Sequence[BadRow] = ()
    skipped: Counter[str] = field(default_factory=Counter)
    """Sound rows that are no interaction, by reason."""

    @classmethod
    def of_arrays(cls, arrays: Sequence[pa.Array], lines: Iterable[int], **rest: Any) -> Self:
        names = [str(position) for position in range(len(arrays))]
        numbers = lines if isinstance(lines, np.ndarray) else np.fromiter(lines, np.int64)
        return cls(pa.Table.from_arrays(list(arrays), names), numbers, **rest)

    @classmethod
    def of_rows(
        cls, rows: Sequence[Sequence[str | None]], width: int, lines: Iterable[int], **rest: Any
    ) -> Self:
        columns = ([row[position] for row in rows] for position in range(width))
        return cls.of_arrays([pa.array(cells, pa.string()) for cells in columns], lines, **rest)

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, position: int) -> pa.Array:
        column = self.cells.column(position).combine_chunks()
        return column.dictionary_decode() if pa.types.is_dictionary(column.type) else column


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str] | None
    chunks: Callable[[], Iterator[Chunk]]
    """Reads the rows from the first, each time that it is called."""
    facts: dict[str, str]
    """How the source was understood, for a person to check."""
    unit: str = "line"
    """What a user calls the place of a row."""
    is_file: bool = True
    """In a file, ids are text, and neither padding nor how accents are stored tells them apart."""
    columns: Columns | None = None
    """Set where the format itself says what each column is."""
    has_free_tags: bool = False
    """Its labels are whatever people typed, to be reduced to the roots of their words."""
    attributes: Mapping[ActorId, Mapping[str, Any]] = field(default_factory=dict)
    """What a graph says of its nodes."""
    recipients: tuple[int, ...] = ()
    """The columns that each name any number of targets, even none, as To and Cc do."""
    may_be_empty: bool = False
    """It is one piece of an export, such as a day of chat, which need not hold an interaction."""

    def column_name(self, position: int) -> str:
        name = self.header[position] if self.header else ""
        return f"column {position + 1} ({shown(name)})" if name else f"column {position + 1}"

    def place(self, line: int) -> str:
        return f"{self.name}, {self.unit} {line}"

    def large_chunks(self, least_bytes: int) -> Iterator[Chunk]:
        """Chunks merged, so that the work on each distinct id and label is done less often."""
        group, size = [], 0
        for chunk in self.chunks():
            group.append(chunk)
            size += chunk.cells.nbytes
            if size > least_bytes:
                yield _merge(group)
                group, size = [], 0
        if group:
            yield _merge(group)

    def with_start_kept(self) -> Self:
        """The same table, whose first chunk can be looked at without parsing anything twice."""
        unread = [self.chunks()]
        start = list(islice(unread[0], 1))

        def chunks() -> Iterator[Chunk]:
            yield from start
            yield from unread.pop() if unread else islice(self.chunks(), 1, None)

        return replace(self, chunks=chunks)

    def knowing(
        self, columns: Columns, recipients: tuple[int, ...] = (), may_be_empty: bool = False
    ) -> Self:
        """The same table, with what its format says of its columns."""
        return replace(self, columns=columns, recipients=recipients, may_be_empty=may_be_empty)

    def with_cells_changed(
        self, positions: Sequence[int], change: Callable[[pa.Array], pa.Array]
    ) -> Self:
        """The same table, with `change` applied to the columns at `positions`."""

        def changed(chunk: Chunk) -> Chunk:
            cells = chunk.cells
            for at in positions:
                cells = cells.set_column(at, cells.column_names[at], change(chunk.column(at)))
            return replace(chunk, cells=cells)

        return replace(self, chunks=lambda: map(changed, self.chunks()))

    def in_memory(self) -> Self:
        """The same table, parsed only once."""
        return replace(self, chunks=list(self.chunks()).__iter__)


def table_of_rows(
    name: str,
    header: list[str],
    rows: Sequence[Sequence[str | None]],
    facts: dict[str, str],
    unit: str,
    skipped: Counter[str] | None = None,
) -> Table:
    """Make a table of rows that are in memory. `skipped` counts those left out, by reason."""

    def chunks() -> Iterator[Chunk]:
        for first in range(0, len(rows), CHUNK_ROWS):
            some = rows[first : first + CHUNK_ROWS]
            yield Chunk.of_rows(some, len(header), range(first + 1, first + 1 + len(some)))
        if skipped:
            yield Chunk.of_rows([], len(header), [], skipped=skipped)

    return Table(name, header, chunks, facts, unit)


def empty_source(name: str) -> InputError:
    return InputError(f"{name} is empty: it has no rows of data. Check the export that made it.")


def shown(value: str, most: int = 60) -> str:
    """A user's text, short and harmless enough for a message."""
    text = value if len(value) <= most else value[:most] + "..."
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _merge(chunks: list[Chunk]) -> Chunk:
    return Chunk(
        pa.concat_tables([chunk.cells for chunk in chunks]),
        np.concatenate([chunk.lines for chunk in chunks]),
        [row for chunk in chunks for row in chunk.unreadable],
        sum((chunk.skipped for chunk in chunks), Counter()),
    )
