"""Row-wise work on sparse matrices, in bounded blocks and with every tie broken by column.

An argument named `values` or `entries` has one item for each stored entry of the matrix, in the
order of `matrix.data`.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.threads import shares
from cotiles.engine.sparse import refilled, row_of_entries, row_sizes
from cotiles.stream.interactions import starts

BLOCK_ENTRIES = 1_000_000
"""About how many entries of a product are held at once."""
_SHORT_ROW = 32


def blocks(costs: NDArray) -> list[slice]:
    """Cut the rows into runs that each cost about `BLOCK_ENTRIES`. There is at least one run."""
    return shares(costs, BLOCK_ENTRIES)


def product_costs(left: csr_array, right: csr_array) -> NDArray[np.int64]:
    """Return the most entries that each row of `left @ right` can have."""
    work = pattern(left) @ row_sizes(right).astype(np.int64)
    return np.minimum(work, right.shape[1])


def pattern(matrix: csr_array) -> csr_array:
    """Return a matrix with the same entries, all set to 1."""
    return refilled(matrix, np.ones(matrix.nnz, np.int32))


def row_sums(matrix: csr_array, values: NDArray) -> NDArray[np.float64]:
    """Return the sum of `values` over each row's entries."""
    return _reduce(np.add, matrix, values)


def row_maxima(matrix: csr_array, values: NDArray) -> NDArray[np.float64]:
    """Return the largest of `values` over each row's entries, or 0 for an empty row."""
    return _reduce(np.maximum, matrix, values)


def kept(matrix: csr_array, entries: NDArray[np.bool_]) -> csr_array:
    """Return the matrix with only the chosen entries."""
    places = np.flatnonzero(entries)
    start = np.searchsorted(places, matrix.indptr).astype(matrix.indptr.dtype)
    return csr_array((matrix.data.take(places), matrix.indices.take(places), start), matrix.shape)


def look_up(matrix: csr_array, rows: NDArray, columns: NDArray) -> NDArray:
    """Return the values at these rows and columns of a matrix whose indices are sorted.

    The value is 0 where there is no entry, or the column is -1. SciPy's indexing may scan a whole
    row for each place, so it is used only if the rows are short.
    """
    if not (matrix.nnz and len(rows)):
        return np.zeros(len(rows), matrix.dtype)
    if row_sizes(matrix)[rows].mean() <= _SHORT_ROW:
        # Copies, since SciPy fails on an index that has come out of a pickle.
        return np.where(columns >= 0, matrix[rows.copy(), columns.copy()], 0)
    width = np.int64(matrix.shape[1] + 1)
    keys, wanted = row_of_entries(matrix) * width + matrix.indices, rows * width + columns
    nearest = np.minimum(np.searchsorted(keys, wanted), matrix.nnz - 1)
    return np.where(keys[nearest] == wanted, matrix.data[nearest], 0)


def leading(matrix: csr_array, values: NDArray, limit: int) -> NDArray[np.intp]:
    """Return the positions of each row's `limit` largest entries, by row and then largest first."""
    rows, order = row_of_entries(matrix), np.arange(matrix.nnz)
    if not matrix.has_sorted_indices:
        order = np.argsort(rows.astype(np.int64) << 32 | matrix.indices, kind="stable")
    # Complex numbers sort by both parts. Unlike `lexsort`, this gains from the rows being in order.
    order = order[np.argsort(rows - 1j * values[order], kind="stable")]
    return order[np.arange(matrix.nnz) - matrix.indptr[rows] < limit]


def ranked_names(
    matrix: csr_array, values: NDArray, names: NDArray[np.object_], limit: int
) -> list[list]:
    """Return, for each row, the names of its `limit` largest columns, the largest first."""
    flat = names[matrix.indices[leading(matrix, values, limit)]].tolist()
    bounds = starts(np.minimum(row_sizes(matrix), limit)).tolist()
    return [flat[first:end] for first, end in pairwise(bounds)]


def _reduce(operation: np.ufunc, matrix: csr_array, values: NDArray) -> NDArray[np.float64]:
    reduced = np.zeros(matrix.shape[0])
    filled = np.flatnonzero(row_sizes(matrix))
    reduced[filled] = operation.reduceat(values, matrix.indptr[filled], dtype=np.float64)
    return reduced
