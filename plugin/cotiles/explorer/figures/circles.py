"""An ego's circles: sized by members, coloured by focus, and nearer the more they overlap."""

import numpy as np

from cotiles.display.words import counted
from cotiles.explorer.colours import numbered_colour
from cotiles.explorer.figures import placement, style
from cotiles.explorer.links import amended
from cotiles.explorer.records import CirclesView, EgoCircle
from cotiles.explorer.requests import InspectCircle
from cotiles.stream.display_names import DisplayNames

_SPREAD = np.array([5.0, 2.0])
_ROOM = 0.6
"""The least radius that is kept free for a label. The largest circle has a radius of 1."""


def circles_figure(view: CirclesView, asked: InspectCircle, names: DisplayNames) -> style.Figure:
    circles = sorted(view.circles, key=lambda circle: -len(circle.members))
    radii = np.sqrt([len(circle.members) / len(circles[0].members) for circle in circles])
    room = np.maximum(radii, _ROOM) + 0.06
    centres = placement.separate(_SPREAD * np.array([(c.x, c.y) for c in circles]), room)
    traces, labels = [], []
    for circle, centre, radius in zip(circles, centres, radii, strict=True):
        colour = focus_colour(view, circle)
        hint = f"{counted(len(circle.members), 'member')}<br>normality {circle.normality:.2f}"
        is_chosen = circle.number in view.summary.circles
        fill, edge = (colour, style.INK) if is_chosen else (style.tint(colour, 0.5), colour)
        link = amended("circles", asked, circle=circle.number)
        disc = style.area(style.ring(centre, radius), fill, edge, hint, link)
        traces.append(disc | {"line": {"color": edge, "width": 2.5 if is_chosen else 1}})
        focus = names.of_labels(circle.focus[:1])
        words = [f"<b>{circle.number}</b>", *(style.text(name, 16) for name in focus)]
        labels.append(style.label(centre, "<br>".join(words)))
    reach = room[:, np.newaxis]
    corners = np.concatenate([centres - reach, centres + reach, [(-2, -2), (2, 2)]])
    return style.plane(traces, labels, corners)


def focus_colour(view: CirclesView, circle: EgoCircle) -> str:
    return numbered_colour(view.foci.index(circle.focus[0]) + 1 if circle.focus else 1)
