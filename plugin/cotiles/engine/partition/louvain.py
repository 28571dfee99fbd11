"""Modularity optimisation: Louvain, with the queue of Leiden's fast local moves.

It is ours because it must start from the last partition, cost microseconds on a small core, and
give the same result after any library's upgrade, since a graph's history is replayed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import (
    AHEAD,
    inner,
    large_empty,
    large_zeros,
    leaf,
    prefetch,
    unsigned,
    wide,
)
from cotiles.engine.partition.network import Network, filled, grouped, look_ahead, renumber

_CACHED_NODES = 20_000  # So few stay in the cache, and fetching ahead would only cost.
_CACHED_PARTS = 100_000


class Movers(NamedTuple):
    """What every search of one network needs to know of its nodes."""

    strength: NDArray[np.float64]
    total: float
    order: NDArray[np.int32]
    """The order in which the nodes are first tried."""


@inner
def movers_of(network: Network) -> Movers:
    """Add up the nodes' strengths, and shuffle the nodes."""
    start, _, weight = network
    strength, total = large_empty(len(start) - 1, np.float64), 0.0
    for node in range(len(strength)):
        own = 0.0
        for entry in range(start[node], start[node + 1]):
            own += weight[unsigned(entry)]
        strength[node] = own
        total += own
    return Movers(strength, total, _shuffled(len(strength)))


@inner
def louvain(network: Network, movers: Movers, part: NDArray[np.int32], loyalty: float) -> int:
    """Improve `part` in place, where -1 is a node on its own. Returns the number of parts.

    A node changes its part only to gain more than the share `loyalty` of its strength.
    """
    if renumber(part) == 1:
        return 1
    changed = move_nodes(network, movers, part, loyalty)
    parts, level, level_part = renumber(part), network, part
    while parts > 1:
        level = contracted(level, level_part, parts)
        level_part = filled(parts, wide(-1))
        renumber(level_part)
        move_nodes(level, movers_of(level), level_part, 0.0)
        fewer = renumber(level_part)
        if fewer == parts:
            break
        parts, changed = fewer, True
        for node in range(len(part)):
            part[node] = level_part[part[node]]
    if changed and parts > 1:
        move_nodes(network, movers, part, loyalty)
    return renumber(part)


@inner
def contracted(network: Network, part: NDArray[np.int32], parts: int) -> Network:
    """A node for each part, with a loop of twice the weight inside it. Its rows are not sorted."""
    first, nodes = grouped(part, parts)
    most = min(len(network.neighbour), parts * parts)
    start = np.zeros(parts + 1, np.int64)
    neighbour, weight = large_empty(most, np.int32), large_empty(most, np.float64)
    entry_of, used = filled(parts, wide(-1)), 0
    for ours in range(parts):
        for at in range(first[ours], first[ours + 1]):
            if at + 2 * AHEAD < len(nodes):
                look_ahead(network, wide(nodes[at + AHEAD]), wide(nodes[at + 2 * AHEAD]))
            for entry in range(network.start[nodes[at]], network.start[nodes[at] + 1]):
                theirs = unsigned(part[unsigned(network.neighbour[unsigned(entry)])])
                if entry_of[theirs] < start[ours]:
                    entry_of[theirs], neighbour[used], weight[used] = used, theirs, 0.0
                    used += 1
                weight[unsigned(entry_of[theirs])] += network.weight[unsigned(entry)]
        start[ours + 1] = used
    return Network(start, neighbour[:used], weight[:used])


@inner
def move_nodes(network: Network, movers: Movers, part: NDArray[np.int32], loyalty: float) -> bool:
    """Move each node to the neighbouring part that gains most, until none gains over `loyalty`.

    Returns whether any node moved.
    """
    start, neighbour, weight = network
    strength, total, order = movers
    nodes, moved = len(part), False
    volume = large_zeros(nodes, np.float64)
    for node in range(nodes):
        volume[part[node]] += strength[node]
    # `near` takes each entry before it is known to be new: a branch there cannot be predicted.
    tie, near = large_zeros(nodes, np.float64), np.empty(nodes + 1, np.uint32)
    queue, queued, head, waiting = order.copy(), np.ones(nodes, np.bool_), 0, nodes
    while waiting and total:
        if nodes > _CACHED_NODES and head + 3 * AHEAD < nodes:
            look_ahead(network, wide(queue[head + 2 * AHEAD]), wide(queue[head + 3 * AHEAD]))
            _fetch_parts(network, part, wide(queue[head + AHEAD]), strength)
            if nodes > _CACHED_PARTS:
                _fetch_sums(network, part, wide(queue[head + 1]), tie, volume)
        node = unsigned(queue[head])
        head, waiting, queued[node] = head + 1 if head + 1 < nodes else 0, waiting - 1, False
        found = 0
        for entry in range(start[node], start[node + 1]):
            other = unsigned(neighbour[unsigned(entry)])
            if other != node:
                theirs = near[unsigned(found)] = unsigned(part[other])
                found += tie[theirs] == 0
                tie[theirs] += weight[unsigned(entry)]
        own = best = unsigned(part[node])
        share = strength[node] / total
        volume[own] -= strength[node]
        margin = 1e-9 + (loyalty if tie[own] else 0.0)
        best_gain = tie[own] - share * volume[own] + margin * strength[node]
        for at in range(found):
            gain = tie[near[at]] - share * volume[near[at]]
            tie[near[at]] = 0
            if gain > best_gain:
                best, best_gain = near[at], gain
        part[node] = best
        moved |= best != own
        volume[best] += strength[node]
        for entry in range(start[node], start[node + 1] if best != own else 0):
            other = unsigned(neighbour[unsigned(entry)])
            if not queued[other] and part[other] != best:
                tail = head + waiting
                queue[tail if tail < nodes else tail - nodes], queued[other] = other, True
                waiting += 1
    return moved


@leaf
def _fetch_parts(network: Network, part: NDArray[np.int32], node: int, strength: NDArray) -> None:
    prefetch(strength, node)
    prefetch(part, node)
    for entry in range(network.start[node], network.start[node + 1]):
        prefetch(part, network.neighbour[unsigned(entry)])


@leaf
def _fetch_sums(
    network: Network, part: NDArray[np.int32], node: int, tie: NDArray, volume: NDArray
) -> None:
    for entry in range(network.start[node], network.start[node + 1]):
        theirs = part[unsigned(network.neighbour[unsigned(entry)])]
        prefetch(tie, theirs)
        prefetch(volume, theirs)


@inner
def _shuffled(length: int) -> NDArray[np.int32]:
    """A fixed pseudo-random order, from the Lehmer generator MINSTD."""
    order, state = np.zeros(length, np.int32), 1
    for at in range(length):
        state = state * 48271 % 2147483647
        other = state * (at + 1) >> 31
        order[at] = order[other]
        order[other] = at
    return order
