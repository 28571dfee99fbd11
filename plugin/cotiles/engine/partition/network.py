"""The weighted graph that these kernels take, and its subgraphs."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import AHEAD, inner, large_empty, leaf, prefetch, unsigned, wide
from cotiles.compute.deferred import deferred


class Network(NamedTuple):
    """Symmetric, in compressed rows."""

    start: NDArray[np.int64]
    neighbour: NDArray[np.int32]
    weight: NDArray[np.float64]


@leaf
def place_of(values: NDArray[np.int32], first: int, end: int, value: int) -> int:
    """Where `value` stands in the sorted `values[first:end]`, or -1."""
    low, high = first, end
    while low < high:
        middle = (low + high) // 2
        if values[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low if low < end and values[low] == value else -1


@leaf
def look_ahead(network: Network, soon: int, later: int) -> None:
    """Fetch one node's row, and where another's starts. In a large graph each would be a wait."""
    prefetch(network.start, later)
    first = network.start[unsigned(soon)]
    prefetch(network.neighbour, first)
    prefetch(network.weight, first)
    prefetch(network.weight, first + 8)


@inner
def induced(network: Network, nodes: NDArray[np.int32], local: NDArray[np.int32]) -> Network:
    """The subgraph on sorted `nodes`. `local` is scratch space, all -1 before and after."""
    most = 1  # An entry is written before it is known to be kept.
    for at, node in enumerate(nodes):
        local[node] = at
        most += min(network.start[node + 1] - network.start[node], len(nodes))
    start = large_empty(len(nodes) + 1, np.int64)
    start[0] = 0
    neighbour, weight, used = large_empty(most, np.int32), large_empty(most, np.float64), 0
    for at, node in enumerate(nodes):
        if at + 2 * AHEAD < len(nodes):
            look_ahead(network, wide(nodes[at + AHEAD]), wide(nodes[at + 2 * AHEAD]))
        first, end = network.start[node], network.start[node + 1]
        if end - first > 16 * len(nodes):  # A hub must not cost its degree in each small group.
            for other in range(len(nodes)):
                entry = place_of(network.neighbour, first, end, wide(nodes[other]))
                if entry >= 0:
                    neighbour[used], weight[used] = other, network.weight[entry]
                    used += 1
        else:
            for entry in range(first, end):
                theirs = local[unsigned(network.neighbour[unsigned(entry)])]
                neighbour[unsigned(used)], weight[unsigned(used)] = (
                    theirs,
                    network.weight[unsigned(entry)],
                )
                used += theirs >= 0
        start[at + 1] = used
    for node in nodes:
        local[node] = -1
    return Network(start, neighbour[:used], weight[:used])


@deferred
def group_totals(
    network: Network, start: NDArray[np.int64], members: NDArray[np.int32]
) -> NDArray[np.float64]:
    """Three rows, with each group's entries inside, their weight, and all its weight.

    Each edge inside a group has two entries, one at each end.
    """
    totals = np.zeros((3, len(start) - 1), np.float64)
    marked = filled(len(network.start) - 1, wide(-1))
    for group in range(len(start) - 1):
        for node in members[start[group] : start[group + 1]]:
            marked[node] = group
        entries = inside = total = 0.0
        for at in range(start[group], start[group + 1]):
            if at + 2 * AHEAD < len(members):
                look_ahead(network, wide(members[at + AHEAD]), wide(members[at + 2 * AHEAD]))
            node = members[at]
            for entry in range(network.start[node], network.start[node + 1]):
                is_inside = marked[unsigned(network.neighbour[unsigned(entry)])] == group
                weight = network.weight[unsigned(entry)]
                entries += is_inside
                inside += is_inside * weight
                total += weight
        totals[0, group], totals[1, group], totals[2, group] = entries, inside, total
    return totals


@inner
def filled(length: int, value: int) -> NDArray[np.int32]:
    array = large_empty(length, np.int32)
    for at in range(length):
        array[at] = value
    return array


@inner
def renumber(part: NDArray[np.int32]) -> int:
    """Number parts from 0 by their first nodes, in place, and count them. Each -1 is its own."""
    highest = 0
    for value in part:
        highest = max(highest, value)
    number, count = filled(highest + 1, wide(-1)), 0
    for node, value in enumerate(part):
        if value >= 0 and number[value] >= 0:
            part[node] = number[value]
            continue
        if value >= 0:
            number[value] = count
        part[node] = count
        count += 1
    return count


@inner
def grouped(part: NDArray[np.int32], parts: int) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """The nodes in the order of their parts, and where each part starts."""
    start = np.zeros(parts + 2, np.int64)
    for value in part:
        start[value + 2] += 1
    for value in range(parts):
        start[value + 2] += start[value + 1]
    nodes = np.empty(len(part), np.int32)
    for node, value in enumerate(part):
        nodes[start[value + 1]] = node
        start[value + 1] += 1
    return start, nodes
