"""Moving whole states in and out of the compiled structures."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import wide
from cotiles.compute.deferred import deferred
from cotiles.engine.online.bags import add, keys_of, reserve, size
from cotiles.engine.online.cores import (
    Cores,
    copy_cores,
    has_triangle,
    new_cores,
    open_community,
    set_core,
)
from cotiles.engine.online.graph import (
    SlotGraph,
    attach,
    copy_graph,
    enqueue,
    fetch_edges,
    make_room,
    new_graph,
)
from cotiles.engine.online.matrices import BagArrays
from cotiles.engine.online.propagation import Rows, fetch_arriving


class GraphArrays(NamedTuple):
    """The graph's own arrays, valid until it next changes."""

    queue: NDArray
    queue_labels: NDArray[np.int32]
    head: int
    edges: NDArray
    neighbour_rows: NDArray
    live_edges: int
    live_interactions: int
    actors: NDArray


class AllBags(NamedTuple):
    """The bags of `SlotGraph` and of `Cores`."""

    neighbours: BagArrays
    edge_labels: BagArrays
    actor_labels: BagArrays
    cores_of_actors: BagArrays
    core_actors: BagArrays
    community_labels: BagArrays
    topics: BagArrays


@deferred
def load_graph(rows: Rows, actors: int) -> SlotGraph:
    """Build the graph of these interactions.

    A row marked `removal` has already been ended, and only holds its place in the queue.
    """
    graph = new_graph()
    make_room(graph, actors, len(rows.time), len(rows.labels))
    for row in range(len(rows.time)):
        fetch_arriving(graph, rows, row)
        labels = rows.labels[rows.label_start[row] : rows.label_start[row + 1]]
        at = enqueue(graph, rows.time[row], labels)
        if not rows.removal[row]:
            attach(graph, at, wide(rows.source[row]), wide(rows.target[row]))
    return graph


@deferred
def load_cores(
    graph: SlotGraph,
    ids: NDArray[np.int64],
    born: NDArray[np.int64],
    roles: NDArray[np.int64],
    topics: NDArray[np.int64],
    next_id: int,
) -> Cores:
    """Build the cores of the communities with these `ids` and times of birth.

    Each column of `roles` is a community's slot and one of its core actors. Each column of `topics`
    is a community's slot and a label of its topic.
    """
    cores, one = new_cores(next_id), wide(1)
    reserve(cores.of_actor, len(graph.actors))
    for community in range(len(ids)):
        open_community(cores, ids[community], born[community])
    cores.consolidated = cores.slots
    for at in range(topics.shape[1]):
        add(cores.topics, topics[0, at], topics[1, at], one)
    for at in range(roles.shape[1]):
        fetch_edges(graph, roles[1], at)
        set_core(graph, cores, roles[1, at], roles[0, at], one)
    return cores


@deferred
def prune(graph: SlotGraph, cores: Cores, now: int) -> bool:
    """End the core roles that have no triangle, and say whether there were any."""
    pruned = False
    for community in range(cores.slots):
        for actor in keys_of(cores.actors, community):
            if not has_triangle(graph, cores, actor, community):
                set_core(graph, cores, actor, community, wide(-1))
                pruned = True
        if size(cores.actors, community) == 0:
            cores.communities[community].ended, pruned = now, True
    return pruned


@deferred
def duplicate(graph: SlotGraph, cores: Cores) -> tuple[SlotGraph, Cores]:
    """Return copies of the graph and the cores that can change without affecting the originals."""
    return copy_graph(graph), copy_cores(cores)


@deferred
def view(graph: SlotGraph) -> GraphArrays:
    """Return the graph's arrays for Python to read, without copying them."""
    return GraphArrays(
        graph.queue[: graph.tail],
        graph.queue_labels,
        graph.head,
        graph.edges[: graph.edge_slots],
        graph.neighbours.rows,
        graph.live_edges,
        graph.live_interactions,
        graph.actors,
    )


@deferred
def view_bags(graph: SlotGraph, cores: Cores) -> AllBags:
    """Return the arrays of all the bags, without copying them."""
    return AllBags(
        BagArrays(graph.neighbours.rows, graph.neighbours.cells),
        BagArrays(graph.edge_labels.rows, graph.edge_labels.cells),
        BagArrays(graph.actor_labels.rows, graph.actor_labels.cells),
        BagArrays(cores.of_actor.rows, cores.of_actor.cells),
        BagArrays(cores.actors.rows, cores.actors.cells),
        BagArrays(cores.labels.rows, cores.labels.cells),
        BagArrays(cores.topics.rows, cores.topics.cells),
    )


@deferred
def community_table(cores: Cores) -> NDArray:
    """Return a view of the communities' records, by slot."""
    return cores.communities[: cores.slots]


@deferred
def next_community_id(cores: Cores) -> int:
    """Return the id that the next community to be founded will get."""
    return cores.next_id
