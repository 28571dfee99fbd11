"""The periphery and each actor's primary community, both derived from the cores.

An actor outside a core is in its periphery if it has a live edge to a core actor that meets the
label constraint (Algorithm 2 of the COTILES paper). The primary community is our addition,
as is the periphery by labels alone, for a stream that has almost no triangles.
"""

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import leaf, prefetch, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.online.bags import EMPTY, block, fetch, grown, overlap, size
from cotiles.engine.online.cores import Cores, is_core, on_topic
from cotiles.engine.online.graph import CORES_CHANGED, MOST_FETCHED, SlotGraph, fetch_edges
from cotiles.engine.online.rules import Rules, meets_label_constraint
from cotiles.engine.online.strength import tie_strength

MEMBERSHIP = np.dtype(
    [("actor", np.int32), ("community", np.int32), ("core", np.bool_), ("primary", np.bool_)]
)
LOYALTY = 4
"""Under `robust`, ties to the last window's primary community count this many times."""
LOYALTY_UNDER_PAPER = 2
LEAST_SHARE_ON_TOPIC = 0.3
"""The share of its labels that puts an actor in a topic's periphery without an edge to the core."""
_UNIT = 1024  # Ties are summed as integers, so that the order of the neighbours cannot matter.
_strength = leaf(tie_strength)


@deferred
def memberships(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    actors: NDArray[np.int64],
    before: NDArray[np.int64],
    volumes: NDArray[np.float64],
    topic_of_label: NDArray[np.int64],
) -> NDArray:
    """Return a `MEMBERSHIP` record for each community that each of these actors is in.

    `before` has the id of each actor's primary community in the last window. In the records,
    `actor` is a position in `actors` and `community` is a slot. `volumes` has a volume for each
    edge slot. It is empty if there are no amounts, and an edge's count is then its volume.
    `topic_of_label` has a community or -1 for each label slot. It is empty unless labels alone may
    place an actor that borders on no core.
    """
    found, count = np.zeros(len(actors), MEMBERSHIP), 0
    ties, admitted = np.zeros(cores.slots, np.int64), np.zeros(cores.slots, np.bool_)
    scratch = np.empty(cores.slots, np.int64)
    loyalty = wide(LOYALTY if rules.robust else LOYALTY_UNDER_PAPER)
    for at, actor in enumerate(actors):
        fetch_edges(graph, actors, at)
        _fetch_cores(graph, cores, actors, at)
        near = scratch[: _tally(graph, cores, rules, volumes, actor, ties, admitted, scratch)]
        if len(topic_of_label) and not _any_admitted(near, admitted):
            listed = _tally_labels(
                graph, cores, topic_of_label, actor, ties, admitted, scratch, len(near)
            )
            near = scratch[:listed]
        primary = _primary(cores, actor, near, ties, admitted, before[at], loyalty)
        if count + len(near) > len(found):
            found = grown(found, count + len(near))
        for community in near:
            if admitted[community]:
                found[count].actor, found[count].community = at, community
                found[count].core = is_core(cores, actor, community)
                found[count].primary = community == primary
                count += 1
            ties[community], admitted[community] = 0, False
    return found[:count]


@deferred
def take_changed(graph: SlotGraph) -> NDArray[np.bool_]:
    """Return a mask of the actors whose memberships may have changed since the last call.

    They are those whose edges or cores changed, and the neighbours of those whose cores did.
    """
    changed = np.zeros(len(graph.actors), np.bool_)
    for actor in range(len(graph.actors)):
        if graph.actors[actor].changed:
            changed[actor] = True
        if graph.actors[actor].changed & CORES_CHANGED:
            for cell in block(graph.neighbours, actor):
                if cell.key != EMPTY:
                    changed[cell.key] = True
        graph.actors[actor].changed = 0
    return changed


@leaf
def _fetch_cores(graph: SlotGraph, cores: Cores, actors: NDArray[np.int64], at: int) -> None:
    """Start loading the cores of the neighbours of the actors just after `actors[at]`."""
    if at + 2 < len(actors):
        for cell in block(graph.neighbours, actors[at + 2])[:MOST_FETCHED]:
            prefetch(cores.of_actor.rows, cell.key)
        for cell in block(graph.neighbours, actors[at + 1])[:MOST_FETCHED]:
            if cell.key != EMPTY:
                fetch(cores.of_actor, wide(cell.key), wide(0))


