"""A map as plain SVG, which a page shows until Plotly has started and takes its place."""

from collections.abc import Callable, Iterator
from typing import Any

from markupsafe import Markup

from cotiles.explorer.figures.style import Figure, Trace

_WIDTH = 840
"""About as many pixels as a map gets on a laptop, so that text and lines keep their size."""
_LINE_HEIGHT = 1.3

Place = Callable[[float, float], tuple[float, float]]


def sketch(figure: Figure) -> Markup:
    """Of a `style.plane`. Its labels' text is escaped already."""
    layout = figure["layout"]
    (left, right), (bottom, top) = layout["xaxis"]["range"], layout["yaxis"]["range"]
    scale = _WIDTH / (right - left)

    def place(x: float, y: float) -> tuple[float, float]:
        return round((x - left) * scale, 1), round((top - y) * scale, 1)

    shapes = [shape for trace in figure["data"] for shape in _shapes(trace, place)]
    shapes += [row for label in layout["annotations"] for row in _rows(label, place)]
    box = f"0 0 {_WIDTH} {(top - bottom) * scale:.0f}"
    return Markup(f'<svg class="sketch" viewBox="{box}" aria-hidden="true">{"".join(shapes)}</svg>')


def _shapes(trace: Trace, place: Place) -> Iterator[str]:
    points = list(zip(trace["x"], trace["y"], strict=True))
    if trace["mode"] == "markers":
        for x, y in (place(*point) for point in points):
            yield f'<path d="M{x},{y - 7}l7,7 -7,7 -7,-7z" fill="{trace["marker"]["color"]}"/>'
        return
    path = " ".join("M" if x is None else "{},{}".format(*place(x, y)) for x, y in points)
    line, fill = trace["line"], trace.get("fillcolor", "none")
    dashes = ' stroke-dasharray="9"' if line.get("dash") == "dash" else ""
    yield (
        f'<path d="M {path.removesuffix("M")}" fill="{fill}" '
        f'stroke="{line["color"]}" stroke-width="{line["width"]}"{dashes}/>'
    )


def _rows(label: dict[str, Any], place: Place) -> Iterator[str]:
    (x, y), font, rows = place(label["x"], label["y"]), label["font"], label["text"].split("<br>")
    step = font["size"] * _LINE_HEIGHT
    above = len(rows) if label.get("yanchor") == "bottom" else len(rows) / 2
    for number, row in enumerate(rows):
        middle = y - label.get("yshift", 0) + (number + 0.5 - above) * step
        words = row.replace("<b>", '<tspan font-weight="bold">').replace("</b>", "</tspan>")
        yield (
            f'<text x="{x}" y="{middle:.1f}" font-size="{font["size"]}" '
            f'fill="{font["color"]}">{words}</text>'
        )
