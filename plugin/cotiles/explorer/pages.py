"""The pages. Each is whole as it is served, and its address holds all that it shows."""

from collections.abc import Callable, Iterator
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request
from fastapi.responses import HTMLResponse, Response, StreamingResponse

from cotiles.errors import CotilesError
from cotiles.explorer import links, records, requests
from cotiles.explorer.figures.circles import circles_figure, focus_colour
from cotiles.explorer.figures.communities import communities_map
from cotiles.explorer.figures.history import history_figure
from cotiles.explorer.figures.members import members_map
from cotiles.explorer.figures.timeline import timeline_figure
from cotiles.explorer.rendering import render
from cotiles.explorer.routing import ExplainingRoute, Failure, reachable, results_of
from cotiles.explorer.sources import circles, details
from cotiles.explorer.sources.graph import GraphResults
from cotiles.pipeline.status import read_status
from cotiles.queries.library import entry
from cotiles.store.display_names import label_spellings
from cotiles.store.store import Store

# The browser itself then refuses any other host, and any script but our files.
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-store"}


class PageRoute(ExplainingRoute):
    def explain(self, request: Request, failure: Failure) -> Response:
        # A page that waits for the graph has not failed: it says why, and tries again.
        return _page("failure", 200 if failure.is_passing else failure.status, failure=failure)


def pages_router(store: Store) -> APIRouter:
    router = APIRouter(route_class=PageRoute, include_in_schema=False)

    @router.get("/")
    def map_page(asked: Annotated[requests.FindCommunities, Query()]) -> Response:
        return _opened_early(lambda: _map(results_of(store, asked), asked))

    @router.get("/community")
    def community_page(asked: Annotated[requests.FindMembers, Query()]) -> Response:
        return _community(results_of(store, asked), asked)

    @router.get("/timeline")
    def timeline_page(asked: Annotated[requests.FindLanes, Query()]) -> Response:
        return _timeline(results_of(store, asked), asked)

    @router.get("/outliers")
    def outliers_page(asked: Annotated[requests.FindActors, Query()]) -> Response:
        return _outliers(results_of(store, asked), asked)

    @router.get("/silence")
    def silence_page(asked: Annotated[requests.FindSilent, Query()]) -> Response:
        actors = results_of(store, asked).find_actors(asked)
        cypher = [_cypher(store, "going-silent", limit=asked.offset + asked.limit)]
        return _page("silence", asked=asked, actors=actors, cypher=cypher)

    @router.get("/actor")
    def actor_page(asked: Annotated[requests.FindInteractions, Query()]) -> Response:
        return _actor(results_of(store, asked), asked)

    @router.get("/circles")
    def circles_page(asked: Annotated[requests.InspectCircle, Query()]) -> Response:
        return _circles(results_of(store, asked), asked)

    @router.get("/status")
    def status_page() -> Response:
        status = records.Status.model_validate(read_status(reachable(store)))
        return _page("status", status=status, cypher=[_cypher(store, "windows")])

    @router.get("/docs")
    def docs_page() -> Response:
        return _page("docs")

    return router


def _map(results: GraphResults, asked: requests.FindCommunities) -> Response:
    overview = results.overview(asked)
    if asked.q:
        cypher = [_cypher(results.store, "communities-about", label=asked.q.lower())]
    else:
        names = ("community-map", "largest-communities")
        cypher = [_cypher(results.store, name, limit=asked.limit) for name in names]
    figure = communities_map(overview)
    return _page("map", asked=asked, overview=overview, figure=figure, cypher=cypher)


def _community(results: GraphResults, asked: requests.FindMembers) -> Response:
    view = details.community_view(results, asked.community)
    names = ("community-graph", "community-members", "community-outliers")
    return _page(
        "community",
        asked=asked,
        view=view,
        actors=results.find_actors(asked),
        figure=members_map(view) if view.members else None,
        cypher=[_cypher(results.store, name, community=asked.community) for name in names],
    )


def _timeline(results: GraphResults, asked: requests.FindLanes) -> Response:
    timeline = results.timeline(asked)
    if asked.community is None:
        about, cypher = None, _cypher(results.store, "last-window-changes")
    else:
        about = results.community(asked.community)
        cypher = _cypher(results.store, "lineage", community=about.id)
    figure = timeline_figure(timeline)
    return _page(
        "timeline", asked=asked, about=about, timeline=timeline, figure=figure, cypher=[cypher]
    )


def _outliers(results: GraphResults, asked: requests.FindActors) -> Response:
    store, limit = results.store, asked.offset + asked.limit
    if asked.community is not None:
        cypher = _cypher(store, "community-outliers", community=asked.community, limit=limit)
    elif asked.sort == "dropoutRisk":
        cypher = _cypher(store, "members-at-risk", limit=limit)
    else:
        cypher = _cypher(store, "top-outliers", limit=limit)
    return _page("outliers", asked=asked, actors=results.find_actors(asked), cypher=[cypher])


def _actor(results: GraphResults, asked: requests.FindInteractions) -> Response:
    view = details.actor_view(results, asked)
    names = ("actor", "actor-history", "actor-interactions")
    return _page(
        "actor",
        asked=asked,
        view=view,
        interactions=details.actor_interactions(results, asked),
        figure=history_figure(view.history) if view.history else None,
        cypher=[_cypher(results.store, name, actor=view.actor.id) for name in names],
    )


def _circles(results: GraphResults, asked: requests.InspectCircle) -> Response:
    view = circles.circles_view(results, asked)
    numbered = {circle.number: circle for circle in view.circles}
    inspected = next((numbered[n] for n in (asked.circle, *numbered) if n in numbered), None)

    names = label_spellings(results.store)

    def link(number: int) -> str:
        return links.amended("circles", asked, circle=number)

    return _page(
        "circles",
        asked=asked,
        view=view,
        numbered=numbered,
        names=names,
        inspected=inspected,
        members=results.actors(inspected.members) if inspected else [],
        colours={circle.number: focus_colour(view, circle) for circle in view.circles},
        figure=circles_figure(view, link, names) if view.circles else None,
        cypher=[_cypher(results.store, "actor-graph", actor=view.ego.id)],
    )


def _cypher(store: Store, name: str, /, **parameters: Any) -> tuple[str, str]:
    return name, entry(name).pasteable(store.schema, **parameters)


def _page(template: str, status_code: int = 200, /, **context: Any) -> Response:
    return HTMLResponse(render(template, **context), status_code, _HEADERS)


def _opened_early(page: Callable[[], Response]) -> Response:
    """Lets the browser fetch the scripts and the styles while Neo4j answers."""

    def parts() -> Iterator[bytes]:
        yield (opening := render("opening").encode())
        try:
            whole = page()
        except CotilesError as error:
            whole = _page("failure", failure=Failure.of(error))
        yield bytes(whole.body).removeprefix(opening)

    return StreamingResponse(parts(), headers=_HEADERS, media_type="text/html")
