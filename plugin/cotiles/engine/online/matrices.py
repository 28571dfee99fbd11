"""Reading some rows of a `Bags` as a sparse matrix, in which no order depends on history."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.compiled import AHEAD, leaf, prefetch, unsigned, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.online.bags import EMPTY

_MOST_TO_RANK = 32  # Comparing all pairs of so few is quicker than sorting, as it has no branch.


class BagArrays(NamedTuple):
    """The rows and the cells of a `Bags`, valid until it next changes."""

    rows: NDArray
    cells: NDArray


def as_matrix(bags: BagArrays, slots: NDArray, column_of: NDArray, columns: int) -> csr_array:
    """Return a matrix with a sorted row for each of these slots.

    Args:
        bags: The bags to read.
        slots: The rows that are wanted, in their order in the matrix.
        column_of: The column of each key, or -1 to leave that key out.
        columns: The width of the matrix.
    """
    entries = _sorted_rows(bags, slots.astype(np.int64), column_of)
    return csr_array(entries, (len(slots), columns))


def keys_in(bags: BagArrays, slots: NDArray, keys: int) -> NDArray[np.bool_]:
    """Mark which of so many keys are in any of these rows."""
    return _marked_keys(bags, slots.astype(np.int64), keys)[:keys]


@deferred
def _marked_keys(bags: BagArrays, slots: NDArray[np.int64], keys: int) -> NDArray[np.bool_]:
    marked = np.zeros(keys + 1, np.bool_)  # An empty cell marks the last.
    for at in range(len(slots)):
        _fetch_rows(bags, slots, at)
        head = bags.rows[slots[at]]
        for cell in bags.cells[head.first : head.first + head.capacity]:
            marked[cell.key] = True
    return marked


@deferred
def _sorted_rows(
    bags: BagArrays, slots: NDArray[np.int64], column_of: NDArray[np.int32]
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]:
    """Return the values, the columns and the starts of the rows of `as_matrix`."""
    total = longest = 0
    for slot in slots:
        total += bags.rows[slot].held
        longest = max(longest, bags.rows[slot].held)
    values, columns = np.empty(total, np.int32), np.empty(total, np.int32)
    start, used = np.zeros(len(slots) + 1, np.int32), wide(0)
    # One integer holds both an entry's column, to sort by, and its value.
    entries = np.empty(longest + 1, np.int64)
    for at in range(len(slots)):
        _fetch_rows(bags, slots, at)
        head, count = bags.rows[slots[at]], 0
        for cell in bags.cells[head.first : head.first + head.capacity]:
            column = column_of[unsigned(max(cell.key, 0))]
            entries[unsigned(count)] = wide(column) << 32 | cell.value & 0x7FFFFFFF
            count += (cell.key != EMPTY) & (column >= 0)
        if count > _MOST_TO_RANK:
            entries[:count].sort()
        for entry in range(count):
            place = used + (entry if count > _MOST_TO_RANK else _rank(entries, count, entry))
            columns[place], values[place] = entries[entry] >> 32, entries[entry] & 0x7FFFFFFF
        used += count
        start[at + 1] = used
    return values[:used], columns[:used], start


@leaf
def _rank(entries: NDArray[np.int64], count: int, entry: int) -> int:
    """Return how many of the first entries are lower than this one."""
    lower, own = 0, entries[entry]
    for other in range(count):
        lower += entries[unsigned(other)] < own
    return lower


@leaf
def _fetch_rows(bags: BagArrays, slots: NDArray[np.int64], at: int) -> None:
    """Start loading the rows that come a little after `slots[at]`."""
    if at + 4 * AHEAD < len(slots):
        prefetch(bags.rows, slots[at + 4 * AHEAD])
        head = bags.rows[slots[at + 2 * AHEAD]]
        prefetch(bags.cells, head.first)
        prefetch(bags.cells, head.first + head.capacity - 1)
