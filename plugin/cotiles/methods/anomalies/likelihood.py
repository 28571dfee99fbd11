"""How likely an edge is, given the partitions that the reservoirs induce."""

from itertools import compress, repeat

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import compiled, leaf, unsigned, wide
from cotiles.methods.anomalies.reservoir import (
    ACTORS,
    CAPACITY,
    CHANGES,
    EDGES,
    Edge,
    Reservoirs,
    edge_ranks,
    offer,
)

SMOOTHING = 0.1
"""How many edges' worth of evidence the uniform model counts for, between any two parts."""


class EdgeModel:
    """The likelihood of an edge, from several reservoirs that each partition the actors.

    For one reservoir, and the two parts that hold the edge's ends:

        fit = (joining + SMOOTHING) / (expected + SMOOTHING) / (all pairs of actors)

    `joining` counts the edges between the parts that only the other reservoirs hold. `expected` is
    what that count would be if all pairs of actors were equally likely. We decide three things:

    - The slides take a weighted mean of the sampled and the uniform estimate, and give no weight.
      Here the uniform one weighs `SMOOTHING / (SMOOTHING + expected)`. Finding no edge where few
      were due is thus no evidence, and a newcomer is neither likely nor unlikely.
    - The slides give an edge the chance of *any* edge between its two parts, which mostly measures
      their sizes. We divide that by the pairs between them, for the chance of *this* edge.
    - No bounded memory knows all actors, so pairs are counted over those in any reservoir.

    Args:
        reservoirs: How many independent samples to keep.
        max_component: The most actors in one part of a partition.
        capacity: The most edges in one sample.

    Attributes:
        pool: The edges that any sample holds.
        highest_ranks: A sample holds just those edges of the pool that rank no higher than this.
    """

    def __init__(self, reservoirs: int, max_component: int, capacity: int = CAPACITY) -> None:
        self.pool: list[Edge] = []
        self.highest_ranks = np.full(reservoirs, 2**64 - 1, np.uint64)
        self._bounds = max_component, capacity

    def observe(self, edges: list[Edge], codes: NDArray, start: NDArray) -> NDArray[np.float64]:
        """Judge the edges of each object by the objects before it, and only then learn from them.

        Args:
            edges: Distinct edges.
            codes: The edges of all the objects, as positions in `edges`.
            start: Where each object begins in `codes`, and last where they all end.

        Returns:
            For each of `codes` the median, over the reservoirs, of the chance that a random edge
            is this one.
        """
        # The samples are rebuilt by offering them the pool again, as a first object.
        known = len(self.pool)
        place = {edge: code for code, edge in enumerate(self.pool)}
        recoded = np.fromiter(map(place.get, edges, repeat(-1)), np.int64, len(edges))
        is_new = recoded < 0
        recoded[is_new] = known + np.arange(is_new.sum())
        codes = np.concatenate([np.arange(known), recoded[codes]])
        start = np.concatenate([[0], known + start])
        edges = [*self.pool, *compress(edges, is_new.tolist())]
        ranks = edge_ranks(edges, len(self.highest_ranks))
        may_enter = ranks <= self.highest_ranks
        state = Reservoirs.empty(edges, may_enter, ranks, *self._bounds)

        likelihoods, fits = np.zeros(len(codes)), np.zeros(len(self.highest_ranks))
        found, found_at = np.zeros(len(edges)), np.full(len(edges), -1, np.int64)
        _observe(state, codes, start, likelihoods, found, found_at, fits)

        self.pool = list(compress(edges, state.holders.tolist()))
        for sample in np.flatnonzero(state.limits < may_enter.sum(axis=0)):
            dropped = state.by_rank[sample, state.limits[sample]]
            self.highest_ranks[sample] = int(ranks[dropped, sample]) - 1
        return likelihoods[known:]


@compiled
def _observe(
    state: Reservoirs,
    codes: NDArray,
    start: NDArray,
    likelihoods: NDArray,
    found: NDArray,
    found_at: NDArray,
    fits: NDArray,
) -> None:
    """Fill `likelihoods`. What is `found` for an edge holds until a sample changes."""
    for each in range(len(start) - 1):
        if each > 0:
            for entry in range(start[each], start[each + 1]):
                edge = codes[entry]
                if found_at[edge] != state.totals[CHANGES]:
                    found[edge] = _likelihood(state, edge, fits)
                    found_at[edge] = state.totals[CHANGES]
                likelihoods[entry] = found[edge]
        for entry in range(start[each], start[each + 1]):
            edge = codes[entry]
            for sample in range(len(fits)):
                is_low = state.places[edge, sample] < state.limits[sample]
                if is_low and not state.sampled[edge, sample]:
                    offer(state, sample, edge)


@leaf
def _likelihood(state: Reservoirs, edge: int, fits: NDArray) -> float:
    """Return the median of the samples' fits, by the formula of `EdgeModel`.

    They are sorted into `fits` as they are found.
    """
    one, other = state.ends[2 * edge], state.ends[2 * edge + 1]
    actors = state.totals[ACTORS] + wide(state.degree[one] == 0) + wide(state.degree[other] == 0)
    pairs = actors * (actors - 1) // 2
    for sample in range(len(fits)):
        small, large = one, other
        if state.part_size[small, sample] > state.part_size[large, sample]:
            small, large = large, small
        size = wide(state.part_size[small, sample])
        joining = _joining(state, sample, small, state.part[large, sample])
        possible = size * state.part_size[large, sample]
        if state.part[small, sample] == state.part[large, sample]:
            joining, possible = joining // 2, size * (size - 1) // 2
        expected = (state.totals[EDGES] - state.sample_sizes[sample]) * possible / pairs
        fit = (joining + SMOOTHING) / (expected + SMOOTHING) / pairs
        for place in range(sample):  # This has no branch for the processor to mispredict.
            fits[place], fit = min(fits[place], fit), max(fits[place], fit)
        fits[sample] = fit
    return (fits[(len(fits) - 1) // 2] + fits[len(fits) // 2]) / 2


@leaf
def _joining(state: Reservoirs, sample: int, member: int, far_part: int) -> int:
    """Count the pool's edges from a member's part to another part, which the sample lacks."""
    joining = 0
    for _ in range(state.part_size[member, sample]):
        first = state.first_contact[member]
        for at in range(first, first + state.degree[member]):
            if state.part[unsigned(state.contacts[unsigned(at)]), unsigned(sample)] == far_part:
                joining += 1 - state.sampled[state.contact_edges[at], sample]
        member = state.next_member[member, sample]
    return joining
