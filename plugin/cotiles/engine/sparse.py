"""Building and reading the sparse matrices in which graphs and cores are exchanged."""

from copy import copy

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array


def from_pairs(
    rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int], values: ArrayLike | None = None
) -> csr_array:
    """A matrix with sorted rows. Values, 1 by default, add up where a pair repeats."""
    rows, columns = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    values = np.ones(len(rows), np.int32) if values is None else values
    return csr_array((values, (rows, columns)), shape=shape)


def refilled(matrix: csr_array, values: NDArray) -> csr_array:
    """Return a matrix with the same entries and other values."""
    # This is several times quicker than building a matrix, which would check the entries again.
    twin = copy(matrix)
    twin.data = values
    return twin


def row_of_entries(matrix: csr_array) -> NDArray[np.int32]:
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), row_sizes(matrix))


def row_sizes(matrix: csr_array) -> NDArray[np.int32]:
    return matrix.indptr[1:] - matrix.indptr[:-1]


def narrowed(matrix: csr_array) -> tuple[csr_array, NDArray]:
    """The matrix without its empty columns, and the columns that remain."""
    used, columns = np.unique(matrix.indices, return_inverse=True)
    return csr_array((matrix.data, columns, matrix.indptr), (matrix.shape[0], len(used))), used


def best_columns(matrix: csr_array) -> NDArray[np.intp]:
    """The first column with each row's largest value, or -1 where it has no entry."""
    sizes, best = row_sizes(matrix), np.full(matrix.shape[0], -1, np.intp)
    filled = np.flatnonzero(sizes)
    first = matrix.indptr[filled]
    is_largest = matrix.data == np.repeat(np.maximum.reduceat(matrix.data, first), sizes[filled])
    best[filled] = np.minimum.reduceat(np.where(is_largest, matrix.indices, matrix.shape[1]), first)
    return best


def inverse(picked: NDArray, length: int) -> NDArray[np.int32]:
    """Where each of `length` things stands in `picked`, or -1."""
    position = np.full(length, -1, np.int32)
    position[picked] = np.arange(len(picked))
    return position
