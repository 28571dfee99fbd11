"""Many small hash tables in one array: a row for each owner, from integer keys to counts.

Neighbours, label bags and memberships all take this form. It costs about 20 bytes an entry, where
a dictionary for each owner would cost hundreds. A row is a block of cells, a power of two long,
with linear probing. The order of its cells depends on history, so no result may.
"""

from typing import TYPE_CHECKING

import numpy as np
from numba import types
from numba.experimental import structref
from numpy.typing import NDArray

from cotiles.compute.compiled import borrowed, inner, large_zeros, leaf, prefetch, wide
from cotiles.compute.uncompiled import define_struct

EMPTY = -1
_CELL = np.dtype([("key", np.int32), ("value", np.int32)])
_ROW = np.dtype([("first", np.int32), ("capacity", np.int32), ("held", np.int32)])
_SMALL = 4  # Blocks this short may be full: probing all of one is still one cache line.


@structref.register
class _BagsType(types.StructRef):
    pass


class Bags(structref.StructRefProxy):
    """A hash table for each row, with all their cells in one array."""

    if TYPE_CHECKING:
        rows: NDArray
        cells: NDArray
        used: int
        free: NDArray[np.int64]
        """The first free block of each size. A free block's first cell points to the next."""


define_struct(Bags, _BagsType, ["rows", "cells", "used", "free"])


@inner
def new_bags() -> Bags:
    """Return bags that hold nothing."""
    return Bags(np.zeros(16, _ROW), np.zeros(64, _CELL), wide(0), np.zeros(32, np.int64) - 1)


@inner
def copy_bags(bags: Bags) -> Bags:
    """Return a copy that shares no memory with the original."""
    return Bags(bags.rows.copy(), bags.cells.copy(), bags.used, bags.free.copy())


