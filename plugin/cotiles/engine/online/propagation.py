"""Arrivals, expiry and core propagation: Algorithm 1 of the COTILES paper.

When an edge is new or gains a label, each triangle that it closes is examined. If two corners share
a core, the third may join it. Otherwise the triangle may found a community. An actor leaves a core
when its last triangle there expires.

Lines 12 to 15 of Algorithm 1 skip an edge with no end in a core, so no first community could ever
form. We follow the paper's prose instead, in which a new triangle founds one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import AHEAD, inner, leaf, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.online.bags import (
    EMPTY,
    block,
    common,
    in_two,
    keys_of,
    look_up,
    overlap,
    reserve,
    size,
    smaller_first,
)
from cotiles.engine.online.cores import (
    Cores,
    count_label,
    has_triangle,
    is_core,
    on_topic,
    open_community,
    set_core,
    shared_cores,
)
from cotiles.engine.online.graph import (
    SlotGraph,
    attach,
    detach,
    edge_between,
    enqueue,
    fetch_actor,
    fetch_cells,
    fetch_expiring,
    labels_of,
    make_room,
)
from cotiles.engine.online.rules import Rules, may_found, may_join

FEWEST_FRESH_EDGES = 100
FRESH_SHARE = 2
"""Under `robust`, consolidation is due once this many edges, and 1 in this many, are new."""


class Rows(NamedTuple):
    """Interactions in their canonical order, with actors and labels as slots."""

    source: NDArray[np.int32]
    target: NDArray[np.int32]
    time: NDArray[np.int64]
    label_start: NDArray[np.int64]
    labels: NDArray[np.int32]
    removal: NDArray[np.bool_]


@deferred
def run(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    rows: Rows,
    actors: int,
    fresh: int,
    until: int,
) -> tuple[int, int, bool]:
    """Apply the rows, then expiry up to `until`; or stop early, when consolidation falls due.

    `fresh` counts the edges that are new since the last consolidation. Returns the rows applied,
    `fresh`, and whether consolidation is due.
    """
    make_room(graph, actors, len(rows.time), len(rows.labels))
    reserve(cores.of_actor, actors)
    first, news = wide(0), np.empty(len(rows.time), np.int64)
    while first < len(rows.time):
        end = first + 1
        while end < len(rows.time) and rows.time[end] == rows.time[first]:
            end += 1
        fresh += _apply_instant(graph, cores, rules, rows, first, end, news)
        first = end
        if rules.robust and fresh >= FEWEST_FRESH_EDGES and fresh * FRESH_SHARE >= graph.live_edges:
            return first, fresh, True
    _expire(graph, cores, rules.ttl, until)
    return first, fresh, False


@leaf
def fetch_arriving(graph: SlotGraph, rows: Rows, row: int) -> None:
    """Start loading what the rows a little after this one will need."""
    soon, later = row + AHEAD, row + 2 * AHEAD
    if later < len(rows.time) and not (rows.removal[soon] or rows.removal[later]):
        fetch_actor(graph, wide(rows.source[later]))
        fetch_actor(graph, wide(rows.target[later]))
        labels = rows.labels[rows.label_start[soon] : rows.label_start[soon + 1]]
        fetch_cells(graph, wide(rows.source[soon]), wide(rows.target[soon]), labels)


@leaf
def _apply_instant(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    rows: Rows,
    first: int,
    end: int,
    news: NDArray,
) -> int:
    """Apply the rows from `first` to `end`, which share one time, and return the new edges' count.

    Triangles are examined only after all the instant's arrivals and expiries. An edge that is
    renewed just as it expires thus never breaks, and one that expires just as another arrives
    closes no triangle with it. `news` is scratch space for the edges to examine.
    """
    now = rows.time[first]
    _expire(graph, cores, rules.ttl, now - 1)
    edges_before, count = graph.live_edges, 0
    for row in range(first, end):
        fetch_arriving(graph, rows, row)
        u, v = wide(rows.source[row]), wide(rows.target[row])
        if u != v and not rows.removal[row]:
            at = enqueue(graph, now, rows.labels[rows.label_start[row] : rows.label_start[row + 1]])
            if attach(graph, at, u, v) and not (count and news[count - 1] == graph.queue[at].edge):
                news[count] = graph.queue[at].edge
                count += 1
            _count_in_cores(graph, cores, at, wide(1))
    fresh = graph.live_edges - edges_before
    _expire(graph, cores, rules.ttl, now)
    for row in range(first, end):
        if rows.removal[row]:
            _remove(graph, cores, rows, row)
    for edge in news[:count]:
        if graph.edges[edge].live:
            _propagate(graph, cores, rules, edge, now)
    return fresh


@leaf
def _count_in_cores(graph: SlotGraph, cores: Cores, at: int, sign: int) -> None:
    """Count an interaction's labels into (1) or out of (-1) each core that holds both its ends."""
    if graph.queue[at].label_count:
        edge = graph.edges[graph.queue[at].edge]
        of_u, of_v = block(cores.of_actor, wide(edge.u)), block(cores.of_actor, wide(edge.v))
        fewer, more = smaller_first(of_u, of_v)
        for cell in fewer:
            if cell.key != EMPTY and look_up(more, wide(cell.key)):
                for label in labels_of(graph, at):
                    count_label(cores, wide(cell.key), wide(label), sign)


