"""One community's actors: the core in the middle, the periphery around it."""

from collections import Counter, defaultdict

import numpy as np

from cotiles.engine.online.strength import tie_strength
from cotiles.explorer.figures import placement, style
from cotiles.explorer.records import Actor, CommunityView, Edge
from cotiles.explorer.scene import Scene
from cotiles.stream.interactions import ActorId

_CORE_RADIUS = 1.1
_ORBIT = 1.32
_OUTER_RADIUS = 1.52
_ORBIT_SPOTS = 66
_EDGES_EACH = 2
_NAMED = 16
_STRETCH = np.array([1.55, 1])
"""Everything is placed in circles, and drawn as wide as a screen."""


def members_map(view: CommunityView, scene: Scene) -> style.Figure:
    id, colour = view.community.id, scene.colour_of(view.community.id)
    contacts = Counter(end for edge in view.edges for end in (edge.source, edge.target))
    members = sorted(view.members, key=lambda actor: -contacts[actor.id])
    core = [actor.id for actor in members if id in actor.core_community_ids]
    at = _place_core(core, view.edges)
    at |= _place_periphery([a.id for a in members if a.id not in at], at, view.edges)
    at = {actor: point * _STRETCH for actor, point in at.items()}
    outliers = [actor for actor in members if actor.id in view.queue]
    others = [actor for actor in members if actor.id not in view.queue]
    most = max(contacts.values(), default=1)
    backbone = [(at[edge.source], at[edge.target]) for edge in _backbone(view.edges, set(core))]
    inner, outer = (
        style.ring((0, 0), radius) * _STRETCH for radius in (_CORE_RADIUS, _OUTER_RADIUS)
    )
    traces = [
        style.area(outer, style.tint(colour, 0.88)),
        style.area(inner, style.tint(colour, 0.66)),
        style.lines(backbone, "rgba(28, 36, 48, 0.14)", 1),
        _marks(others, at, id, [6 + 13 * (contacts[a.id] / most) ** 0.5 for a in others], scene),
        style.outlier_marks([at[actor.id] for actor in outliers], outliers, scene),
    ]
    labels = [
        *(style.actor_label(at[actor.id], actor, style.OUTLIER) for actor in outliers),
        *(style.actor_label(at[actor.id], actor) for actor in others[:_NAMED]),
    ]
    return style.plane(traces, labels, 1.03 * outer)


def _place_core(core: list[ActorId], edges: list[Edge]) -> dict:
    place = {actor: place for place, actor in enumerate(core)}
    ties = [
        (place[edge.source], place[edge.target], tie_strength(float(edge.interactions)))
        for edge in edges
        if edge.source in place and edge.target in place
    ]
    spots = placement.assign_spots(
        placement.spring(len(core), ties), placement.sunflower(len(core))
    )
    return dict(zip(core, spots, strict=True))


def _place_periphery(periphery: list[ActorId], core_at: dict, edges: list[Edge]) -> dict:
    """Each on the side of its contacts in the core."""
    wishes = {actor: np.zeros(2) for actor in periphery}
    for edge in edges:
        for actor, contact in ((edge.source, edge.target), (edge.target, edge.source)):
            if actor in wishes and contact in core_at:
                wishes[actor] += core_at[contact] * edge.interactions
    towards = np.reshape(list(wishes.values()), (-1, 2))
    towards /= np.linalg.norm(towards, axis=1, keepdims=True) + 1e-9
    count = min(max(2 * len(periphery), 12), max(len(periphery), _ORBIT_SPOTS))
    orbit = _ORBIT * placement.directions(np.arange(count) * 2 * np.pi / count)
    return dict(zip(periphery, placement.assign_spots(towards, orbit), strict=True))


def _backbone(edges: list[Edge], core: set[ActorId]) -> list[Edge]:
    """Each actor's strongest edges into the core. All would be a hairball."""
    strongest: dict[ActorId, list[Edge]] = defaultdict(list)
    for edge in sorted(edges, key=lambda edge: -edge.interactions):
        for actor, contact in ((edge.source, edge.target), (edge.target, edge.source)):
            if contact in core and len(strongest[actor]) < (_EDGES_EACH if actor in core else 1):
                strongest[actor].append(edge)
    return list(dict.fromkeys(edge for kept in strongest.values() for edge in kept))


def _marks(
    actors: list[Actor], at: dict, community: int, sizes: list[float], scene: Scene
) -> style.Trace:
    colours = [scene.colour_of(actor.community_id) for actor in actors]
    return style.actor_marks(
        [at[actor.id] for actor in actors],
        actors,
        scene,
        size=[round(size, 1) for size in sizes],
        color=colours,
        opacity=1,
        line={"color": list(map(style.shade, colours)), "width": 1},
        symbol=["circle" if actor.community_id == community else "square" for actor in actors],
    )
