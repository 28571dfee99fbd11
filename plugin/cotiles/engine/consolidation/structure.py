"""The groups that the ties prove, found from the top down.

A group is divided only on the evidence and the contrast that `partition/division.py` describes.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import (
    as_network,
    chosen,
    densities,
    first_groups,
    from_parts,
    joined,
    leaks,
    stacked,
)
from cotiles.engine.consolidation.dividing import divide_each, parts_of
from cotiles.engine.consolidation.ties import WeighedTies
from cotiles.engine.partition.division import Bar
from cotiles.engine.partition.triangles import on_cycles
from cotiles.engine.sparse import best_columns, row_of_entries, row_sizes

BAR = Bar(
    evidence=0.9,
    closeness=0.2,
    leniency=0.35,
    inertia=0.0,
    weights_are_counts=False,
    finest=False,
    loyalty=0.1,
)
LEAKY = 0.25
"""A group that sends more than this share of its weight outside is no natural unit."""
BAR_FOR_LEAKY = BAR._replace(closeness=0.35)
"""So departments are found in a part of a company, while a school class keeps its friends."""
SMALLEST_DIVISIBLE = 8
LARGEST_ALONE = 20
"""Above this size a separate group has evidence enough without being set aside."""
TINY = 25
"""Groups are tiny if the typical actor's has no more members than this."""
DENSE = 0.25
"""Where this share of a group's pairs have a live edge, the live edges alone tell enough."""

_BAR_FOR_PARTING = BAR._replace(closeness=0.05)
_SMALL_COMPONENT = 200
_TOO_CLOSE = 0.6
_MOSTLY_CLOSED = 0.6
_SAMPLED_TIES = 1000


class Descent(NamedTuple):
    """A division under way, as two matrices of groups by actors.

    Attributes:
        settled: The groups that would not divide.
        untried: The groups that have not been tried yet.
    """

    settled: csr_array
    untried: csr_array

    @property
    def groups(self) -> csr_array:
        """All the groups."""
        return stacked(self.settled, self.untried)

    def reopened(self, is_reopened: NDArray[np.bool_]) -> Self:
        """Count some of the settled groups as untried."""
        untried = stacked(self.untried, chosen(self.settled, is_reopened))
        return type(self)(chosen(self.settled, ~is_reopened), untried)

    def deepened(
        self, weights: csr_array, seeds: NDArray, smallest: float, *, afresh: bool = True
    ) -> Self:
        """Divide each untried group of at least this size, and its parts, until none will.

        Without `afresh`, Louvain searches only from the seeds.
        """
        settled, untried = self
        while (large := row_sizes(untried) >= max(smallest, SMALLEST_DIVISIBLE)).any():
            whole, parts = _divided_once(weights, chosen(untried, large), seeds, afresh)
            settled = stacked(settled, whole)
            untried = stacked(chosen(untried, ~large), parts)
        return type(self)(settled, untried)


def first_division(
    weights: csr_array, component: NDArray, cores: csr_array, seeds: NDArray, *, afresh: bool
) -> Descent:
    """Divide each connected component once, leaving out the actors that are on no cycle.

    Args:
        weights: The ties between actors.
        component: A number for each actor's connected component.
        cores: The standing cores. In a small component, one that stands alone is kept as it is.
        seeds: Each actor's present group, or -1.
        afresh: Search from nothing as well as from the seeds.
    """
    actors, looped = len(component), on_cycles(as_network(weights))
    component_size = np.bincount(component)[component[cores.indices[cores.indptr[:-1]]]]
    is_small = (component_size <= _SMALL_COMPONENT) & (row_sizes(cores) <= LARGEST_ALONE)
    small = chosen(cores, is_small)
    alone = chosen(small, _standing_alone(weights, looped, small, cores))
    looped[alone.indices] = False
    components = from_parts(np.where(looped, component, -1), np.arange(actors), actors)
    whole, parts = _divided_once(weights, components, seeds, afresh)
    return Descent(whole, stacked(alone, parts))


def finest_useful(ties: WeighedTies, descent: Descent, seeds: NDArray) -> csr_array:
    """Finish the division, unless it would end in tiny teams that keep recombining."""
    coarse = descent.groups
    fine = descent.deepened(ties.remembered, seeds, SMALLEST_DIVISIBLE).groups
    if fine.shape[0] > 1.5 * coarse.shape[0] and _are_passing_teams(ties.remembered, fine):
        return coarse
    return _parted(ties, _reunited(ties.live, fine))


