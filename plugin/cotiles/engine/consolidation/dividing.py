"""One round of division over many groups, on threads."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.threads import map_ahead, shares
from cotiles.engine.consolidation.cores import as_network, chosen, from_parts
from cotiles.engine.partition.division import Bar, divide
from cotiles.engine.sparse import row_of_entries, row_sizes

NO_BAR = Bar(
    evidence=0.0,
    closeness=np.inf,
    leniency=0.0,
    inertia=0.0,
    weights_are_counts=False,
    finest=True,
    afresh=False,
)
"""Takes whatever Louvain makes of the seeds."""
_TIES_PER_THREAD = 200_000  # Less work than this does not pay for starting a thread.


def divide_each(
    weights: csr_array, groups: csr_array, seeds: NDArray, bar: Bar, smallest: int
) -> NDArray[np.int32]:
    """Each member's part of its group: all 0 where that is one, or smaller than `smallest`.

    `seeds` has each node's present community, or -1.
    """
    sizes = row_sizes(groups)
    large, part = chosen(groups, sizes >= smallest), np.zeros(groups.nnz, np.int32)
    if not large.shape[0]:
        return part
    runs = shares(large @ row_sizes(weights), _TIES_PER_THREAD)
    if len(runs) < 2:
        found = [_divide(weights, large, seeds, bar)]
    else:
        found = list(map_ahead(lambda rows: _divide(weights, large[rows], seeds, bar), runs))
    part[np.repeat(sizes >= smallest, sizes)] = np.concatenate(found)
    return part


def parts_of(groups: csr_array, part: NDArray) -> csr_array:
    """A group for each part that `divide_each` found. A member whose part is -1 is left out."""
    number = np.where(part >= 0, groups.indptr[row_of_entries(groups)] + part, -1)
    return from_parts(number, groups.indices, groups.shape[1])


def _divide(weights: csr_array, groups: csr_array, seeds: NDArray, bar: Bar) -> NDArray[np.int32]:
    start, members, _ = as_network(groups)
    return divide(as_network(weights), start, members, seeds.take(members).astype(np.int32), bar)
