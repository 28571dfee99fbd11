"""The setting `resolution`: about that many times as many groups as the ties themselves suggest.

Groups are joined in the order of `weight between / (strength of one * strength of the other)`. That
is the order in which modularity would join them as its own resolution falls (Reichardt and
Bornholdt, "Statistical mechanics of community detection", Physical Review E 74, 2006).
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import joined
from cotiles.engine.consolidation.dividing import NO_BAR, divide_each, parts_of
from cotiles.engine.sparse import best_columns, row_of_entries, row_sizes

_SMALLEST_TO_CUT = 6
"""Two parts need a triangle each."""


def rescaled(weights: csr_array, groups: csr_array, seeds: NDArray, resolution: float) -> csr_array:
    """Cut or join the groups. Those of fewer than six members do not count towards the goal.

    Args:
        weights: The ties between the nodes.
        groups: Groups by nodes.
        seeds: Each node's present community or -1, from which finer parts are grown.
        resolution: The wanted number of groups, as a multiple of their present number.
    """
    if resolution == 1 or not groups.shape[0]:
        return groups
    sizeable = np.count_nonzero(row_sizes(groups) >= _SMALLEST_TO_CUT)
    goal = groups.shape[0] + round((resolution - 1) * sizeable)
    if resolution < 1:
        return _joined_down(weights, groups, np.zeros(groups.shape[0], np.intp), goal)

    family, bar = np.arange(groups.shape[0]), NO_BAR._replace(afresh=True, inertia=0.5)
    while groups.shape[0] < goal:
        part = divide_each(weights, groups, seeds, bar, _SMALLEST_TO_CUT)
        if not part.any():
            break
        family = np.repeat(family, np.maximum.reduceat(part, groups.indptr[:-1]) + 1)
        groups = parts_of(groups, part)
    return _joined_down(weights, groups, family, goal)


def _joined_down(weights: csr_array, groups: csr_array, family: NDArray, goal: int) -> csr_array:
    """Join groups of one family that are each other's closest, until only `goal` are left."""
    while groups.shape[0] > goal:
        lift = groups @ weights @ groups.T.tocsr()
        ours, theirs, strength = row_of_entries(lift), lift.indices, lift.sum(axis=1)
        lift.data /= strength[ours] * strength[theirs]
        lift.data[(ours == theirs) | (family[ours] != family[theirs])] = 0
        lift.eliminate_zeros()
        own, closest = np.arange(groups.shape[0]), best_columns(lift)
        later = np.flatnonzero((closest >= 0) & (closest < own) & (closest[closest] == own))
        if not len(later):
            break
        closest_first = np.argsort(-lift[later, closest[later]], kind="stable")
        # Taking half at a time lets a close pair of the next round go before a distant one of this.
        later = later[closest_first[: (groups.shape[0] - goal + 1) // 2]]
        own[later] = closest[later]
        groups, family = joined(groups, own), np.delete(family, later)
    return groups
