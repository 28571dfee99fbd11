"""Communities over time: a stream for each, and ribbons where actors cross between them."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from cotiles.display.words import counted
from cotiles.explorer import wording
from cotiles.explorer.figures import style
from cotiles.explorer.records import Change, Flow, Lane, Timeline
from cotiles.explorer.scene import GREY, Scene

Thickness = Callable[[int], float]

_LANE_PIXELS = 46
_AXIS_PIXELS = 44
_THICKEST = 0.56
_HOLDS_A_NUMBER = 0.2
_THINNEST = 0.06
"""As parts of a lane's height."""
_TIP = 0.45
"""How far a stream runs on before its first window and after its last."""
_STEPS = np.linspace(0, 1, 13)
_EASE = _STEPS**2 * (3 - 2 * _STEPS)


def timeline_figure(timeline: Timeline, scene: Scene) -> style.Figure:
    lanes, windows = timeline.lanes.items, timeline.windows
    row = {lane.community.id: row for row, lane in enumerate(lanes)}
    column = {window.index: column for column, window in enumerate(windows)}
    largest = max((max(lane.sizes) for lane in lanes), default=1)

    def thickness(actors: int) -> float:
        # Not in proportion: beside one giant, every other stream would be a hairline.
        return max(_THICKEST * (actors / largest) ** 0.5, _THINNEST)

    traces = [
        *_lineage(timeline, row),
        *(_ribbon(flow, column[flow.window], row, thickness, scene) for flow in timeline.flows),
        *(
            stream
            for lane in lanes
            for stream in _streams(lane, row[lane.community.id], thickness, scene)
        ),
        *(_sizes(lane, row[lane.community.id], thickness, scene) for lane in lanes),
        _change_marks(timeline, row),
    ]
    ticks = wording.ticks([window.at for window in windows])
    return style.figure(
        traces,
        height=_AXIS_PIXELS + _LANE_PIXELS * max(len(lanes), 1) + 12,
        margin={"l": 12, "r": 12, "t": _AXIS_PIXELS, "b": 4},
        annotations=[_name(lane, row[lane.community.id]) for lane in lanes],
        xaxis={
            "range": [-_TIP, len(windows) - 1 + _TIP],
            "tickvals": list(range(len(windows))),
            "ticktext": [*ticks[:-1], f"<b>{ticks[-1] if scene.at else 'latest'}</b>"],
            "tickangle": 0,
            "ticklabeloverflow": "allow",
            "side": "top",
            "gridcolor": style.GRID,
            "zeroline": False,
            "fixedrange": True,
        },
        yaxis={"range": [len(lanes) - 0.5, -0.75], "visible": False, "fixedrange": True},
    )


def _band(
    x: Sequence[float], middle: Sequence[float], thickness: Sequence[float]
) -> NDArray[np.float64]:
    """The outline of a band through these points, eased from each to the next."""
    along = np.concatenate([a + (b - a) * _STEPS for a, b in pairwise(x)])
    centre, width = (
        np.concatenate([a + (b - a) * _EASE for a, b in pairwise(values)])
        for values in (middle, thickness)
    )
    top, bottom = (np.column_stack([along, centre + side * width / 2]) for side in (-1, 1))
    return np.concatenate([top, bottom[::-1]])


def _streams(lane: Lane, row: int, thickness: Thickness, scene: Scene) -> list[style.Trace]:
    """One for each run of windows in which it was somebody's primary community."""
    community, last = lane.community, len(lane.sizes) - 1
    colour, streams = scene.colour_of(community.id), []
    hint = _hint(lane)
    for alive, run in groupby(range(last + 1), key=lambda column: lane.sizes[column] > 0):
        if alive:
            columns = list(run)
            widths = [thickness(lane.sizes[column]) for column in columns]
            # Cut square where the picture ends, and tapered where the community does.
            tips = widths[0] * (columns[0] == 0), widths[-1] * (columns[-1] == last)
            x = [columns[0] - _TIP, *columns, columns[-1] + _TIP]
            outline = _band(x, [row] * len(x), [tips[0], *widths, tips[1]])
            streams.append(
                style.area(outline, colour, "", hint, scene.community_link(community.id))
            )
    return streams


def _ribbon(flow: Flow, column: int, row: dict, thickness: Thickness, scene: Scene) -> style.Trace:
    width = thickness(flow.actors)
    outline = _band([column, column + 1], [row[flow.source], row[flow.target]], [width, width])
    hint = f"{counted(flow.actors, 'actor')} moved"
    return style.area(outline, scene.colour_of(flow.source), "", hint) | {"opacity": 0.5}


def _sizes(lane: Lane, row: int, thickness: Thickness, scene: Scene) -> style.Trace:
    """Written where the stream can hold them, and under the pointer everywhere."""
    columns = [column for column, size in enumerate(lane.sizes) if size]
    sizes = list(filter(None, lane.sizes))
    return {
        "x": columns,
        "y": [row] * len(columns),
        "mode": "text",
        "text": [f"{size:,}" if thickness(size) >= _HOLDS_A_NUMBER else " " for size in sizes],
        "textfont": {"size": 10},
        "hoverinfo": "text",
        "hovertext": [f"{_hint(lane)}<br>{counted(size, 'actor')}" for size in sizes],
        "meta": scene.community_link(lane.community.id),
    }


def _hint(lane: Lane) -> str:
    name, labels = lane.community.name, ", ".join(lane.community.shown_labels)
    return f"<b>{style.text(name)}</b>" + (f"<br>{style.text(labels)}" if labels else "")


def _name(lane: Lane, row: int) -> dict:
    """Above its stream, at the end that leaves the name room."""
    columns = [column for column, size in enumerate(lane.sizes) if size]
    is_late = 2 * columns[0] > len(lane.sizes) - 1
    x, anchor = (columns[-1] + _TIP, "right") if is_late else (columns[0] - _TIP, "left")
    words = f"<b>{style.text(lane.community.name, 44)}</b>"
    above = row - _THICKEST / 2 + 0.04
    return style.label((x, above), words, size=11, xanchor=anchor, yanchor="bottom")


def _lineage(timeline: Timeline, row: dict[int, int]) -> list[style.Trace]:
    """A thread for each merge and split, since one may move too few actors for a ribbon."""
    threads = []
    for change in timeline.changes:
        if change.community_id in row and change.other_id in row:
            x, onwards = _place(timeline, change), 0.5 if change.kind == "merge" else -0.5
            rows = [row[change.community_id], row[change.other_id]]
            threads.append(style.area(_band([x, x + onwards], rows, [0, 0]), GREY, GREY))
    return threads


def _place(timeline: Timeline, change: Change) -> float:
    """The middle of the window in which it happened."""
    return bisect_right([window.at for window in timeline.windows[:-1]], change.at) - 0.5


def _change_marks(timeline: Timeline, row: dict[int, int]) -> style.Trace:
    """On the lane that ends or begins."""
    changes = [c for c in timeline.changes if c.community_id in row]
    return {
        "x": [_place(timeline, change) for change in changes],
        "y": [row[change.community_id] for change in changes],
        "mode": "markers",
        "marker": {
            "size": 10,
            "color": [style.INK if change.kind == "merge" else "white" for change in changes],
            "line": {"color": style.INK, "width": 2},
        },
        "hoverinfo": "text",
        "hovertext": list(map(_change_hint, changes)),
    }


def _change_hint(change: Change) -> str:
    verb = "merged into" if change.kind == "merge" else "split from"
    one, other = style.text(change.community_name), style.text(change.other_name)
    return f"<b>{one}</b><br>{verb}<br><b>{other}</b><br>{wording.moment(change.at)}"
