"""Who may found a community, join its core or be in its periphery.

The label constraint is from section 3 of the COTILES paper, which gives no formula for `alpha`. The
formulas for `alpha` are ours, as are the guards of the preset `robust`.
"""

import math
from typing import NamedTuple

from cotiles.compute.compiled import leaf, wide
from cotiles.engine.online.bags import EMPTY, block, get, overlap, size
from cotiles.engine.online.cores import Cores
from cotiles.engine.online.graph import SlotGraph

GUARD = 0.35
"""Under `robust`, the least suitability with which an actor joins a core."""
MOST_CORES_TO_FOUND = 16
"""Under `robust`, an actor in this many cores founds no more.

Without the limit, each triangle at a hub would be a community with all its contacts around it.
"""
_SMALL_CORE = 8


class Rules(NamedTuple):
    """The model's settings in a form that kernels can read. `ttl` is in microseconds."""

    ttl: int
    robust: bool
    alpha: float
    min_shared_labels: int


@leaf
def meets_label_constraint(
    graph: SlotGraph, cores: Cores, rules: Rules, edge: int, community: int
) -> bool:
    """Return whether the edge carries enough of the community's labels.

        shared >= min_shared_labels  and  shared >= (1 - 2 alpha) * (the edge's labels)

    The test is waived if `alpha` is 1, if the community has no labels, or if the edge has an
    interaction without any.
    """
    if rules.alpha == 1 or graph.edges[edge].unlabelled or size(cores.labels, community) == 0:
        return True
    shared = overlap(graph.edge_labels, edge, cores.labels, community)[0]
    share = (1 - 2 * rules.alpha) * size(graph.edge_labels, edge)
    return shared >= rules.min_shared_labels and shared >= share


@leaf
def may_join(
    graph: SlotGraph, cores: Cores, rules: Rules, actor: int, edges: tuple[int, int], community: int
) -> bool:
    """Return whether an actor joins the core in which its two `edges` close a triangle.

    One of the edges must meet the label constraint. If `alpha` is above 0.5, a `_link` of more than
    `2 - 2 alpha` will do instead. Under `robust` the actor must also pass the guard.
    """
    if not (
        meets_label_constraint(graph, cores, rules, edges[0], community)
        or meets_label_constraint(graph, cores, rules, edges[1], community)
        or (rules.alpha > 0.5 and _link(graph, cores, actor, community)[1] > 2 - 2 * rules.alpha)
    ):
        return False
    return not rules.robust or _passes_guard(graph, cores, rules, actor, community)


@leaf
def may_found(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    corners: tuple[int, int, int],
    edges: tuple[int, int, int],
) -> bool:
    """Return whether a triangle founds a community, for which its edges must share a label.

    An edge that has an interaction without labels matches any label.
    """
    if rules.robust and not _free_to_found(graph, cores, corners):
        return False
    fewest = 0
    for edge in edges:
        if not graph.edges[edge].unlabelled and (
            not fewest or size(graph.edge_labels, edge) < size(graph.edge_labels, fewest)
        ):
            fewest = edge
    if not fewest or rules.alpha == 1:
        return True
    for cell in block(graph.edge_labels, fewest):
        if cell.key != EMPTY:
            carriers = 0
            for edge in edges:
                if graph.edges[edge].unlabelled or get(graph.edge_labels, edge, wide(cell.key)):
                    carriers += 1
            if carriers == 3:
                return True
    return False


@leaf
def _link(graph: SlotGraph, cores: Cores, actor: int, community: int) -> tuple[int, float]:
    """Return the actor's number of neighbours in the core, and its link to the core.

    link = neighbours in the core / min(the actor's degree, the core's size)
    """
    inside = overlap(graph.neighbours, actor, cores.actors, community)[0]
    return inside, inside / min(size(graph.neighbours, actor), size(cores.actors, community))


@leaf
def _passes_guard(graph: SlotGraph, cores: Cores, rules: Rules, actor: int, community: int) -> bool:
    """Return whether the actor suits the core, and is not held much better by another.

        suitability = alpha * link + (1 - alpha) * cosine of their label bags

    If either bag is empty, the suitability is the link alone.
    """
    inside, suitability = _link(graph, cores, actor, community)
    squares = float(graph.actors[actor].squares) * cores.communities[community].squares
    if squares:
        fit = overlap(graph.actor_labels, actor, cores.labels, community)[1] / math.sqrt(squares)
        suitability = rules.alpha * suitability + (1 - rules.alpha) * fit
    return suitability >= GUARD and (
        size(cores.topics, community) > 0
        or not _outdone(graph, cores, actor, inside, size(cores.actors, community))
    )


@leaf
def _free_to_found(graph: SlotGraph, cores: Cores, corners: tuple[int, int, int]) -> bool:
    """A chance triangle between settled members of different communities founds nothing."""
    settled = 0
    for actor in corners:
        if size(cores.of_actor, actor) >= MOST_CORES_TO_FOUND:
            return False
        settled += size(cores.of_actor, actor) > 0
    for actor in corners:
        if settled > 1 and _outdone(graph, cores, actor, wide(2), wide(3)):
            return False
    return True


@leaf
def _outdone(graph: SlotGraph, cores: Cores, actor: int, inside: int, core_size: int) -> bool:
    """Return whether one of the actor's cores holds it much better than a new core would.

    The actor has `inside` neighbours in the new core. A present core does much better if it has
    over twice as many. If neither core is small, it is enough that it has the greater `neighbours /
    sqrt(size)`. Without this the largest core snowballs between consolidations.
    """
    for cell in block(cores.of_actor, actor):
        own = wide(cell.key)
        if own != EMPTY:
            held, own_size = (
                overlap(graph.neighbours, actor, cores.actors, own)[0],
                size(cores.actors, own),
            )
            if held > 2 * inside or (
                min(own_size, core_size) >= _SMALL_CORE
                and held * held * core_size > inside * inside * own_size
            ):
                return True
    return False
