"""Structural similarity, kept up to date as edges come and go."""

from collections import defaultdict
from collections.abc import Iterable
from math import sqrt

from cotiles.stream.interactions import ActorId

Edge = tuple[ActorId, ActorId]


class Similarities:
    """SCAN's structural similarity of the two ends of each edge (section 3.1).

        similarity(u, v) = |N(u) & N(v)| / sqrt(|N(u)| |N(v)|), where N(u) is u and its neighbours

    Only the numerators are stored. They change on the triangles of a changed edge alone, whereas
    the denominators change on every edge of its two ends.
    """

    def __init__(self, edges: Iterable[Edge]) -> None:
        shared: dict[ActorId, dict[ActorId, int]] = defaultdict(dict)
        pairs = list(edges)
        for u, v in pairs:
            shared[u][v] = shared[v][u] = 0
        for u, v in pairs:
            shared[u][v] = shared[v][u] = len(shared[u].keys() & shared[v].keys()) + 2
        self.shared = dict(shared)
        self._sizes = {actor: len(row) + 1 for actor, row in shared.items()}

    def add(self, u: ActorId, v: ActorId) -> None:
        """Add an edge that is not in the graph."""
        of_u, of_v = self.shared.setdefault(u, {}), self.shared.setdefault(v, {})
        of_u[v] = of_v[u] = self._count_triangles(u, v, 1) + 2
        self._sizes[u], self._sizes[v] = len(of_u) + 1, len(of_v) + 1

    def remove(self, u: ActorId, v: ActorId) -> None:
        """Remove an edge, and forget an actor that is left with none."""
        del self.shared[u][v], self.shared[v][u]
        self._count_triangles(u, v, -1)
        for actor in (u, v):
            self._sizes[actor] -= 1
            if not self.shared[actor]:
                del self.shared[actor], self._sizes[actor]

    def between(self, u: ActorId, v: ActorId) -> float:
        """Return the similarity of two neighbours, which is above 0 and at most 1."""
        return self.shared[u][v] / sqrt(self._sizes[u] * self._sizes[v])

    def at_least(self, actor: ActorId, epsilon: float) -> set[ActorId]:
        """Return the neighbours that are at least `epsilon` similar to `actor`."""
        sizes = self._sizes
        if actor not in sizes:
            return set()
        size = sizes[actor]
        # No neighbour is more similar than sqrt(shared / size), which rules most out unread.
        fewest = int(epsilon * epsilon * size)
        return {
            other
            for other, shared in self.shared[actor].items()
            if shared >= fewest and shared / sqrt(size * sizes[other]) >= epsilon
        }

    def _count_triangles(self, u: ActorId, v: ActorId, step: int) -> int:
        """Add `step` to the other two edges of each triangle on `u` and `v`, and count those."""
        of_u, of_v = self.shared[u], self.shared[v]
        corners = of_u.keys() & of_v.keys()
        for corner in corners:
            of_corner = self.shared[corner]
            of_u[corner] = of_corner[u] = of_u[corner] + step
            of_v[corner] = of_corner[v] = of_v[corner] + step
        return len(corners)