@inner
def _propagate(graph: SlotGraph, cores: Cores, rules: Rules, edge: int, now: int) -> None:
    """Look at the edge's triangles, in the order in which their other two edges were last used."""
    u, v = wide(graph.edges[edge].u), wide(graph.edges[edge].v)
    thirds = common(graph.neighbours, u, graph.neighbours, v)
    if len(thirds) == 0 or _all_inside(cores, u, v, thirds):
        return
    near_u, near_v = block(graph.neighbours, u), block(graph.neighbours, v)
    keys = np.empty(len(thirds), np.int64)
    for at in range(len(thirds)):
        w = wide(thirds[at])
        uw, vw = graph.edges[look_up(near_u, w)], graph.edges[look_up(near_v, w)]
        # One integer holds both the place in the queue, to sort by, and the third corner.
        keys[at] = wide(max(uw.last, vw.last)) << 32 | w
    if len(keys) > 1:
        keys.sort()
    for key in keys:
        w = wide(key & 0xFFFFFFFF)
        uw, vw = look_up(near_u, w), look_up(near_v, w)
        corners, edges = (u, v, w), (vw, uw, edge)
        if not _spread(graph, cores, rules, corners, edges) and may_found(
            graph, cores, rules, corners, edges
        ):
            community = open_community(cores, cores.next_id, now)
            cores.next_id += 1
            for actor in corners:
                set_core(graph, cores, actor, community, wide(1))


@leaf
def _all_inside(cores: Cores, u: int, v: int, thirds: NDArray[np.int64]) -> bool:
    """Return whether the triangles all lie in the only core of `u` and `v`, so change nothing."""
    if size(cores.of_actor, u) != 1 or size(cores.of_actor, v) != 1:
        return False
    community = EMPTY
    for cell in block(cores.of_actor, u):
        community = max(community, wide(cell.key))
    core = block(cores.actors, community)
    if size(cores.topics, community) or not look_up(core, v):
        return False
    inside = 0
    while inside < len(thirds) and look_up(core, thirds[inside]):
        inside += 1
    return inside == len(thirds)


@inner
def _spread(
    graph: SlotGraph,
    cores: Cores,
    rules: Rules,
    corners: tuple[int, int, int],
    edges: tuple[int, int, int],
) -> bool:
    """Offer the third corner a place in each core that holds the other two, the oldest first.

    Each of `edges` is opposite the corner in the same position. Returns whether any core holds two
    corners, in which case the triangle founds nothing.
    """
    u, v, w = corners
    shared = in_two(block(cores.of_actor, u), block(cores.of_actor, v), block(cores.of_actor, w))
    if len(shared) > 1:
        shared.sort()
    offered = False
    for community in shared:
        if size(cores.actors, community) == 0:  # It has just merged into another.
            continue
        if size(cores.topics, community) and not (
            on_topic(graph, cores, edges[0], community)
            and on_topic(graph, cores, edges[1], community)
            and on_topic(graph, cores, edges[2], community)
        ):
            continue
        offered, core = True, block(cores.actors, community)
        for at in range(3):
            if not look_up(core, corners[at]):
                its_edges = (edges[(at + 1) % 3], edges[(at + 2) % 3])
                if may_join(graph, cores, rules, corners[at], its_edges, community):
                    set_core(graph, cores, corners[at], community, wide(1))
                    if rules.robust:
                        _merge_young(graph, cores, corners[at], community)
                break
    return offered