@inner
def grown(array: NDArray, length: int) -> NDArray:
    """Return the array if it has `length` items, or else a longer copy that ends in zeros."""
    if len(array) >= length:
        return array
    longer = large_zeros(length + length // 4, array.dtype)
    for at in range(len(array)):
        longer[at] = array[at]
    return longer


@inner
def reserve(bags: Bags, rows: int) -> None:
    """Make sure that there are at least this many rows."""
    bags.rows = grown(bags.rows, rows)


@leaf
def size(bags: Bags, row: int) -> int:
    """Return how many keys the row holds."""
    return wide(bags.rows[row].held)


@inner
def block(bags: Bags, row: int) -> NDArray:
    """Return a view of the row's cells, including the `EMPTY` ones.

    Do not hold it while any row of these bags changes, since the cells may then move.
    """
    head = bags.rows[row]
    return borrowed(bags.cells[head.first : head.first + head.capacity])


@leaf
def get(bags: Bags, row: int, key: int) -> int:
    """Return the key's value in the row, or 0 if the row lacks the key."""
    return look_up(block(bags, row), key)


@leaf
def look_up(cells: NDArray, key: int) -> int:
    """Return the key's value in a `block`, or 0. This is quicker than `get` inside a loop."""
    at = _find(cells, key)
    return cells[at].value if at >= 0 else 0


@leaf
def fetch(bags: Bags, row: int, key: int) -> None:
    """Ask the processor to start loading the key's cell."""
    head = bags.rows[row]
    prefetch(bags.cells, head.first + (_home(key) & max(head.capacity - 1, 0)))


@leaf
def add(bags: Bags, row: int, key: int, amount: int) -> int:
    """Add to the key's value and return the sum. An entry is deleted when it reaches 0."""
    cells = block(bags, row)
    at = _find(cells, key)
    if at < 0:
        _insert(bags, row, key, amount)
        return amount
    total = cells[at].value + amount
    cells[at].value = total
    if total == 0:
        _delete(bags, row, at)
    return total


@inner
def common(ours: Bags, row: int, theirs: Bags, other: int) -> NDArray[np.int64]:
    """Return the keys that are in both rows, in time proportional to the smaller row."""
    fewer, more = smaller_first(block(ours, row), block(theirs, other))
    keys = np.empty(len(fewer), np.int64)
    return keys[: _intersect(fewer, more, keys, wide(0), fewer[:0])]


@inner
def keys_of(bags: Bags, row: int) -> NDArray[np.int64]:
    """Return a copy of the row's keys, which is safe to hold while the row changes."""
    return common(bags, row, bags, row)


@inner
def in_two(first: NDArray, second: NDArray, third: NDArray) -> NDArray[np.int64]:
    """Return the keys that are in at least two of three blocks, without walking the largest."""
    lengths = len(first), len(second), len(third)
    keys = np.empty(sum(lengths) - max(lengths), np.int64)
    count = _intersect(first, second, keys, wide(0), third[:0])
    count = _intersect(first, third, keys, count, second)
    return keys[: _intersect(second, third, keys, count, first)]


@leaf
def smaller_first(ours: NDArray, theirs: NDArray) -> tuple[NDArray, NDArray]:
    """Return the smaller block, which is the one to walk, and then the one to look up in."""
    return (theirs, ours) if len(ours) > len(theirs) else (ours, theirs)


@leaf
def overlap(ours: Bags, row: int, theirs: Bags, other: int) -> tuple[int, int]:
    """Return how many keys are in both rows, and the dot product of the rows' values."""
    fewer, more = smaller_first(block(ours, row), block(theirs, other))
    keys = product = 0
    for cell in fewer:
        if cell.key != EMPTY:
            value = look_up(more, wide(cell.key))
            keys += value != 0
            product += value * cell.value
    return keys, product


@leaf
def _intersect(
    ours: NDArray, theirs: NDArray, keys: NDArray[np.int64], count: int, apart_from: NDArray
) -> int:
    """Write the keys that two blocks share from `keys[count]` on, and return the new count.

    Keys that are also in the block `apart_from` are left out.
    """
    fewer, more = smaller_first(ours, theirs)
    for cell in fewer:
        key = wide(cell.key)
        if key != EMPTY and look_up(more, key) and not look_up(apart_from, key):
            keys[count] = key
            count += 1
    return count


@leaf
def _home(key: int) -> int:
    """Return where probing for the key starts, by Knuth's multiplicative hashing."""
    return (key * 0x9E3779B1) >> 20


@leaf
def _find(cells: NDArray, key: int) -> int:
    """Return the position of the key's cell, or -1."""
    home = _home(key)
    for step in range(len(cells)):
        at = (home + step) & (len(cells) - 1)
        if cells[at].key == key:
            return at
        if cells[at].key == EMPTY:
            break
    return -1


@leaf
def _insert(bags: Bags, row: int, key: int, value: int) -> None:
    head = bags.rows[row]
    limit = head.capacity if head.capacity <= _SMALL else head.capacity * 3 // 4
    if head.held >= limit:
        _resize(bags, row, max(2, head.capacity * 2))
    _place(block(bags, row), key, value)
    head.held += 1


@leaf
def _place(cells: NDArray, key: int, value: int) -> None:
    mask = len(cells) - 1
    at = _home(key) & mask
    while cells[at].key != EMPTY:
        at = (at + 1) & mask
    cells[at].key, cells[at].value = key, value


@leaf
def _delete(bags: Bags, row: int, hole: int) -> None:
    """Empty a cell, and pull back the entries whose probes ran through it."""
    head, cells = bags.rows[row], block(bags, row)
    mask = len(cells) - 1
    cells[hole].key = EMPTY
    at = (hole + 1) & mask
    while cells[at].key != EMPTY:
        if (at - _home(wide(cells[at].key))) & mask >= (at - hole) & mask:
            cells[hole] = cells[at]
            cells[at].key, hole = EMPTY, at
        at = (at + 1) & mask
    head.held -= 1
    if head.held == 0 or (head.capacity > _SMALL and head.held * 4 <= head.capacity):
        _resize(bags, row, head.capacity // 2 if head.held else 0)


@leaf
def _resize(bags: Bags, row: int, capacity: int) -> None:
    """Move the row to a block of this capacity, and put its old block on the free list."""
    head = bags.rows[row]
    first = _allocate(bags, capacity) if capacity else 0
    cells = bags.cells[first : first + capacity]
    for cell in cells:
        cell.key = EMPTY
    for cell in block(bags, row):
        if cell.key != EMPTY:
            _place(cells, wide(cell.key), wide(cell.value))
    if head.capacity:
        order = _order(wide(head.capacity))
        bags.cells[head.first].value, bags.free[order] = bags.free[order], head.first
    head.first, head.capacity = first, capacity


@leaf
def _allocate(bags: Bags, capacity: int) -> int:
    """Return the first cell of an unused block, taken from the free list if possible."""
    order = _order(capacity)
    first = bags.free[order]
    if first >= 0:
        bags.free[order] = bags.cells[first].value
        return first
    bags.used += capacity
    if bags.used > len(bags.cells):
        _grow(bags)
    return bags.used - capacity


@inner
def _grow(bags: Bags) -> None:
    bags.cells = grown(bags.cells, bags.used)


@leaf
def _order(capacity: int) -> int:
    """Return the capacity's length in bits, which is its position in `Bags.free`."""
    order = 0
    while capacity >> order:
        order += 1
    return order
