"""The JSON API: what each page shows, for programs."""

from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.responses import JSONResponse, Response

from cotiles.explorer import records, requests
from cotiles.explorer.routing import ExplainingRoute, Failure, reachable, results_of
from cotiles.explorer.sources import changes, circles, contacts, details, review, search
from cotiles.explorer.sources.graph import GraphResults
from cotiles.explorer.sources.past import present_of
from cotiles.explorer.writing import refusal_to_write
from cotiles.pipeline.status import read_status
from cotiles.store.store import Store


class Problem(records.Record):
    detail: str


class JsonRoute(ExplainingRoute):
    def explain(self, request: Request, failure: Failure) -> Response:
        return JSONResponse({"detail": failure.message}, failure.status)


def api_router(store: Store, *, read_only: bool) -> APIRouter:
    """Return the routes under `/api`. If `read_only`, the one that writes refuses."""
    problems = {
        404: "There is no such actor or community, or the graph has no results yet.",
        422: "A parameter is missing or out of its range.",
        503: "Neo4j cannot be reached.",
    }
    router = APIRouter(
        prefix="/api",
        tags=["explorer"],
        route_class=JsonRoute,
        responses={code: {"model": Problem, "description": why} for code, why in problems.items()},
    )

    @router.get("/communities")
    def communities(asked: Annotated[requests.FindCommunities, Query()]) -> records.Overview:
        """A page of the living communities, with their overlaps and worst fits."""
        return results_of(store, asked).overview(asked)

    @router.get("/community")
    def community(asked: Annotated[requests.OneCommunity, Query()]) -> records.CommunityView:
        """One community, living or ended. `/api/actors` pages through all of its members."""
        return details.community_view(results_of(store, asked), asked.community)

    @router.get("/timeline")
    def timeline(asked: Annotated[requests.FindLanes, Query()]) -> records.Timeline:
        """A page of communities over the kept windows, with their merges and splits."""
        return results_of(store, asked).timeline(asked)

    @router.get("/changes")
    def what_changed(asked: Annotated[requests.FindChanges, Query()]) -> changes.ChangesView:
        """A page of what changed between two instants, the most important first."""
        return changes.changes_view(GraphResults(reachable(store)), asked)

    @router.get("/actors")
    def actors(asked: Annotated[requests.FindActors, Query()]) -> records.Page[records.Actor]:
        """A page of the live actors, by default the worst fits first."""
        return results_of(store, asked).find_actors(asked)

    @router.get("/actor")
    def actor(asked: Annotated[requests.OneActor, Query()]) -> records.ActorView:
        """One actor, its history, and its labels against its community's."""
        return details.actor_view(results_of(store, asked), asked)

    @router.get("/interactions")
    def interactions(
        asked: Annotated[requests.FindInteractions, Query()],
    ) -> records.Page[records.ActorInteraction]:
        """A page of an actor's live interactions, the latest first; if inactive, its past ones."""
        return details.actor_interactions(results_of(store, asked), asked)

    @router.get("/contacts")
    def acquaintances(asked: Annotated[requests.OneActor, Query()]) -> contacts.ContactsView:
        """An actor's contacts in the length of the last window, and in the six before it."""
        return contacts.contacts_view(results_of(store, asked), asked)

    @router.get("/search")
    def matches(asked: Annotated[requests.Search, Query()]) -> search.SearchView:
        """The actors, labels and communities that have a text in their name."""
        return search.search_view(results_of(store, asked), asked)

    @router.get("/verdicts")
    def verdicts(asked: Annotated[requests.Paging, Query()]) -> review.VerdictsView:
        """A page of the actors with a verdict, and how well the ranking learns from them."""
        results = results_of(store, asked)
        return review.VerdictsView(
            learning=review.learning_sentence(present_of(results)),
            actors=review.judged_actors(results, asked),
        )

    def may_write(request: Request) -> None:
        if refusal := refusal_to_write(request.headers, read_only=read_only):
            raise HTTPException(403, refusal)

    refused = "The explorer is read-only, or the request is not JSON or is from another site."

    @router.post(
        "/verdict",
        dependencies=[Depends(may_write)],
        responses={403: {"model": Problem, "description": refused}},
    )
    def verdict(given: requests.GiveVerdict) -> records.Actor:
        """Confirm or dismiss an actor, or take that back. The next scoring applies it."""
        return review.give_verdict(GraphResults(reachable(store)), given)

    @router.get("/circles")
    def ego_circles(asked: Annotated[requests.FindCircles, Query()]) -> records.CirclesView:
        """The circles among an actor's contacts, filtered and summarised."""
        return circles.circles_view(results_of(store, asked), asked)

    @router.get("/status")
    def status() -> records.Status:
        """How far the results have come, and the last run of each job."""
        return records.Status.model_validate(read_status(reachable(store)))

    return router
