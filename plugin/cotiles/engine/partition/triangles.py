"""What of a group can be a core: its actors that are in a triangle inside it."""

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import inner, leaf, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.partition.network import Network, filled, induced, place_of


@deferred
def core_parts(
    network: Network, start: NDArray[np.int64], members: NDArray[np.int32], by_edges: bool
) -> NDArray[np.int64]:
    """For each member of each group, a number for its connected part, or -1 with no triangle.

    Triangles that share a corner are connected; with `by_edges`, also those that a path in
    the group joins, for a sparse group's triangles seldom touch.
    """
    part = np.empty(len(members), np.int64)
    local = filled(len(network.start) - 1, wide(-1))
    for group in range(len(start) - 1):
        first = start[group]
        subgraph = induced(network, members[first : start[group + 1]], local)
        triangles = _parts(subgraph, by_edges)
        parent = triangles.copy()
        if by_edges:
            _join_neighbours(subgraph, parent)
        for node in range(len(parent)):
            part[first + node] = first + _root(parent, node) if triangles[node] >= 0 else -1
    return part


@deferred
def on_cycles(network: Network) -> NDArray[np.bool_]:
    """The 2-core. The trees that hang from it hold no triangle, and only blur modularity."""
    nodes = len(network.start) - 1
    degree, kept = np.empty(nodes, np.int64), np.empty(nodes, np.bool_)
    for node in range(nodes):
        degree[node], kept[node] = network.start[node + 1] - network.start[node], True
    for tip in range(nodes):
        while kept[tip] and degree[tip] < 2:
            kept[tip], stem = False, tip
            for other in network.neighbour[network.start[tip] : network.start[tip + 1]]:
                if kept[other]:
                    degree[other] -= 1
                    stem = other
            tip = stem
    return kept


@deferred
def components(network: Network) -> NDArray[np.int32]:
    """For each node, the first node of its connected component, or -1 where it has no edge."""
    parent = filled(len(network.start) - 1, wide(-1))
    _join_neighbours(network, parent)
    for node in range(len(parent)):
        if parent[node] >= 0:
            parent[node] = _root(parent, node)
    return parent


@inner
def _parts(network: Network, by_edges: bool) -> NDArray[np.int32]:
    """A union-find forest. An edge inside a known part needs no search, so cliques are cheap."""
    nodes = len(network.start) - 1
    parent = filled(nodes, wide(-1))
    for u in range(nodes):
        for entry in range(network.start[u], network.start[u + 1]):
            v = wide(network.neighbour[entry])
            if v < u:
                continue
            known = parent[u] >= 0 and parent[v] >= 0
            if known and (by_edges or _root(parent, u) == _root(parent, v)):
                continue
            w = _third_corner(network, u, v)
            if w >= 0:
                _unite(parent, u, v)
                _unite(parent, u, w)
    return parent


@leaf
def _join_neighbours(network: Network, parent: NDArray[np.int32]) -> None:
    for u in range(len(parent)):
        for other in network.neighbour[network.start[u] : network.start[u + 1]]:
            if other < u:
                _unite(parent, u, wide(other))


@leaf
def _third_corner(network: Network, u: int, v: int) -> int:
    start = network.start
    if start[u + 1] - start[u] > start[v + 1] - start[v]:
        u, v = v, u
    for w in network.neighbour[start[u] : start[u + 1]]:
        if place_of(network.neighbour, start[v], start[v + 1], wide(w)) >= 0:
            return wide(w)
    return -1


@leaf
def _root(parent: NDArray[np.int32], node: int) -> int:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = wide(parent[node])
    return node


@leaf
def _unite(parent: NDArray[np.int32], u: int, v: int) -> None:
    for node in (u, v):
        if parent[node] < 0:
            parent[node] = node
    u, v = _root(parent, u), _root(parent, v)
    parent[max(u, v)] = min(u, v)
