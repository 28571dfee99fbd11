"""The communities' cores and label bags. A community is a slot, and slots are in order of id.

A core actor is in a triangle with two others of that core (section 3 of the COTILES paper).

A community's labels are those on the live edges inside its core. This departs from Definition 2 of
the paper, which also counts the edges that admit the periphery. Those edges are admitted by the
labels themselves, so counting them would make the labels depend on the order of past arrivals, and
not on the live graph and the cores alone.
"""

from typing import TYPE_CHECKING

import numpy as np
from numba import types
from numba.experimental import structref
from numpy.typing import NDArray

from cotiles.compute.compiled import inner, leaf, wide
from cotiles.compute.uncompiled import define_struct
from cotiles.engine.online.bags import (
    EMPTY,
    Bags,
    add,
    block,
    common,
    copy_bags,
    get,
    grown,
    look_up,
    new_bags,
    overlap,
    reserve,
    size,
    smaller_first,
)
from cotiles.engine.online.graph import CORES_CHANGED, SlotGraph

_COMMUNITY = np.dtype(
    [("id", np.int64), ("born", np.int64), ("ended", np.int64), ("squares", np.int64)]
)


@structref.register
class _CoresType(types.StructRef):
    pass


class Cores(structref.StructRefProxy):
    """Who is in which core, and which labels each community has."""

    if TYPE_CHECKING:
        communities: NDArray
        slots: int
        next_id: int
        consolidated: int
        """The slots below this came from consolidation; the rest were founded since."""
        of_actor: Bags
        """For each actor, the communities whose core it is in."""
        actors: Bags
        """For each community, the actors of its core."""
        labels: Bags
        """For each community, how many live interactions inside its core carry each label."""
        topics: Bags
        """For each community that was divided off by topic, the labels of that topic."""


define_struct(
    Cores,
    _CoresType,
    ["communities", "slots", "next_id", "consolidated", "of_actor", "actors", "labels", "topics"],
)


@inner
def new_cores(next_id: int) -> Cores:
    """Return cores with no community yet. The first to be founded will get `next_id`."""
    return Cores(
        np.zeros(0, _COMMUNITY), wide(0), next_id, wide(0),
        new_bags(), new_bags(), new_bags(), new_bags(),
    )  # fmt: skip


@inner
def copy_cores(c: Cores) -> Cores:
    """Return a copy that shares no memory with the original."""
    return Cores(
        c.communities.copy(), c.slots, c.next_id, c.consolidated,
        copy_bags(c.of_actor), copy_bags(c.actors), copy_bags(c.labels), copy_bags(c.topics),
    )  # fmt: skip


@inner
def open_community(cores: Cores, community_id: int, born: int) -> int:
    """Add a community with an empty core, and return its slot."""
    community = cores.slots
    cores.slots += 1
    cores.communities = grown(cores.communities, cores.slots)
    reserve(cores.actors, cores.slots)
    reserve(cores.labels, cores.slots)
    reserve(cores.topics, cores.slots)
    cores.communities[community].id, cores.communities[community].born = community_id, born
    return community


@inner
def shared_cores(cores: Cores, u: int, v: int) -> NDArray[np.int64]:
    """Return the communities whose core holds both actors."""
    return common(cores.of_actor, u, cores.of_actor, v)


@leaf
def is_core(cores: Cores, actor: int, community: int) -> bool:
    """Return whether the actor is in the community's core."""
    return get(cores.of_actor, actor, community) != 0


@leaf
def on_topic(graph: SlotGraph, cores: Cores, edge: int, community: int) -> bool:
    """Return whether a live edge can count as inside the community.

    It can if it carries a label of the community's topic or an interaction with no labels, or if
    the community has no topic.
    """
    if size(cores.topics, community) == 0 or graph.edges[edge].unlabelled:
        return True
    return overlap(graph.edge_labels, edge, cores.topics, community)[0] > 0


@leaf
def count_label(cores: Cores, community: int, label: int, amount: int) -> None:
    """Add to the community's count of a label, unless the label is outside its topic.

    The sum of the squared counts is kept up to date, so that a cosine needs no pass over the bag.
    """
    if size(cores.topics, community) == 0 or get(cores.topics, community, label):
        total = add(cores.labels, community, label, amount)
        cores.communities[community].squares += amount * (2 * total - amount)


@leaf
def set_core(graph: SlotGraph, cores: Cores, actor: int, community: int, sign: int) -> None:
    """Let an actor join (1) or leave (-1) a core, with the labels of its edges into it."""
    if size(graph.actor_labels, actor):
        near = block(graph.neighbours, actor)
        fewer, more = smaller_first(near, block(cores.actors, community))
        for other in fewer:
            if other.key != EMPTY and look_up(more, wide(other.key)):
                for cell in block(graph.edge_labels, look_up(near, wide(other.key))):
                    if cell.key != EMPTY:
                        count_label(cores, community, wide(cell.key), sign * cell.value)
    add(cores.of_actor, actor, community, sign)
    add(cores.actors, community, actor, sign)
    graph.actors[actor].changed |= CORES_CHANGED


@leaf
def has_triangle(graph: SlotGraph, cores: Cores, actor: int, community: int) -> bool:
    """Return whether the actor is in a triangle of on-topic edges with two actors of the core."""
    core, near = block(cores.actors, community), block(graph.neighbours, actor)
    candidates = core if len(core) < len(near) else near
    for second in candidates:
        corner = wide(second.key)
        if corner == EMPTY or not (look_up(core, corner) and look_up(near, corner)):
            continue
        if not on_topic(graph, cores, look_up(near, corner), community):
            continue
        beyond = block(graph.neighbours, corner)
        for third in beyond if len(beyond) < len(candidates) else candidates:
            last = wide(third.key)
            if (
                last != EMPTY
                and look_up(near, last)
                and look_up(beyond, last)
                and look_up(core, last)
                and on_topic(graph, cores, look_up(near, last), community)
                and on_topic(graph, cores, look_up(beyond, last), community)
            ):
                return True
    return False
