"""The result that both DSCAN and the genetic search give, and how its clusters are numbered."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

NO_CLUSTER = -1


class Clustering(NamedTuple):
    """For each actor, its cluster or `NO_CLUSTER`, and `core`, `border`, `hub` or `outlier`."""

    clusters: NDArray[np.int64]
    roles: NDArray[np.object_]


def number_clusters(
    clusters: NDArray[np.int64], earlier: NDArray[np.int64] | None = None
) -> NDArray[np.int64]:
    """Number clusters from 0, largest first, and among equals by their first actor.

    Args:
        clusters: Any id for each actor's cluster, or `NO_CLUSTER`.
        earlier: Each actor's number in an earlier result. If it is given, the cluster that has
            most of an earlier one keeps its number, and the others get unused numbers.

    >>> number_clusters(np.array([7, NO_CLUSTER, 3, 3])).tolist()
    [1, -1, 0, 0]
    """
    inside = clusters != NO_CLUSTER
    _, first, codes, sizes = np.unique(
        clusters[inside], return_index=True, return_inverse=True, return_counts=True
    )
    order = np.lexsort((first, -sizes))
    ranks = np.argsort(order)[codes]
    numbers = np.full(len(order), NO_CLUSTER)
    unused = 0
    if earlier is not None:
        _inherit(numbers, ranks, earlier[inside])
        unused = earlier.max(initial=NO_CLUSTER) + 1
    new = numbers == NO_CLUSTER
    numbers[new] = unused + np.arange(new.sum())
    numbered = np.full(len(clusters), NO_CLUSTER)
    numbered[inside] = numbers[ranks]
    return numbered


def _inherit(numbers: NDArray[np.int64], ranks: NDArray, earlier: NDArray[np.int64]) -> None:
    """Fill in `numbers` with the earlier numbers that clusters keep, the largest overlap first."""
    known = earlier != NO_CLUSTER
    pairs, overlaps = np.unique(np.c_[ranks[known], earlier[known]], axis=0, return_counts=True)
    taken = set()
    for rank, number in pairs[np.argsort(-overlaps, kind="stable")].tolist():
        if numbers[rank] == NO_CLUSTER and number not in taken:
            numbers[rank] = number
            taken.add(number)