@inner
def _merge_young(graph: SlotGraph, cores: Cores, actor: int, joined: int) -> None:
    """A core founded since the last consolidation merges into one that comes to hold most of it.

    One team often founds two communities, and too small a graph would show both until it closes.
    """
    if size(cores.of_actor, actor) < 2 or size(cores.topics, joined):
        return
    own = keys_of(cores.of_actor, actor)
    own.sort()
    for other in own:
        if other == joined or size(cores.topics, other) or size(cores.actors, other) == 0:
            continue
        large, small = min(joined, other), max(joined, other)
        if size(cores.actors, small) > size(cores.actors, large):
            large, small = small, large
        if small < cores.consolidated:
            continue
        if 2 * overlap(cores.actors, small, cores.actors, large)[0] > size(cores.actors, small):
            for member in keys_of(cores.actors, small):
                set_core(graph, cores, member, small, wide(-1))
                if not is_core(cores, member, large):
                    set_core(graph, cores, member, large, wide(1))
            joined = large


@leaf
def _expire(graph: SlotGraph, cores: Cores, ttl: int, now: int) -> None:
    """End every interaction whose time to live has run out by `now`."""
    while graph.head < graph.tail and graph.queue[graph.head].time + ttl <= now:
        fetch_expiring(graph)
        if graph.queue[graph.head].edge:
            _end(graph, cores, graph.head, graph.queue[graph.head].time + ttl)
        graph.head += 1


@leaf
def _remove(graph: SlotGraph, cores: Cores, rows: Rows, row: int) -> None:
    """End the pair's oldest interaction with just the row's labels; without labels, all of them."""
    edge = edge_between(graph, wide(rows.source[row]), wide(rows.target[row]))
    labels = rows.labels[rows.label_start[row] : rows.label_start[row + 1]]
    at = wide(graph.edges[edge].first)
    for _ in range(graph.edges[edge].live):
        following = at + graph.queue[at].gap
        if len(labels) == 0 or _same(labels_of(graph, at), labels):
            _end(graph, cores, at, rows.time[row])
            if len(labels):
                return
        at = following


@leaf
def _same(ours: NDArray[np.int32], theirs: NDArray[np.int32]) -> bool:
    """Return whether two interactions have the same labels, which are in canonical order."""
    same = len(ours) == len(theirs)
    for at in range(len(ours)):
        same = same and ours[at] == theirs[at]
    return same


@leaf
def _end(graph: SlotGraph, cores: Cores, at: int, now: int) -> None:
    """End an interaction, and the core roles whose last triangle goes with it."""
    edge = wide(graph.queue[at].edge)
    u, v = wide(graph.edges[edge].u), wide(graph.edges[edge].v)
    _count_in_cores(graph, cores, at, wide(-1))
    if detach(graph, at) and size(cores.of_actor, u) and size(cores.of_actor, v):
        _break_triangles(graph, cores, edge, now)


@inner
def _break_triangles(graph: SlotGraph, cores: Cores, edge: int, now: int) -> None:
    """Put out of their cores the actors whose last triangle there needed this edge.

    Nothing cascades: an actor that leaves was in no triangle of the core, so it breaks none.
    """
    u, v = wide(graph.edges[edge].u), wide(graph.edges[edge].v)
    fewer, more = (u, v) if size(graph.neighbours, u) < size(graph.neighbours, v) else (v, u)
    for community in shared_cores(cores, u, v):
        if graph.edges[edge].live and on_topic(graph, cores, edge, community):
            continue
        near_more, broken = block(graph.neighbours, more), False
        for corner in common(graph.neighbours, fewer, cores.actors, community):
            if look_up(near_more, corner):
                broken = True
                _leave_without_triangle(graph, cores, corner, community)
        if broken:
            _leave_without_triangle(graph, cores, fewer, community)
            _leave_without_triangle(graph, cores, more, community)
        if size(cores.actors, community) == 0:
            cores.communities[community].ended = now


@leaf
def _leave_without_triangle(graph: SlotGraph, cores: Cores, actor: int, community: int) -> None:
    if not has_triangle(graph, cores, actor, community):
        set_core(graph, cores, actor, community, wide(-1))
