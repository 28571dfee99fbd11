"""Structural reservoir sampling: an edge sample whose components stay small."""

import struct
from collections.abc import Set
from hashlib import shake_128
from heapq import heappop, heappush

from cotiles.methods.components import Components

Edge = tuple[str, str]
"""Two actors, the one that sorts lower first."""

CAPACITY = 20_000


def edge_ranks(edge: Edge, reservoirs: int) -> tuple[int, ...]:
    """Hash the edge to a rank for each reservoir. The ranks are fixed, uniform and independent."""
    text = f"{len(edge[0])}:{edge[0]}{edge[1]}".encode(errors="surrogatepass")
    return struct.unpack(f"<{reservoirs}Q", shake_128(text).digest(8 * reservoirs))


class Reservoir:
    """A sample of the edges so far, whose connected components partition the actors.

    With the edges in order of rank, the sample is the longest prefix in which no component has more
    than `max_component` actors.

    The slides bound components only, and a stream of ever new pairs would fill any memory. So the
    sample also stops at `capacity` edges, which keeps the criterion monotone as the method needs.
    """

    def __init__(self, max_component: int, capacity: int = CAPACITY) -> None:
        self.sample: Components[str] = Components()
        self.threshold = 2**64
        """The rank of the first edge that did not fit. It never rises."""
        self._max_component = max_component
        self._capacity = capacity
        self._last_first: list[tuple[int, Edge]] = []

    def __len__(self) -> int:
        return len(self._last_first)

    def __contains__(self, edge: Edge) -> bool:
        return edge[1] in self.sample.links.get(edge[0], ())

    def part(self, actor: str) -> Set[str]:
        """Return the actor's part of the partition. An actor outside the sample is alone in one."""
        component = self.sample.component.get(actor)
        return {actor} if component is None else self.sample.members[component]

    def offer(self, edge: Edge, rank: int) -> list[Edge]:
        """Sample the edge if its rank is low enough, and drop the last edges until all fit.

        Returns the edges that entered or left. An edge that did both is listed twice.
        """
        if rank >= self.threshold or edge in self:
            return []
        for actor in edge:
            if actor not in self.sample.links:
                self.sample.add(actor)
        self.sample.link(*edge)
        heappush(self._last_first, (-rank, edge))
        changed = [edge]
        while len(self) > self._capacity or len(self.part(edge[0])) > self._max_component:
            changed.append(self._drop_last())
        return changed

    def _drop_last(self) -> Edge:
        negated_rank, edge = heappop(self._last_first)
        self.threshold = -negated_rank
        self.sample.unlink(*edge)
        for actor in edge:
            if not self.sample.links[actor]:
                self.sample.remove(actor)
        return edge
