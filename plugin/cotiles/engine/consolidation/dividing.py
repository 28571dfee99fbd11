"""One round of division over many groups, on threads."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.threads import map_at_once, shares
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
_MOST_RUNS = 8  # Each run has some cost for every node of the graph.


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
    network, (start, members, _) = as_network(weights), as_network(large)
    seeds = seeds.take(members).astype(np.int32)

    def divide_run(rows: slice) -> NDArray[np.int32]:
        bounds = start[rows.start : rows.stop + 1]
        own = slice(bounds[0], bounds[-1])
        return divide(network, bounds - bounds[0], members[own], seeds[own], bar)

    ties = large @ row_sizes(weights).astype(np.int64)
    found = map_at_once(divide_run, shares(ties, max(_TIES_PER_THREAD, ties.sum() // _MOST_RUNS)))
    part[np.repeat(sizes >= smallest, sizes)] = np.concatenate(found)
    return part


def parts_of(groups: csr_array, part: NDArray) -> csr_array:
    """A group for each part that `divide_each` found. A member whose part is -1 is left out."""
    number = np.where(part >= 0, groups.indptr[row_of_entries(groups)] + part, -1)
    return from_parts(number, groups.indices, groups.shape[1])
