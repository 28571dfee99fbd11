"""The live graph: a queue of interactions in time order, their edges, and the label bags.

Actors, labels and edges are slots, whose numbers depend on history. Edge 0 means none.
"""

from typing import TYPE_CHECKING

import numpy as np
from numba.core import types
from numba.experimental import structref
from numpy.typing import NDArray

from cotiles.compute.compiled import AHEAD, borrowed, inner, leaf, prefetch, wide
from cotiles.engine.online.bags import (
    EMPTY,
    Bags,
    add,
    block,
    copy_bags,
    fetch,
    get,
    grown,
    new_bags,
    reserve,
)

_INTERACTION = np.dtype(
    [
        ("time", np.int64),
        ("edge", np.int32),  # 0 once a removal has ended it
        ("source", np.int32),
        ("gap", np.int32),  # how far down the queue its edge's next one is; 0 for the last
        ("first_label", np.int32),
        ("label_count", np.int32),
    ]
)
_EDGE = np.dtype(
    [
        ("u", np.int32),
        ("v", np.int32),
        ("live", np.int32),
        ("unlabelled", np.int32),
        ("first", np.int32),  # its oldest interaction; in a free slot, the next free slot
        ("last", np.int32),
    ]
)
_ACTOR = np.dtype([("squares", np.int64), ("changed", np.int8)])
EDGES_CHANGED, CORES_CHANGED = 1, 2
MOST_FETCHED = 32


@structref.register
class _GraphType(types.StructRef):
    pass


class Graph(structref.StructRefProxy):
    if TYPE_CHECKING:
        queue: NDArray
        queue_labels: NDArray[np.int32]
        head: int
        tail: int
        label_tail: int
        edges: NDArray
        edge_slots: int
        free_edge: int
        live_edges: int
        live_interactions: int
        actors: NDArray
        neighbours: Bags
        """Actor to neighbour to edge."""
        edge_labels: Bags
        actor_labels: Bags


structref.define_proxy(
    Graph,
    _GraphType,
    [
        *("queue", "queue_labels", "head", "tail", "label_tail"),
        *("edges", "edge_slots", "free_edge", "live_edges", "live_interactions"),
        *("actors", "neighbours", "edge_labels", "actor_labels"),
    ],
)


@inner
def new_graph() -> Graph:
    zero = wide(0)
    return Graph(
        np.zeros(0, _INTERACTION), np.zeros(0, np.int32), zero, zero, zero,
        np.zeros(1, _EDGE), zero + 1, zero, zero, zero,
        np.zeros(0, _ACTOR), new_bags(), new_bags(), new_bags(),
    )  # fmt: skip


@inner
def copy_graph(g: Graph) -> Graph:
    return Graph(
        g.queue.copy(), g.queue_labels.copy(), g.head, g.tail, g.label_tail,
        g.edges.copy(), g.edge_slots, g.free_edge, g.live_edges, g.live_interactions,
        g.actors.copy(), copy_bags(g.neighbours), copy_bags(g.edge_labels),
        copy_bags(g.actor_labels),
    )  # fmt: skip


@inner
def make_room(graph: Graph, actors: int, interactions: int, labels: int) -> None:
    """For this many actors in all, and this many more interactions and labels in the queue."""
    graph.actors = grown(graph.actors, actors)
    reserve(graph.neighbours, actors)
    reserve(graph.actor_labels, actors)
    if graph.tail + interactions > len(graph.queue) or graph.label_tail + labels > len(
        graph.queue_labels
    ):
        _slide(graph, interactions, labels)


@leaf
def edge_between(graph: Graph, u: int, v: int) -> int:
    return get(graph.neighbours, u, v)


@inner
def labels_of(graph: Graph, at: int) -> NDArray[np.int32]:
    interaction = graph.queue[at]
    first = interaction.first_label
    return borrowed(graph.queue_labels[first : first + interaction.label_count])


@leaf
def fetch_actor(graph: Graph, actor: int) -> None:
    """A large graph is mostly outside the cache, so what the next rows need is asked for early."""
    prefetch(graph.actors, actor)
    prefetch(graph.neighbours.rows, actor)
    prefetch(graph.actor_labels.rows, actor)


@leaf
def fetch_cells(graph: Graph, u: int, v: int, labels: NDArray[np.int32]) -> None:
    """Those that an interaction counts in, a little after `fetch_actor` on its ends."""
    fetch(graph.neighbours, u, v)
    fetch(graph.neighbours, v, u)
    for label in labels:
        fetch(graph.actor_labels, u, wide(label))
        fetch(graph.actor_labels, v, wide(label))


@leaf
def fetch_expiring(graph: Graph) -> None:
    """Each stage reads what the one before it asked for."""
    if graph.head + 3 * AHEAD >= graph.tail:
        return
    slot = graph.queue[graph.head + 3 * AHEAD].edge
    prefetch(graph.edges, slot)
    prefetch(graph.edge_labels.rows, slot)
    slot = graph.queue[graph.head + 2 * AHEAD].edge
    fetch(graph.edge_labels, wide(slot), wide(0))
    fetch_actor(graph, wide(graph.edges[slot].u))
    fetch_actor(graph, wide(graph.edges[slot].v))
    edge = graph.edges[graph.queue[graph.head + AHEAD].edge]
    fetch_cells(graph, wide(edge.u), wide(edge.v), labels_of(graph, graph.head + AHEAD))