def _divided_once(
    weights: csr_array, groups: csr_array, seeds: NDArray, afresh: bool
) -> tuple[csr_array, csr_array]:
    """The groups that stay whole, and the parts of the others."""
    leaky = leaks(weights, groups) > LEAKY
    group, part = row_of_entries(groups), np.zeros(groups.nnz, np.int32)
    for applies, bar in ((~leaky, BAR), (leaky, BAR_FOR_LEAKY)):
        if applies.any():
            some, search = chosen(groups, applies), bar._replace(afresh=afresh)
            part[applies[group]] = divide_each(weights, some, seeds, search, SMALLEST_DIVISIBLE)
    if not part.any():
        return groups, csr_array((0, groups.shape[1]), dtype=groups.dtype)
    divided = np.bincount(group, part) > 0
    return chosen(groups, ~divided), parts_of(groups, np.where(divided[group], part, -1))


def _are_passing_teams(weights: csr_array, groups: csr_array) -> bool:
    """Whether the groups are tiny, and most ties between them close a triangle.

    Co-authors are like that. The ties between two teams are then joint work rather than chance, and
    the next team will be drawn from the wider circle, which is therefore the better community.
    """
    sizes = row_sizes(groups)
    if np.average(sizes, weights=sizes) > TINY:
        return False
    home = first_groups(groups)
    one, other = row_of_entries(weights), weights.indices
    between = np.flatnonzero((home[one] > home[other]) & (home[other] >= 0))
    sample = between[:: len(between) // _SAMPLED_TIES + 1]
    shared_contacts = row_sizes(weights[one[sample]].multiply(weights[other[sample]]))
    return int(np.count_nonzero(shared_contacts)) > _MOSTLY_CLOSED * len(sample)


def _reunited(live: csr_array, groups: csr_array) -> csr_array:
    """Join each two groups that are the other's closest, and too close by live edges.

    Either a coarse cut went through one group, or two have merged and only the memory parts them.
    """
    if groups.shape[0] < 2:
        return groups
    closeness = _closeness(live, groups)
    closeness.data[closeness.data <= _TOO_CLOSE] = 0
    closeness.eliminate_zeros()
    if not closeness.nnz:
        return groups
    own = np.arange(groups.shape[0])
    closest = np.where(row_sizes(closeness), best_columns(closeness), own)
    return joined(groups, np.where(closest[closest] == own, np.minimum(own, closest), own))


def _parted(ties: WeighedTies, groups: csr_array) -> csr_array:
    """Divide each dense group whose parts have stopped talking, and which only the memory joins."""
    if ties.remembered.nnz == ties.live.nnz:
        return groups
    is_dense = densities(ties.live, groups) >= DENSE
    dense = chosen(groups, is_dense)
    no_seeds = np.full(groups.shape[1], -1)
    part = divide_each(ties.live, dense, no_seeds, _BAR_FOR_PARTING, 2 * SMALLEST_DIVISIBLE)
    if not part.any():
        return groups
    return stacked(chosen(groups, ~is_dense), parts_of(dense, part))


def _closeness(weights: csr_array, groups: csr_array) -> csr_array:
    """For each two groups that share no actor, `between / sqrt(inside one * inside the other)`."""
    between = groups @ weights @ groups.T.tocsr()
    inside = between.diagonal()
    between -= between.multiply((groups @ groups.T) > 0)
    scale = np.sqrt(inside[row_of_entries(between)] * inside[between.indices])
    between.data = np.divide(between.data, scale, out=np.zeros(between.nnz), where=scale > 0)
    return between


def _standing_alone(
    weights: csr_array, looped: NDArray, candidates: csr_array, cores: csr_array
) -> NDArray[np.bool_]:
    """Which candidates have at most a third as many edges leaving them as inside.

    Two cliques that share an actor are plainly two, yet too small to prove it. The other edges of
    an actor in several cores are not held against a core that has a quarter of its edges.
    """
    count = candidates.shape[0]
    if not count:
        return np.zeros(0, bool)
    edges = csr_array((np.ones(weights.nnz), weights.indices, weights.indptr), weights.shape)
    inside = (candidates @ edges).multiply(candidates)
    core, actor = row_of_entries(inside), inside.indices
    degree = (edges @ looped)[actor]
    shared = (np.bincount(cores.indices)[actor] > 1) & (4 * inside.data >= degree)
    leaving = np.bincount(core, np.where(shared, 0, degree - inside.data), count)
    return 6 * leaving <= np.bincount(core, inside.data, count)
