"""One page that holds all it needs, to send to somebody who has no cotiles."""

from cotiles.explorer.assets import assets
from cotiles.explorer.rendering import render
from cotiles.explorer.requests import FindCommunities, FindLanes, RankActors
from cotiles.explorer.scene import Scene
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.sources.tables import TableResults

_INLINED = ("explorer.css", "plotly.min.js", "figures.js")


def report_page(results: GraphResults | TableResults, outliers: int) -> str:
    overview, timeline = results.overview(FindCommunities()), results.timeline(FindLanes())
    actors = results.find_actors(RankActors(limit=outliers))
    files = assets()
    return render(
        "report",
        Scene.around(overview, [timeline, actors]),
        linked=False,
        when="As of" if isinstance(results, GraphResults) else "In the window that ends on",
        overview=overview,
        timeline=timeline,
        actors=actors,
        inlined={name: files[name].read_text(encoding="utf-8") for name in _INLINED},
    )