@leaf
def fetch_edges(graph: Graph, actors: NDArray[np.int64], at: int) -> None:
    """For a walk over these actors' edges that has reached `at`. Of a hub, only the first few."""
    if at + 4 >= len(actors):
        return
    fetch_actor(graph, actors[at + 4])
    fetch(graph.neighbours, actors[at + 3], wide(0))
    for cell in block(graph.neighbours, actors[at + 2])[:MOST_FETCHED]:
        if cell.key != EMPTY:
            prefetch(graph.edges, cell.value)
            prefetch(graph.edge_labels.rows, cell.value)
    for cell in block(graph.neighbours, actors[at + 1])[:MOST_FETCHED]:
        if cell.key != EMPTY:
            fetch(graph.edge_labels, wide(cell.value), wide(0))


@leaf
def enqueue(graph: Graph, time: int, labels: NDArray[np.int32]) -> int:
    """Put an interaction in the queue, not yet on an edge, and return its place."""
    interaction = graph.queue[graph.tail]
    interaction.time, interaction.edge, interaction.gap = time, 0, 0
    interaction.first_label, interaction.label_count = graph.label_tail, len(labels)
    for label in labels:
        graph.queue_labels[graph.label_tail] = label
        graph.label_tail += 1
    graph.tail += 1
    return graph.tail - 1


@leaf
def attach(graph: Graph, at: int, source: int, target: int) -> bool:
    """Make a queued interaction live. True if it brings a new edge, or a new label to its edge."""
    slot = edge_between(graph, source, target)
    if slot:
        last = graph.edges[slot].last
        graph.queue[last].gap = at - last
    else:
        slot = _open_edge(graph, source, target)
        graph.edges[slot].first = at
    graph.edges[slot].last = at
    graph.queue[at].edge, graph.queue[at].source = slot, source
    return _count(graph, at, wide(1))


@leaf
def detach(graph: Graph, at: int) -> bool:
    """End an interaction. True if its edge ended with it, or lost a label."""
    interaction = graph.queue[at]
    slot = wide(interaction.edge)
    edge = graph.edges[slot]
    lost = _count(graph, at, wide(-1))
    interaction.edge = 0
    if edge.live == 0:
        _close_edge(graph, slot)
    elif edge.first == at:
        edge.first = at + interaction.gap
    else:
        before = wide(edge.first)
        while before + graph.queue[before].gap != at:
            before += graph.queue[before].gap
        if edge.last == at:
            graph.queue[before].gap, edge.last = 0, before
        else:
            graph.queue[before].gap += interaction.gap
    return lost


@leaf
def _count(graph: Graph, at: int, sign: int) -> bool:
    """Count an interaction in or out of the bags. True if it is the first or last of a kind."""
    slot = wide(graph.queue[at].edge)
    edge, labels = graph.edges[slot], labels_of(graph, at)
    turning_point = 1 if sign > 0 else 0
    edge.live += sign
    graph.live_interactions += sign
    turned = False
    if len(labels) == 0:
        edge.unlabelled += sign
        turned = edge.unlabelled == turning_point
    for label in labels:
        turned |= add(graph.edge_labels, slot, wide(label), sign) == turning_point
    for actor in (wide(edge.u), wide(edge.v)):
        graph.actors[actor].changed |= EDGES_CHANGED
        for label in labels:
            total = add(graph.actor_labels, actor, wide(label), sign)
            graph.actors[actor].squares += sign * (2 * total - sign)
    return turned


@leaf
def _open_edge(graph: Graph, u: int, v: int) -> int:
    slot = graph.free_edge
    if slot:
        graph.free_edge = wide(graph.edges[slot].first)
    else:
        slot = graph.edge_slots
        graph.edge_slots += 1
        if slot >= min(len(graph.edges), len(graph.edge_labels.rows)):
            _grow_edges(graph)
    graph.edges[slot].u, graph.edges[slot].v = u, v
    add(graph.neighbours, u, v, slot)
    add(graph.neighbours, v, u, slot)
    graph.live_edges += 1
    return slot


@inner
def _grow_edges(graph: Graph) -> None:
    graph.edges = grown(graph.edges, graph.edge_slots)
    reserve(graph.edge_labels, graph.edge_slots)


@leaf
def _close_edge(graph: Graph, slot: int) -> None:
    edge = graph.edges[slot]
    u, v = wide(edge.u), wide(edge.v)
    add(graph.neighbours, u, v, -slot)
    add(graph.neighbours, v, u, -slot)
    edge.first, graph.free_edge = graph.free_edge, slot
    graph.live_edges -= 1


@inner
def _slide(graph: Graph, interactions: int, labels: int) -> None:
    """Move what is in the queue to the front of a new one, with room to spare."""
    head, length = graph.head, graph.tail - graph.head
    first_label = graph.queue[head].first_label if length else graph.label_tail
    queue = grown(graph.queue[head : graph.tail], length + interactions + 64)
    label_length = graph.label_tail - first_label
    graph.queue_labels = grown(
        graph.queue_labels[first_label : graph.label_tail], label_length + labels + length // 4 + 64
    )
    for at in range(length):
        queue[at].first_label -= first_label
        if queue[at].edge:
            edge = graph.edges[queue[at].edge]
            if edge.first == at + head:
                edge.first = at
            if edge.last == at + head:
                edge.last = at
    graph.queue, graph.head, graph.tail, graph.label_tail = queue, 0, length, label_length
