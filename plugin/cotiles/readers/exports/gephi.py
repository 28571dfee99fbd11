"""The edge tables of Gephi, which keep all the times of an edge in one cell."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from cotiles.readers.headers import NAMES, plain_name
from cotiles.readers.table import Chunk, Columns, Table
from cotiles.readers.values.cells import as_text, lengths
from cotiles.settings.input import InputSettings

_NAMES = ("timeset", "timeinterval", "interval", "timestamp", "timestamps")
_GROUP = re.compile(r"[\[(]([^\[\]()]*)[\])]")

log = logging.getLogger(__name__)


def as_gephi_edges(table: Table, settings: InputSettings) -> Table | None:
    """Give a row for each time in a cell such as `<[2024-03-01, 2024-03-02]>`, if there are any."""
    names = [plain_name(name) for name in table.header or ()]
    # A plain `timestamp` is worth a look only beside the other columns that Gephi always writes.
    is_gephi = {"type", "id"} <= set(names) or not set(_NAMES[:2]).isdisjoint(names)
    position = next((names.index(name) for name in _NAMES if name in names), None)
    if position is None or not is_gephi or not {"source", "target"} <= set(names):
        return None
    first = next(filter(len, table.chunks()), None)
    if first is None:
        return None
    cells = as_text(first.column(position)).to_pylist()
    if not any(cell.lstrip().startswith("<") for cell in cells):
        return None
    are_intervals = "interval" in names[position] or any(";" in cell for cell in cells)
    if not are_intervals and all(cell.count(",") == 1 for cell in cells if cell):
        log.warning(
            "%s: each edge has two times, and is read as two interactions. If they are a start "
            "and an end, rename the column to 'Interval'.",
            table.name,
        )
    kind = "the start of each interval" if are_intervals else "each time of an edge"
    spread = replace(
        table,
        chunks=lambda: _one_time_a_row(table, position, are_intervals),
        facts=table.facts | {"format": f"Gephi edges, {kind}, {table.facts['format']}"},
    )
    if settings.item or settings.participants:
        return spread
    # Gephi always writes a Label column, which is mostly blank.
    named = (names.index(name) for rank in NAMES["labels"] for name in rank if name in names)
    labels = next((at for at in named if lengths(as_text(first.column(at))).any()), None)
    return spread.knowing(Columns(names.index("source"), names.index("target"), position, labels))


def _times_in(cell: str, are_intervals: bool) -> list[str]:
    """Give the times in one of Gephi's sets, or the cell itself if it is not such a set."""
    groups = [group.split(",") for group in _GROUP.findall(cell)]
    times = [time for group in groups for time in (group[:1] if are_intervals else group)]
    return [time.strip() for time in times] or [cell]


def _one_time_a_row(table: Table, position: int, are_intervals: bool) -> Iterator[Chunk]:
    for chunk in table.chunks():
        sets = [_times_in(cell, are_intervals) for cell in as_text(chunk.column(position)).tolist()]
        rows = np.repeat(np.arange(len(sets)), [len(times) for times in sets]).astype(np.int64)
        cells = chunk.cells.take(rows)
        times = pa.array([time for times in sets for time in times], pa.string())
        cells = cells.set_column(position, cells.column_names[position], times)
        yield replace(chunk, cells=cells, lines=chunk.lines[rows])
