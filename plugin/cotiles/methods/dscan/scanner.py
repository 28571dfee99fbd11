"""Follows the live graph from one moment to the next, by either approach."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.snapshot import LiveGraph
from cotiles.methods.dscan.clustering import NO_CLUSTER, Clustering
from cotiles.methods.dscan.density import Dscan
from cotiles.methods.dscan.genetic import genetic_clustering
from cotiles.methods.dscan.similarity import Edge


class ScanOptions(Protocol):
    """What a scanner needs of the settings of `cotiles scan`."""

    @property
    def scan_method(self) -> str: ...
    @property
    def epsilon(self) -> float | None: ...
    @property
    def mu(self) -> int: ...


class Scanner:
    """Clusters one live graph after another, each time building on the last result.

    DSCAN applies only the edges that differ from the last graph's (the paper's Algorithm 1). The
    genetic search starts from the last graph's clusters.
    """

    def __init__(self, settings: ScanOptions) -> None:
        self.settings = settings
        self._last: tuple[LiveGraph, Clustering] | None = None
        self._dscan = Dscan([], settings.epsilon, settings.mu)

    @property
    def wants_a_seed(self) -> bool:
        """Whether the genetic search has no earlier result to start from yet."""
        return self.settings.scan_method == "genetic" and self._last is None

    def scan(self, graph: LiveGraph) -> Clustering:
        """Return the cluster and the role of each actor, in the order of `graph.actors`."""
        # The last result is dropped first, so that the scan after a failed one starts afresh.
        last, self._last = self._last, None
        clustering = self._first(graph) if last is None else self._next(graph, *last)
        self._last = graph, clustering
        return clustering

    def _first(self, graph: LiveGraph) -> Clustering:
        if self.settings.scan_method == "genetic":
            return genetic_clustering(graph.ends)
        self._dscan = Dscan(_edges(graph, slice(None)), self.settings.epsilon, self.settings.mu)
        return self._dscan.clustering(graph.actors.tolist())

    def _next(self, graph: LiveGraph, before: LiveGraph, clustering: Clustering) -> Clustering:
        rows = np.array([graph.position.get(actor, -1) for actor in before.actors], np.int64)
        # An end that has gone is -1, which makes a negative key that no live edge has.
        then, now = _keys(np.sort(rows[before.ends])), _keys(graph.ends)
        added, removed = ~np.isin(now, then), ~np.isin(then, now)
        if not added.any() and not removed.any():
            return clustering
        if self.settings.scan_method == "genetic":
            seed = np.full(len(graph.actors), NO_CLUSTER)
            seed[rows[rows >= 0]] = clustering.clusters[rows >= 0]
            return genetic_clustering(graph.ends, seed)
        self._dscan.update(_edges(graph, added), _edges(before, removed))
        return self._dscan.clustering(graph.actors.tolist())


def _keys(ends: NDArray) -> NDArray[np.int64]:
    return (ends[:, 0].astype(np.int64) << 32) + ends[:, 1]


def _edges(graph: LiveGraph, which: NDArray[np.bool_] | slice) -> list[Edge]:
    return list(zip(*graph.actors[graph.ends[which].T], strict=True))
