"""The live graph: a queue of interactions in time order, their edges, and the label bags.

Actors, labels and edges are slots, whose numbers depend on history. Edge 0 stands for no edge.
"""

from typing import TYPE_CHECKING

import numpy as np
from numba import types
from numba.experimental import structref
from numpy.typing import NDArray

from cotiles.compute.compiled import AHEAD, borrowed, inner, leaf, prefetch, wide
from cotiles.compute.uncompiled import define_struct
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
class _SlotGraphType(types.StructRef):
    pass


class SlotGraph(structref.StructRefProxy):
    """The live interactions, and the edges and label counts that they add up to.

    The queue runs from `head` to `tail`. Every interaction lives equally long, so the one at the
    head is always the next to expire.
    """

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
        """For each actor, its neighbours, each with the slot of the edge between them."""
        edge_labels: Bags
        """For each edge, how many of its live interactions carry each label."""
        actor_labels: Bags
        """For each actor, how many of its live interactions carry each label."""


define_struct(
    SlotGraph,
    _SlotGraphType,
    [
        *("queue", "queue_labels", "head", "tail", "label_tail"),
        *("edges", "edge_slots", "free_edge", "live_edges", "live_interactions"),
        *("actors", "neighbours", "edge_labels", "actor_labels"),
    ],
)


@inner
def new_graph() -> SlotGraph:
    """Return a graph with no interactions."""
    zero = wide(0)
    return SlotGraph(
        np.zeros(0, _INTERACTION), np.zeros(0, np.int32), zero, zero, zero,
        np.zeros(1, _EDGE), zero + 1, zero, zero, zero,
        np.zeros(0, _ACTOR), new_bags(), new_bags(), new_bags(),
    )  # fmt: skip


@inner
def copy_graph(g: SlotGraph) -> SlotGraph:
    """Return a copy that shares no memory with the original."""
    return SlotGraph(
        g.queue.copy(), g.queue_labels.copy(), g.head, g.tail, g.label_tail,
        g.edges.copy(), g.edge_slots, g.free_edge, g.live_edges, g.live_interactions,
        g.actors.copy(), copy_bags(g.neighbours), copy_bags(g.edge_labels),
        copy_bags(g.actor_labels),
    )  # fmt: skip


@inner
def make_room(graph: SlotGraph, actors: int, interactions: int, labels: int) -> None:
    """Make room for this many actors in all, and this many more interactions and labels."""
    graph.actors = grown(graph.actors, actors)
    reserve(graph.neighbours, actors)
    reserve(graph.actor_labels, actors)
    if graph.tail + interactions > len(graph.queue) or graph.label_tail + labels > len(
        graph.queue_labels
    ):
        _slide(graph, interactions, labels)


@leaf
def edge_between(graph: SlotGraph, u: int, v: int) -> int:
    """Return the slot of the live edge between two actors, or 0 if there is none."""
    return get(graph.neighbours, u, v)


@inner
def labels_of(graph: SlotGraph, at: int) -> NDArray[np.int32]:
    """Return a view of the labels of the interaction at this place in the queue."""
    interaction = graph.queue[at]
    first = interaction.first_label
    return borrowed(graph.queue_labels[first : first + interaction.label_count])


@leaf
def fetch_actor(graph: SlotGraph, actor: int) -> None:
    """Start loading an actor's records, since most of a large graph is not in the CPU's cache."""
    prefetch(graph.actors, actor)
    prefetch(graph.neighbours.rows, actor)
    prefetch(graph.actor_labels.rows, actor)


@leaf
def fetch_cells(graph: SlotGraph, u: int, v: int, labels: NDArray[np.int32]) -> None:
    """Start loading the cells that an interaction will change.

    This reads the records of its two ends, so call `fetch_actor` on them a little earlier.
    """
    fetch(graph.neighbours, u, v)
    fetch(graph.neighbours, v, u)
    for label in labels:
        fetch(graph.actor_labels, u, wide(label))
        fetch(graph.actor_labels, v, wide(label))


@leaf
def fetch_expiring(graph: SlotGraph) -> None:
    """Start loading what the next interactions to expire will need.

    There are three stages, each nearer to the head of the queue than the last. A stage follows the
    pointers in what the stage before it loaded.
    """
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
def fetch_edges(graph: SlotGraph, actors: NDArray[np.int64], at: int) -> None:
    """Start loading the edges of the actors that come just after `actors[at]`.

    Only the first `MOST_FETCHED` cells of a hub are loaded.
    """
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
def enqueue(graph: SlotGraph, time: int, labels: NDArray[np.int32]) -> int:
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
def attach(graph: SlotGraph, at: int, source: int, target: int) -> bool:
    """Make a queued interaction live, and return whether its edge, or a label on it, is new."""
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
def detach(graph: SlotGraph, at: int) -> bool:
    """End an interaction, and return whether its edge ended with it or lost a label."""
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
def _count(graph: SlotGraph, at: int, sign: int) -> bool:
    """Count an interaction into the bags (`sign` 1) or out of them (`sign` -1).

    Returns whether it is the first or the last on its edge to carry some label, or to carry none.
    """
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
def _open_edge(graph: SlotGraph, u: int, v: int) -> int:
    """Link two actors and return the edge's slot, which is a freed one if there is any."""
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
def _grow_edges(graph: SlotGraph) -> None:
    graph.edges = grown(graph.edges, graph.edge_slots)
    reserve(graph.edge_labels, graph.edge_slots)


@leaf
def _close_edge(graph: SlotGraph, slot: int) -> None:
    """Unlink the edge's actors, and free its slot."""
    edge = graph.edges[slot]
    u, v = wide(edge.u), wide(edge.v)
    add(graph.neighbours, u, v, -slot)
    add(graph.neighbours, v, u, -slot)
    edge.first, graph.free_edge = graph.free_edge, slot
    graph.live_edges -= 1


@inner
def _slide(graph: SlotGraph, interactions: int, labels: int) -> None:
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
