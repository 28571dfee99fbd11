"""A window in a notebook."""

from typing import TYPE_CHECKING

from plotly import graph_objects

from cotiles.errors import InputError
from cotiles.explorer.figures.communities import communities_map
from cotiles.explorer.records import Moment
from cotiles.explorer.rendering import render
from cotiles.explorer.requests import MOST_COMMUNITIES, FindCommunities
from cotiles.explorer.scene import Scene
from cotiles.explorer.sources.tables import TableResults

if TYPE_CHECKING:
    from cotiles.api.window import Window

_ROWS = 5


def window_summary(window: "Window") -> str:
    results = _results(window)
    queue = window.actors[window.actors["needsAttention"]]
    queue = queue.sort_values("attentionScore", ascending=False, kind="stable")
    overview = results.overview(FindCommunities(limit=_ROWS))
    return render(
        "notebook",
        Scene.around(results.overview(FindCommunities())),
        window=window,
        overview=overview,
        queued=len(queue),
        outliers=queue.head(_ROWS).to_dict("records"),
    )


def window_plot(window: "Window", communities: int) -> graph_objects.Figure:
    if not isinstance(communities, int) or not 1 <= communities <= MOST_COMMUNITIES:
        raise InputError(
            f"communities: {communities!r} will not do. Give a number from 1 to {MOST_COMMUNITIES}."
        )
    overview = _results(window).overview(FindCommunities(limit=communities))
    figure = communities_map(overview, Scene.around(overview))
    return graph_objects.Figure(figure).update_layout(height=600)


def _results(window: "Window") -> TableResults:
    tables = (window.actors, window.communities, window.events)
    close = Moment(index=window.index, at=window.end, provisional=window.provisional)
    return TableResults([close], *(table.assign(window=window.index) for table in tables))