@leaf
def _tally(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    volumes: NDArray[np.float64],
    actor: int,
    ties: NDArray[np.int64],
    admitted: NDArray[np.bool_],
    near: NDArray[np.int64],
) -> int:
    """Sum the actor's ties to each core, and mark in `admitted` where it is a member.

    Each edge adds its strength to `ties`, or for a topic the share of it that is on that topic.
    The cores that the actor touches are listed in `near`, and their number is returned.
    """
    count = 0
    for neighbour in block(graph.neighbours, actor):
        if neighbour.key == EMPTY or size(cores.of_actor, wide(neighbour.key)) == 0:
            continue
        edge = wide(neighbour.value)
        volume = volumes[edge] if len(volumes) else float(graph.edges[edge].live)
        tie = int(_UNIT * _strength(volume))
        for cell in block(cores.of_actor, wide(neighbour.key)):
            community = wide(cell.key)
            if community != EMPTY and on_topic(graph, cores, edge, community):
                if ties[community] == 0:
                    near[count], admitted[community] = community, is_core(cores, actor, community)
                    count += 1
                ties[community] += _on_topic_part(graph, cores, edge, community, tie)
                if not admitted[community]:
                    admitted[community] = meets_label_constraint(
                        graph, cores, rules, edge, community
                    )
    return count


@leaf
def _any_admitted(near: NDArray[np.int64], admitted: NDArray[np.bool_]) -> bool:
    found = False
    for community in near:
        found |= admitted[community]
    return found


@leaf
def _tally_labels(
    graph: SlotGraph,
    cores: Cores,
    topic_of_label: NDArray[np.int64],
    actor: int,
    ties: NDArray[np.int64],
    admitted: NDArray[np.bool_],
    near: NDArray[np.int64],
    count: int,
) -> int:
    """As `_tally`, by the actor's uses of each topic's labels instead of by its edges.

    The first `count` entries of `near` are the cores that the actor touched in vain.
    """
    for community in near[:count]:
        ties[community] = 0
    count = uses = wide(0)
    for cell in block(graph.actor_labels, actor):
        if cell.key == EMPTY:
            continue
        uses += cell.value
        community = topic_of_label[cell.key] if cell.key < len(topic_of_label) else -1
        if community >= 0 and size(cores.actors, community):
            if ties[community] == 0:
                near[count] = community
                count += 1
            ties[community] += cell.value
    for community in near[:count]:
        admitted[community] = ties[community] >= LEAST_SHARE_ON_TOPIC * uses
    return count


@leaf
def _on_topic_part(graph: SlotGraph, cores: Cores, edge: int, community: int, tie: int) -> int:
    """Scale a tie by the share of the edge's labels that are in the community's topic, if any.

    An edge to a regular is on several of that regular's topics, and this tells them apart. The
    result is never 0, which stands for no tie at all.
    """
    if size(cores.topics, community) == 0 or graph.edges[edge].unlabelled:
        return tie
    shared = overlap(graph.edge_labels, edge, cores.topics, community)[0]
    return max(1, tie * shared // size(graph.edge_labels, edge))


@leaf
def _primary(
    cores: Cores,
    actor: int,
    near: NDArray,
    ties: NDArray,
    admitted: NDArray,
    before: int,
    loyalty: int,
) -> int:
    """Return the community to which the actor is most tied, or -1 if it is in none.

    An actor that is in any core chooses among its cores, and the oldest community wins a tie. The
    last window's choice counts `loyalty` times, so that an actor does not switch by chance.
    """
    best, best_tie = -1, 0
    in_a_core = size(cores.of_actor, actor) > 0
    for community in near:
        if is_core(cores, actor, community) if in_a_core else admitted[community]:
            tie = ties[community] * (loyalty if cores.communities[community].id == before else 1)
            if tie > best_tie or (tie == best_tie and community < best):
                best, best_tie = community, tie
    return best
