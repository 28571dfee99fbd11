"""The colours and the marks that all figures share."""

import html
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cotiles.explorer.records import Actor
from cotiles.explorer.scene import Scene
from cotiles.explorer.wording import shortened

Figure: TypeAlias = dict[str, Any]
Trace: TypeAlias = dict[str, Any]
"""Its `meta`, or for each point its `customdata`, is the link that a click follows."""

INK = "#1c2430"
MUTED = "#5b6675"
GRID = "#e8ebef"
OUTLIER = "#9c1146"

_FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif"
_HALO = ", ".join(["0 0 3px white"] * 4)
_RING = np.linspace(0, 2 * np.pi, 65)


def mixed(colour: str, other: str, share: float) -> str:
    """The colour, with this share of the other stirred in."""
    own, added = (np.array(list(bytes.fromhex(code[1:]))) for code in (colour, other))
    return "#" + bytes(np.rint(own + share * (added - own)).astype(np.uint8)).hex()


def tint(colour: str, share: float = 0.7) -> str:
    return mixed(colour, "#ffffff", share)


def shade(colour: str) -> str:
    return mixed(colour, INK, 0.4)


def text(value: object, length: int = 60) -> str:
    """Plotly reads tags and entities in any text, so a user's must pass through here."""
    return html.escape(shortened(value, length), quote=False)


def figure(traces: Sequence[Trace], **layout: Any) -> Figure:
    shared = {
        "template": {},
        "font": {"family": _FONT, "size": 12, "color": INK},
        "margin": dict.fromkeys("lrtb", 4),
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": INK, "bordercolor": INK, "font": {"color": "white"}},
        "dragmode": False,
    }
    return {"data": [{"type": "scatter", **trace} for trace in traces], "layout": shared | layout}


def plane(traces: Sequence[Trace], labels: Sequence[dict], corners: ArrayLike) -> Figure:
    """A map, which holds these points. Where labels collide, the page keeps the earlier one."""
    low, high = np.min(corners, axis=0).tolist(), np.max(corners, axis=0).tolist()
    return figure(
        traces,
        xaxis={"visible": False, "range": [low[0], high[0]]},
        yaxis={"visible": False, "range": [low[1], high[1]], "scaleanchor": "x"},
        annotations=list(labels),
        dragmode="pan",
    )


def coordinates(points: ArrayLike) -> dict[str, list]:
    x, y = np.round(np.reshape(points, (-1, 2)), 3).T.tolist()
    return {"x": x, "y": y}


def area(points: ArrayLike, fill: str, edge: str = "", hint: str = "", link: str = "") -> Trace:
    return {
        **coordinates(points),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": fill,
        "line": {"color": edge or fill, "width": 1 if edge else 0},
        "hoveron": "fills",
        "hoverinfo": "text" if hint else "skip",
        "text": hint,
        "meta": link,
    }


def ring(centre: ArrayLike, radius: float) -> np.ndarray:
    return np.add(centre, radius * np.column_stack([np.cos(_RING), np.sin(_RING)]))


def lines(segments: Sequence[tuple[ArrayLike, ArrayLike]], colour: str, width: float) -> Trace:
    ends = [coordinates(np.array(segment)) for segment in segments]
    return {
        **{axis: [value for end in ends for value in (*end[axis], None)] for axis in "xy"},
        "mode": "lines",
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
    }


def label(point: ArrayLike, words: str, colour: str = INK, size: int = 12, **place: Any) -> dict:
    """`words` are in Plotly's markup already."""
    x, y = np.asarray(point).round(3).tolist()
    font = {"color": colour, "size": size}
    return {"x": x, "y": y, "text": words, "showarrow": False, "font": font, **place}


def actor_label(point: ArrayLike, actor: Actor, colour: str = INK) -> dict:
    named = label(point, text(actor.shown_name, 20), colour, 11, yanchor="bottom", yshift=5)
    return named | {"font": named["font"] | {"shadow": _HALO}}


def actor_marks(points: ArrayLike, actors: Sequence[Actor], scene: Scene, **marker: Any) -> Trace:
    return {
        **coordinates(points),
        "mode": "markers",
        "marker": marker,
        "hoverinfo": "text",
        "hovertext": list(map(_actor_hint, actors)),
        "customdata": [scene.actor_link(actor.id) for actor in actors],
    }


def outlier_marks(points: ArrayLike, actors: Sequence[Actor], scene: Scene) -> Trace:
    edge = {"color": "white", "width": 1.5}
    return actor_marks(points, actors, scene, symbol="diamond", size=12, color=OUTLIER, line=edge)


def _actor_hint(actor: Actor) -> str:
    home = actor.community_name or f"community {actor.community_id}"
    where = text(home, 44) if actor.community_id else "in no community"
    score = actor.attention_score
    rank = "not scored yet" if score is None else f"attention {score:.2f}"
    return f"<b>{text(actor.shown_name, 44)}</b><br>{where}<br>{rank}"
