"""The address of each page. A page's address holds all that it shows."""

from typing import Annotated

from fastapi import APIRouter, Query, Request
from fastapi.responses import Response

from cotiles.explorer import records, requests, views
from cotiles.explorer.framing import PageFrame, failure_page, html_page, opened_early
from cotiles.explorer.routing import ExplainingRoute, Failure, reachable
from cotiles.explorer.scene import Scene
from cotiles.pipeline.status import read_status
from cotiles.store.store import Store


class PageRoute(ExplainingRoute):
    def explain(self, request: Request, failure: Failure) -> Response:
        return failure_page(failure, Scene())


def pages_router(store: Store, *, read_only: bool) -> APIRouter:
    """Return the routes of the pages. If `read_only`, they have no controls for verdicts."""
    router = APIRouter(route_class=PageRoute, include_in_schema=False)
    frame = PageFrame(store, read_only)

    @router.get("/")
    def front_page(
        request: Request, asked: Annotated[requests.FindCommunities, Query()]
    ) -> Response:
        # The map was at this address once, and links with its parameters still lead to it.
        if request.query_params.keys() & {"q", "offset", "limit"}:
            return map_page(asked)
        return opened_early(lambda: frame.page("today", asked, views.today))

    @router.get("/map")
    def map_page(asked: Annotated[requests.FindCommunities, Query()]) -> Response:
        return opened_early(lambda: frame.page("map", asked, views.communities))

    @router.get("/community")
    def community_page(asked: Annotated[requests.FindMembers, Query()]) -> Response:
        return frame.page("community", asked, views.community)

    @router.get("/changes")
    def changes_page(asked: Annotated[requests.FindChanges, Query()]) -> Response:
        return frame.page("changes", asked, views.what_changed)

    @router.get("/timeline")
    def timeline_page(asked: Annotated[requests.FindLanes, Query()]) -> Response:
        return frame.page("timeline", asked, views.timeline)

    @router.get("/outliers")
    def outliers_page(asked: Annotated[requests.RankActors, Query()]) -> Response:
        return frame.page("outliers", asked, views.ranking)

    @router.get("/silence")
    def silence_page(asked: Annotated[requests.FindSilent, Query()]) -> Response:
        return frame.page("silence", asked, views.silence)

    @router.get("/actor")
    def actor_page(asked: Annotated[requests.FindInteractions, Query()]) -> Response:
        return frame.page("actor", asked, views.actor)

    @router.get("/circles")
    def circles_page(asked: Annotated[requests.InspectCircle, Query()]) -> Response:
        return frame.page("circles", asked, views.ego_circles)

    @router.get("/search")
    def search_page(asked: Annotated[requests.Search, Query()]) -> Response:
        return frame.page("search", asked, views.matches)

    @router.get("/verdicts")
    def verdicts_page(asked: Annotated[requests.Paging, Query()]) -> Response:
        return frame.page("verdicts", asked, views.verdicts)

    @router.get("/status")
    def status_page(asked: Annotated[requests.Request, Query()]) -> Response:
        status = records.Status.model_validate(read_status(reachable(store)))
        cypher = [views.pasteable(store, "windows")]
        return html_page("status", Scene(asked.at), page="status", status=status, cypher=cypher)

    @router.get("/docs")
    def docs_page() -> Response:
        return html_page("docs", Scene())

    return router
