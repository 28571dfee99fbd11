"""Who may found, join or border on a community."""

import math
from typing import NamedTuple

from cotiles.compute.compiled import leaf, wide
from cotiles.engine.online.bags import EMPTY, block, get, overlap, size
from cotiles.engine.online.cores import Cores
from cotiles.engine.online.graph import Graph

GUARD = 0.35
MOST_CORES_TO_FOUND = 16
"""Under `robust`. Else each triangle at a hub is a community with all its contacts around it."""
_SMALL_CORE = 8


class Rules(NamedTuple):
    ttl: int
    robust: bool
    alpha: float
    min_shared_labels: int


@leaf
def meets_label_constraint(
    graph: Graph, cores: Cores, rules: Rules, edge: int, community: int
) -> bool:
    """Whether the edge carries enough of the community's labels.

    What has no label matches any. `alpha` 1 waives the test; below 0.5, a share `1 - 2 alpha` of
    the edge's labels must be the community's.
    """
    if rules.alpha == 1 or graph.edges[edge].unlabelled or size(cores.labels, community) == 0:
        return True
    shared = overlap(graph.edge_labels, edge, cores.labels, community)[0]
    share = (1 - 2 * rules.alpha) * size(graph.edge_labels, edge)
    return shared >= rules.min_shared_labels and shared >= share


@leaf
def may_join(
    graph: Graph, cores: Cores, rules: Rules, actor: int, edges: tuple[int, int], community: int
) -> bool:
    """Whether an actor joins the core in which its two `edges` close a triangle.

    Above `alpha` 0.5, a link over `2 - 2 alpha` stands in for the label constraint.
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
    graph: Graph,
    cores: Cores,
    rules: Rules,
    corners: tuple[int, int, int],
    edges: tuple[int, int, int],
) -> bool:
    """Whether a triangle founds a community: its edges must share a label."""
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
def _link(graph: Graph, cores: Cores, actor: int, community: int) -> tuple[int, float]:
    """The actor's neighbours in the core, and their share of the most that it could have there."""
    inside = overlap(graph.neighbours, actor, cores.actors, community)[0]
    return inside, inside / min(size(graph.neighbours, actor), size(cores.actors, community))


@leaf
def _passes_guard(graph: Graph, cores: Cores, rules: Rules, actor: int, community: int) -> bool:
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
def _free_to_found(graph: Graph, cores: Cores, corners: tuple[int, int, int]) -> bool:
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
def _outdone(graph: Graph, cores: Cores, actor: int, inside: int, core_size: int) -> bool:
    """Whether an actor is held much better by a core of its own than by `inside` neighbours.

    That is, by twice as many; or, between cores that are not small, by more for the root of the
    core's size. Without this the largest core snowballs between consolidations.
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
