"""DataFrames, and tables that are already Arrow's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from cotiles.errors import InputError
from cotiles.readers.table import CHUNK_ROWS, Chunk, Columns, Table
from cotiles.readers.values.cells import cell_text
from cotiles.stream.interactions import ActorId, Interactions

if TYPE_CHECKING:
    import pandas as pd


def open_frame(frame: "pd.DataFrame") -> Table:
    """A named index, or one of datetimes, counts as further columns after the frame's own."""
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    columns = [(str(name), values) for name, values in frame.items()]
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        if name not in frame.columns and (name is not None or values.dtype.kind == "M"):
            columns.append(("index" if name is None else str(name), values))
    try:
        arrays = [_to_arrow(values) for _, values in columns]
    except UnicodeError as error:
        raise InputError(f"The DataFrame holds text that is not Unicode: {error}.") from None
    cells = pa.Table.from_arrays(arrays, [name for name, _ in columns])
    return open_arrow(cells, headed=not unnamed)


def open_rows(rows: Sequence[Sequence | Mapping]) -> Table:
    """Tuples, named tuples or dicts."""
    import pandas as pd

    if not rows:
        return open_interactions(Interactions.from_rows())
    return replace(open_frame(pd.DataFrame(rows, dtype=object)), name="the rows")


def open_interactions(batch: Interactions) -> Table:
    actors = _to_ids(batch.actors.tolist())
    labels = pa.array(batch.labels, pa.string()).take(batch.label_codes)
    cells = {
        "source": actors.take(batch.source),
        "target": actors.take(batch.target),
        "timestamp": pa.array(batch.time, pa.timestamp("us", "UTC")),
        "labels": pa.LargeListArray.from_arrays(batch.label_start, labels),
        "action": pa.array(["+", "-"]).take(batch.removal.astype(np.int8)),
    }
    optional = {name: position for position, name in enumerate(batch.optional, len(cells))}
    table = open_arrow(pa.table(cells | batch.optional))
    return replace(table, name="the interactions", columns=Columns(0, 1, 2, 3, sign=4, **optional))


def open_arrow(cells: pa.Table, headed: bool = True) -> Table:
    def chunks() -> Iterator[Chunk]:
        for first in range(0, len(cells), CHUNK_ROWS):
            rows = cells.slice(first, CHUNK_ROWS)
            yield Chunk(rows, np.arange(len(rows)) + first + 1)

    header = cells.column_names if headed else None
    return Table("the DataFrame", header, chunks, {"format": "DataFrame"}, "row", is_file=False)


def _to_ids(actors: list[ActorId]) -> pa.Array:
    integers = all(isinstance(actor, int) for actor in actors)
    return pa.array(actors, pa.int64()) if integers else pa.array(map(str, actors), pa.string())


def _to_arrow(values: "pd.Series | pd.Index") -> pa.Array:
    if values.dtype == "category":
        values = values.astype(object)
    if _has_one_arrow_type(values):
        try:
            return pa.array(values, from_pandas=True)
        except (pa.ArrowException, OverflowError, TypeError):
            pass
    return pa.array([cell_text(value) for value in values], pa.string())


def _has_one_arrow_type(values: "pd.Series | pd.Index") -> bool:
    """Arrow would give all of a column of objects the first one's type and zone, or lack of one."""
    if values.dtype != object:
        return values.dtype.name.partition("[")[0] not in ("period", "interval", "timedelta64")
    kinds = set(map(type, values.dropna()))
    return kinds <= {str} or kinds <= {int, np.int64} or kinds <= {list, tuple, set, np.ndarray}
