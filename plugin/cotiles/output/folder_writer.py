"""The folder of CSV files that `cotiles analyze` writes."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from cotiles.compute.threads import map_ahead
from cotiles.display.tables import csv_cell
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.output import columns
from cotiles.output.naming import with_name_columns
from cotiles.output.network import edge_columns

_TABLES = {
    "actors.csv": columns.actor_columns,
    "communities.csv": columns.community_columns,
    "edges.csv": edge_columns,
    "events.csv": columns.event_columns,
    "windows.csv": columns.window_columns,
}
_LAST_TIME_FOR_ARROW = np.datetime64("9999-12-31", "us")
"""Only the end of an endless window lies beyond it."""

Entry = tuple[Snapshot, columns.Columns]
"""A window, and further columns for its actors, the same in every window."""
WindowTables = dict[str, columns.Columns]
"""A window's part of each file, by the file's name."""


def write_folder(path: Path, windows: Iterable[Entry]) -> WindowTables:
    """Write the windows, and return the tables of the last one, if there is any.

    Each is scored and written while the next is being worked out.
    """
    with _drafts(path) as files:
        appending = map_ahead(lambda entry: _append(files, *entry), windows, threads=1)
        written = deque(appending, maxlen=1)
    return written[0] if written else {}


def _append(
    files: dict[str, BinaryIO], snapshot: Snapshot, of_actors: columns.Columns
) -> WindowTables:
    tables = {}
    for name, table_of in _TABLES.items():
        if name == "edges.csv" and snapshot.closed:
            continue  # Those of every window would dwarf the rest.
        table = table_of(snapshot) | (of_actors if name == "actors.csv" else {})
        table = with_name_columns(snapshot, table)
        tables[name] = table
        rows = len(next(iter(table.values())))
        cells = {"window": np.full(rows, snapshot.index), **table}
        if not files[name].tell():
            files[name].write(",".join(cells).encode() + b"\n")
        if rows:
            csv.write_csv(
                pa.table({title: _cells(column) for title, column in cells.items()}),
                files[name],
                csv.WriteOptions(include_header=False),
            )
    return tables


@contextmanager
def _drafts(path: Path) -> Iterator[dict[str, BinaryIO]]:
    """Earlier results in the folder are replaced only once the new ones are whole."""
    drafts = {name: path / f".{name}.draft" for name in _TABLES}
    try:
        with ExitStack() as cleanup:
            path.mkdir(parents=True, exist_ok=True)
            with ExitStack() as opened:
                files: dict[str, BinaryIO] = {}
                for name, draft in drafts.items():
                    files[name] = opened.enter_context(draft.open("wb"))
                    cleanup.callback(draft.unlink, missing_ok=True)
                yield files
            for name, draft in drafts.items():
                draft.replace(path / name)
    except OSError as error:
        raise InputError(
            f"--out {path}: {error.strerror}. Name a folder that can be written to."
        ) from error


def _cells(column: NDArray | list) -> pa.Array:
    """What `csv_cell` gives for each value, a column at a time."""
    if isinstance(column, np.ndarray) and column.dtype.kind == "M":
        return _time_cells(column)
    try:
        cells = pa.array(column, _list_type(column), from_pandas=True)  # NaN is an empty cell.
    except (pa.ArrowException, OverflowError):  # Ids of both kinds, or past 64 bits.
        cells = pa.array(map(str, column))
    if pa.types.is_list(cells.type):
        cells = pc.binary_join(cells.cast(pa.list_(pa.string())), ";")
    if not pa.types.is_string(cells.type):
        return cells
    # Text that is empty, or begins with a letter or a digit, is no formula.
    first = pc.utf8_slice_codeunits(cells, 0, 1)
    suspect = pc.xor(pc.ascii_is_alnum(first), pc.binary_length(first).cast(pa.bool_()))
    guarded = [csv_cell(text) for text in cells.filter(suspect).to_pylist()]
    return (
        pc.replace_with_mask(cells, suspect, pa.array(guarded, pa.string())) if guarded else cells
    )


def _list_type(column: NDArray | list) -> pa.DataType | None:
    """Return the type of a column of lists, which Arrow would be slow to infer from all of them."""
    if not (len(column) and isinstance(column[0], list)):
        return None
    return pa.infer_type([next(filter(None, column), [""])])


def _time_cells(times: NDArray[np.datetime64]) -> pa.Array:
    """Spell times in ISO 8601, with microseconds only where there are any."""
    if (times > _LAST_TIME_FOR_ARROW).any():
        text = pa.array(np.datetime_as_string(times), mask=np.isnat(times))
    else:
        # Unlike NumPy, Arrow lets the engine's thread run meanwhile.
        text = pc.binary_replace_slice(pa.array(times).cast(pa.string()), -16, -15, "T")
    return pc.binary_join_element_wise(pc.replace_substring(text, ".000000", ""), "Z", "")
