"""The actors within some hops of one, and what they have done."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, dijkstra

from cotiles.stream.interactions import Interactions


@dataclass(frozen=True, eq=False)
class Vicinity:
    """The actors within reach of one actor, the centre, with their edges and activities.

    An interaction is an edge between its two actors, and also an activity of each of them.
    """

    actors: NDArray[np.object_]
    centre: int
    hops: NDArray[np.int64]
    """How far each actor is from the centre."""
    adjacency: csr_array
    """A row and a column for each actor, with 1 for an edge."""
    interactions: Interactions
    activities: csr_array
    """A row for each actor, with 1 for each of its `interactions`, even with one out of reach."""

    @classmethod
    def of(cls, live: Interactions, centre: int, hops: int) -> Self:
        """Find the neighbourhood of one actor.

        Args:
            live: At least the interactions of the actors within reach, without self-loops.
            centre: The actor's position in `live.actors`.
            hops: How many edges away an actor may be.
        """
        rows = np.tile(np.arange(len(live)), 2)
        near, far = np.r_[live.source, live.target], np.r_[live.target, live.source]
        size, ones = len(live.actors), np.ones(len(rows))
        adjacency = csr_array((ones, (near, far)), shape=(size, size)).sign()
        activities = csr_array((ones, (near, rows)), shape=(size, len(live)))
        distance = dijkstra(adjacency, indices=centre, unweighted=True, limit=hops)
        reached = np.flatnonzero(distance <= hops)
        return cls(
            actors=live.actors[reached],
            centre=int(np.searchsorted(reached, centre)),
            hops=distance[reached].astype(np.int64),
            adjacency=adjacency[reached][:, reached],
            interactions=live,
            activities=activities[reached],
        )

    def core(self, k: int, allowed: NDArray[np.bool_]) -> NDArray[np.int32]:
        """Return the rows of the centre's connected k-core among the `allowed` actors.

        A k-core is what remains once every actor with fewer than `k` neighbours has been removed,
        again and again. The result is empty if that removes the centre.
        """
        inside = allowed.copy()
        degrees = self.adjacency @ inside
        while inside[self.centre] and len(leaving := np.flatnonzero(inside & (degrees < k))):
            inside[leaving] = False
            np.subtract.at(degrees, self.adjacency[leaving].indices, 1)
        if not inside[self.centre]:
            return np.zeros(0, np.int32)
        rows = np.flatnonzero(inside).astype(np.int32)
        start = np.searchsorted(rows, self.centre)
        linked = breadth_first_order(
            self.adjacency[rows][:, rows], start, return_predecessors=False
        )
        return np.sort(rows[linked])
