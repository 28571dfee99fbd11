"""The map: a disc for each community, with its core inside, its overlaps and the outliers."""

import textwrap
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.display.words import counted
from cotiles.explorer.figures import placement, style
from cotiles.explorer.records import MARKED_OUTLIERS, Actor, Community, Overlap, Overview
from cotiles.explorer.scene import GREY, Scene
from cotiles.scores.strength import BY_CHANCE

_SMALLEST = 0.14
_ROOM = 0.55
"""The least radius that is kept free for a name. The largest disc has a radius of 1."""
_HOLDS_A_NAME = 0.42
_MARGIN = 0.2
_CROWD = 16
_RIM_SPOTS = MARKED_OUTLIERS


class Disc(NamedTuple):
    centre: NDArray[np.float64]
    radius: float


def communities_map(overview: Overview, scene: Scene) -> style.Figure:
    communities = overview.communities.items
    overlaps = _strongest(overview)
    discs = _place(overview, overlaps)
    if not discs:
        return style.plane([], [], [(0, 0), (1, 1)])
    marked, points = _place_outliers(overview.queue, discs)
    traces = [
        *_overlap_lines(overlaps, discs),
        *(trace for c in communities for trace in _community_discs(c, discs[c.id], scene)),
    ]
    labels = [_name(c, discs[c.id], _detail(overview)) for c in communities]
    if None in discs:
        loners = overview.totals.actors - overview.totals.members
        traces.append(style.area(style.ring(*discs[None]), "#f6f7f9", GREY))
        words = f"<b>no community</b><br>{counted(loners, 'actor')}"
        labels.append(style.label(discs[None].centre, words, style.MUTED))
    traces.append(style.outlier_marks(points, marked, scene))
    labels += [style.actor_label(*mark, style.OUTLIER) for mark in zip(points, marked, strict=True)]
    reach = [(disc.centre, max(disc.radius, _ROOM) + _MARGIN) for disc in discs.values()]
    return style.plane(traces, labels, [at + side * far for at, far in reach for side in (-1, 1)])


def _detail(overview: Overview) -> int:
    """How many overlaps each community gets, and how many rows under its name's first."""
    return 1 if len(overview.communities.items) > _CROWD else 2


def _strongest(overview: Overview) -> dict[Overlap, float]:
    """Each community's closest overlaps, with their Jaccard index. All would be a hairball."""
    size = {community.id: community.size for community in overview.communities.items}
    closeness = {
        o: o.shared / max(size[o.community] + size[o.other] - o.shared, o.shared)
        for o in overview.overlaps
    }
    closest: dict[int, list[Overlap]] = defaultdict(list)
    for overlap in sorted(closeness, key=lambda overlap: -closeness[overlap]):
        closest[overlap.community].append(overlap)
        closest[overlap.other].append(overlap)
    return {o: closeness[o] for near in closest.values() for o in near[: _detail(overview)]}


def _place(overview: Overview, overlaps: dict[Overlap, float]) -> dict[int | None, Disc]:
    """Areas follow sizes. The disc of no community, under None, is a sign and has no scale."""
    largest = max((community.size for community in overview.communities.items), default=1)
    radii: dict[int | None, float] = {
        community.id: max(np.sqrt(community.size / max(largest, 1)), _SMALLEST)
        for community in overview.communities.items
    }
    if overview.totals.actors > overview.totals.members:
        radii[None] = _ROOM + _MARGIN
    if not radii:
        return {}
    place = {id: place for place, id in enumerate(radii)}
    ties = [(place[o.community], place[o.other], weight) for o, weight in overlaps.items()]
    centres = placement.pack(np.maximum(list(radii.values()), _ROOM) + _MARGIN, ties)
    return {id: Disc(centres[place[id]], radius) for id, radius in radii.items()}


def _overlap_lines(overlaps: dict[Overlap, float], discs: dict) -> list[style.Trace]:
    most = max((overlap.shared for overlap in overlaps), default=1)
    by_width = defaultdict(list)
    for overlap in overlaps:
        ends = discs[overlap.community].centre, discs[overlap.other].centre
        by_width[1 + round(9 * overlap.shared / most)].append(ends)
    return [style.lines(segments, GREY, width) for width, segments in by_width.items()]


def _community_discs(community: Community, disc: Disc, scene: Scene) -> list[style.Trace]:
    colour = scene.colour_of(community.id)
    hint = (
        f"<b>{style.text(community.name)}</b><br>community {community.id}<br>"
        f"{counted(community.size, 'member')}, {community.core_size:,} in the core"
    )
    if community.strength is not None:
        hint += f"<br>strength {community.strength:.2f}, {community.strength_level}"
    core = disc.radius * np.sqrt(community.core_size / max(community.size, 1))
    link = scene.community_link(community.id)
    whole = style.area(style.ring(*disc), style.tint(colour), colour, hint, link)
    if community.strength_level == BY_CHANCE:
        whole["line"] |= {"dash": "dash", "width": 2}
        return [whole, style.area(style.ring(disc.centre, core), style.tint(colour), colour)]
    return [whole, style.area(style.ring(disc.centre, core), colour)]


def _name(community: Community, disc: Disc, detail: int) -> dict:
    """Inside the disc, or if that is too small, the name's first part above it."""
    first, *rest = community.name.replace(" (around ", ", (around ").split(", ")
    title = f"<b>{style.text(first, 20)}</b>"
    if disc.radius < _HOLDS_A_NAME:
        return style.label(
            disc.centre, title, size=11, yanchor="bottom", yshift=26 * disc.radius + 3
        )
    rows = textwrap.wrap(", ".join(rest), 14, break_long_words=False, break_on_hyphens=False)
    below = [style.text(row.rstrip(","), 20) for row in rows[:detail]]
    return style.label(disc.centre, "<br>".join([title, *below]))


def _place_outliers(actors: list[Actor], discs: dict) -> tuple[list[Actor], placement.Points]:
    """Each on the rim of its primary community, on the side of its other ones."""
    rim = placement.directions((np.arange(_RIM_SPOTS) + 0.5) * 2 * np.pi / _RIM_SPOTS)
    marked, points = [], []
    for id, (centre, radius) in discs.items():
        here = [actor for actor in actors if actor.community_id == id]
        if here:
            wishes = np.array([_leaning(actor, discs, centre) for actor in here])
            marked += here
            points += list(
                centre + max(radius, _HOLDS_A_NAME) * placement.assign_spots(wishes, rim)
            )
    return marked, np.reshape(points, (-1, 2))


def _leaning(actor: Actor, discs: dict, centre: NDArray) -> NDArray:
    others = [discs[id].centre - centre for id in actor.community_ids if id in discs]
    direction = np.sum([(0, 0.01), *others], axis=0)
    return direction / np.linalg.norm(direction)
