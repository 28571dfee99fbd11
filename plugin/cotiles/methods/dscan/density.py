"""DSCAN: SCAN's clusters (section 3), repaired around each edge that comes or goes (section 5)."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence, Set

import numpy as np

from cotiles.methods.components import Components
from cotiles.methods.dscan.clustering import NO_CLUSTER, Clustering, number_clusters
from cotiles.methods.dscan.similarity import Edge, Similarities
from cotiles.stream.interactions import ActorId

EPSILON_RANGE = (0.4, 0.5, 0.6, 0.7, 0.8)
_NOBODY: Set[ActorId] = frozenset()


class Dscan:
    """The clustering of a simple graph, the same whatever changes led to that graph.

    An actor's epsilon-neighbourhood is itself and the neighbours at least `epsilon` similar to it.
    With `mu` or more in it, the actor is *core*. A cluster is a connected set of cores with the
    rest of their epsilon-neighbourhoods, its *border*. Any other actor is a *hub* if it has
    neighbours in two clusters, and else an *outlier*.

    Where the paper is silent or wrong:

    - With no epsilon it "takes an average" over 0.4 to 0.8. We average the size of each actor's
      epsilon-neighbourhood over `EPSILON_RANGE`, round, and give the actor that many of its most
      similar neighbours, ties included. Two cores are connected if either has the other.
    - Its text asks "more than two" neighbours of a hub, and its formula two. We follow the formula.
    - In SCAN a border between clusters goes to whichever is visited first. Here it goes to its most
      similar core, and among equals to the first in the order of the actors.

    Args:
        edges: The graph to start from, with each edge given once.
        epsilon: The least similarity of two close neighbours, or None for the average above.
        mu: The least size of a core's epsilon-neighbourhood.

    >>> dscan = Dscan([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")], epsilon=0.8, mu=2)
    >>> dscan.clustering(["a", "b", "c", "d"]).roles.tolist()
    ['core', 'core', 'core', 'outlier']
    """

    def __init__(self, edges: Iterable[Edge], epsilon: float | None, mu: int) -> None:
        self._epsilons = EPSILON_RANGE if epsilon is None else (epsilon,)
        self._mu = mu
        self._graph = Similarities(edges)
        self._similar = {
            actor: similar
            for actor in self._graph.shared
            if (similar := self._graph.at_least(actor, self._epsilons[0]))
        }
        self._reach: dict[ActorId, Set[ActorId]] = {}
        """The epsilon-neighbourhood of each core, without the core itself."""
        self._cores: Components[ActorId] = Components()
        self._repair(self._graph.shared)

    def update(self, added: Iterable[Edge] = (), removed: Iterable[Edge] = ()) -> None:
        """Apply a change. The `removed` edges must be in the graph, and the `added` ones not."""
        touched: set[ActorId] = set()
        for edge in removed:
            self._graph.remove(*edge)
            touched.update(edge)
        for edge in added:
            self._graph.add(*edge)
            touched.update(edge)
        stale = set(touched)
        for actor in touched:
            stale |= self._compare(actor)
        self._repair(stale)

    def clustering(self, actors: Sequence[ActorId]) -> Clustering:
        """Return each actor's cluster and role. `actors` must be all those that have an edge."""
        cores = self._cores.component
        members = self._borders(actors) | cores
        roles = [
            "core"
            if actor in cores
            else "border"
            if actor in members
            else self._stray(actor, members)
            for actor in actors
        ]
        clusters = np.array([members.get(actor, NO_CLUSTER) for actor in actors], np.int64)
        return Clustering(number_clusters(clusters), np.array(roles, dtype=object))

    def _compare(self, actor: ActorId) -> Set[ActorId]:
        """Measure the actor's edges again; return whose epsilon-neighbourhood that may change."""
        before = self._similar.pop(actor, set())
        now = self._graph.at_least(actor, self._epsilons[0])
        if now:
            self._similar[actor] = now
        crossed = before ^ now
        for other in crossed:
            theirs = self._similar.setdefault(other, set())
            theirs ^= {actor}
            if not theirs:
                del self._similar[other]
        return crossed if len(self._epsilons) == 1 else before | now

    def _neighbourhood(self, actor: ActorId) -> Set[ActorId]:
        """Return the actor's epsilon-neighbourhood, without the actor itself."""
        similar = self._similar.get(actor)
        if not similar:
            return _NOBODY
        if len(self._epsilons) == 1:
            return frozenset(similar)
        values = {other: self._graph.between(actor, other) for other in similar}
        ranked = sorted(values.values())
        sizes = [len(ranked) - bisect_left(ranked, epsilon) for epsilon in self._epsilons]
        size = round(sum(sizes) / len(sizes))
        return {other for other in values if values[other] >= ranked[-size]} if size else _NOBODY

    def _repair(self, actors: Iterable[ActorId]) -> None:
        """Decide anew which of these actors are cores, and which other cores they connect to.

        Clusters are the components of the cores, so this covers all six cases of section 4.2: a
        cluster is born, grows, merges, ends, shrinks or splits.
        """
        changed: list[tuple[ActorId, Set[ActorId]]] = []
        for actor in actors:
            before, now = self._reach.get(actor), self._neighbourhood(actor)
            if actor not in self._graph.shared or len(now) + 1 < self._mu:
                if self._reach.pop(actor, None) is not None:
                    self._cores.remove(actor)
            elif now != before:
                self._reach[actor] = now
                if before is None:
                    self._cores.add(actor)
                changed.append(
                    (actor, self._similar.get(actor, _NOBODY) if before is None else now ^ before)
                )
        for core, others in changed:
            self._relink(core, others)

    def _relink(self, core: ActorId, others: Set[ActorId]) -> None:
        reach, links = self._reach, self._cores.links[core]
        for other in others:
            if other in reach and (other in reach[core] or core in reach[other]):
                if other not in links:
                    self._cores.link(core, other)
            elif other in links:
                self._cores.unlink(core, other)

    def _borders(self, actors: Sequence[ActorId]) -> dict[ActorId, int]:
        """Return the cluster of each border actor, which is that of its most similar core."""
        position = {actor: row for row, actor in enumerate(actors)}
        borders = {}
        for actor in self._similar.keys() - self._reach.keys():
            claims = [
                (-self._graph.between(actor, core), position[core])
                for core in self._similar[actor]
                if actor in self._reach.get(core, _NOBODY)
            ]
            if claims:
                borders[actor] = self._cores.component[actors[min(claims)[1]]]
        return borders

    def _stray(self, actor: ActorId, members: dict[ActorId, int]) -> str:
        """Return the role of an actor that is in no cluster (section 3.6)."""
        beside = {members[other] for other in self._graph.shared[actor].keys() & members.keys()}
        return "hub" if len(beside) > 1 else "outlier"
