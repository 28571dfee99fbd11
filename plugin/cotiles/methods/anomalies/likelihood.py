"""How likely an edge is, given the partitions that the reservoirs induce."""

from collections.abc import Set
from math import comb
from statistics import median

from cotiles.methods.anomalies.reservoir import CAPACITY, Edge, Reservoir, edge_ranks

SMOOTHING = 0.1
"""How many edges' worth of evidence the uniform model counts for, between any two parts."""
_REMEMBERED = 4096

_NOBODY: Set[str] = frozenset()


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
    """

    def __init__(self, reservoirs: int, max_component: int, capacity: int = CAPACITY) -> None:
        self.reservoirs = [Reservoir(max_component, capacity) for _ in range(reservoirs)]
        self._pool: dict[str, set[str]] = {}
        """Each actor's neighbours in the union of all the samples."""
        self._pooled = 0
        self._known: dict[Edge, float] = {}
        """The likelihoods found since a sample last changed, which is rare in a settled stream."""

    def learn(self, edge: Edge) -> None:
        """Offer the edge to every reservoir."""
        ranks = edge_ranks(edge, len(self.reservoirs))
        for reservoir, rank in zip(self.reservoirs, ranks, strict=True):
            for changed in reservoir.offer(edge, rank):
                self._pool_if_sampled(changed)
                self._known.clear()

    def likelihood(self, edge: Edge) -> float:
        """Return the median, over the reservoirs, of the chance that a random edge is this one."""
        if edge not in self._known:
            if len(self._known) == _REMEMBERED:
                self._known.clear()
            pairs = comb(len(self._pool) + sum(actor not in self._pool for actor in edge), 2)
            self._known[edge] = median([self._fit(edge, each, pairs) for each in self.reservoirs])
        return self._known[edge]

    def _fit(self, edge: Edge, reservoir: Reservoir, pairs: int) -> float:
        small, large = reservoir.part(edge[0]), reservoir.part(edge[1])
        if len(small) > len(large):
            small, large = large, small
        joining = sum([len(self._pool.get(actor, _NOBODY) & large) for actor in small])
        possible = len(small) * len(large)
        if small is large:
            own = sum([len(reservoir.sample.links[actor]) for actor in small])
            joining, possible = (joining - own) // 2, comb(len(small), 2)
        expected = (self._pooled - len(reservoir)) * possible / pairs
        return (joining + SMOOTHING) / (expected + SMOOTHING) / pairs

    def _pool_if_sampled(self, edge: Edge) -> None:
        """Put the edge in the pool if any reservoir holds it, and take it out if none does."""
        sampled = any(edge in reservoir for reservoir in self.reservoirs)
        if sampled == (edge[1] in self._pool.get(edge[0], _NOBODY)):
            return
        self._pooled += 1 if sampled else -1
        for actor, other in (edge, edge[::-1]):
            neighbours = self._pool.setdefault(actor, set())
            neighbours ^= {other}
            if not neighbours:
                del self._pool[actor]
