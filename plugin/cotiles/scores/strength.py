"""How real each community is: how much more its core keeps to itself than chance explains.

    strength = share of the core's ties that stay inside it - the share that chance reaches

Any search finds groups that look dense in a sparse random graph. So the share that chance reaches
is not that of an arbitrary set of actors, but that of the best-looking set of the same size in a
random graph with the same degrees. One set keeps a given share with a probability of about
`exp(-surprise)`, and a search has about `exp(freedom)` sets to choose from. Chance therefore
reaches the share at which the two are equal, which can be found without sampling any graph.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import entr, rel_entr

from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.scores.rows import blocks, kept, product_costs, row_sums

LEVELS = {"none": 0.0, "weak": 0.03, "clear": 0.1, "strong": 0.25}
"""Each word for a strength, with the least strength that earns it."""
BY_CHANCE = "none"
"""The level of a community that a random graph could have had."""
BY_TOPIC = "topic"
"""The level, in place of that one, of a community that its labels set apart from others."""
NO_REAL_GROUPS = (
    "The ties prove no real groups: no community keeps to itself more than one in a random "
    "graph could. In sparse data, a longer ttl gives more ties to judge by."
)
"""What the summary and the map say when every community is at that level."""

_DECIMALS = 2  # More would only make every scoring rewrite every community.
_HALVINGS = 12
_TINY = 1e-12


def rate_communities(snapshot: Snapshot) -> dict[str, NDArray | list]:
    """Return `strength` and `strengthLevel`, in the order of `snapshot.community_ids`."""
    ties = snapshot.memory.ties_among(snapshot.graph)
    strengths = group_strengths(ties, snapshot.cores.T.tocsr())
    words = list(LEVELS)
    levels = np.searchsorted(list(LEVELS.values()), strengths, side="right") - 1
    found = np.array(words, object)[levels]
    found[(found == BY_CHANCE) & (row_sizes(snapshot.topics) > 0)] = BY_TOPIC
    return {"strength": strengths, "strengthLevel": found.tolist()}


def group_strengths(ties: csr_array, groups: csr_array) -> NDArray[np.float64]:
    """Measure how far each group's share of ties inside it exceeds what chance reaches.

    Args:
        ties: Actors by actors, symmetric: the weight of each tie.
        groups: Groups by actors: 1 for a member. They may overlap.

    Returns:
        A number from 0 to 1 for each group, to two decimals. It is 0 at or below chance.
    """
    ties = _without_leaves(ties)
    reach = row_sums(ties, ties.data)
    squares = row_sums(ties, ties.data**2)
    volume = np.maximum(groups @ reach, _TINY)
    group_squares = np.maximum(groups @ squares, _TINY)
    # One heavy tie is still one observation, and one hub is one choice for a search. So ties and
    # members count for fewer where they are uneven, as in Kish's effective sample size.
    chance = _share_by_chance(
        size=np.minimum(volume / max(reach.sum(), 1), 1 - _TINY),
        ends=volume**2 / group_squares,
        members=(groups @ np.sqrt(squares)) ** 2 / group_squares,
    )
    excess = _weight_inside(ties, groups) / volume - chance
    return np.maximum(excess, 0).round(_DECIMALS)


def _without_leaves(ties: csr_array) -> csr_array:
    """An actor with one contact can always be put with it, so that tie is no evidence."""
    has_choice = row_sizes(ties) > 1
    return kept(ties, has_choice[row_of_entries(ties)] & has_choice[ties.indices])


def _weight_inside(ties: csr_array, groups: csr_array) -> NDArray[np.float64]:
    """The weight of the ties between each group's members, counted from both ends."""
    some_groups = (groups[rows] for rows in blocks(product_costs(groups, ties)))
    return np.concatenate([(some @ ties).multiply(some).sum(axis=1) for some in some_groups])


def _share_by_chance(size: NDArray, ends: NDArray, members: NDArray) -> NDArray[np.float64]:
    """The share of its ties that the best set of this size keeps inside in a random graph.

    Args:
        size: Each set's share of all the weight, which is also what an arbitrary set would keep.
        ends: The effective number of ends of ties at its members.
        members: The effective number of its members.
    """
    freedom = members / size * (entr(size) + entr(1 - size))
    all_ties = ends / size / 2
    low, high = size, np.ones(len(size))
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_reached = all_ties * _surprise_per_tie(size, middle) < freedom
        low = np.where(is_reached, middle, low)
        high = np.where(is_reached, high, middle)
    return high


def _surprise_per_tie(size: NDArray, share: NDArray) -> NDArray[np.float64]:
    """The divergence from random wiring of how ties fall inside, across and outside a set."""
    inside = size * share
    across = 2 * size * (1 - share)
    outside = np.maximum(1 - inside - across, 0)
    return (
        rel_entr(inside, size**2)
        + rel_entr(across, 2 * size * (1 - size))
        + rel_entr(outside, (1 - size) ** 2)
    )
