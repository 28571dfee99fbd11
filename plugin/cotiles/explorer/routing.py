"""What the pages and the API share: the way to the graph, and what a failure becomes."""

from collections.abc import Callable, Coroutine
from typing import Any, NamedTuple, Self

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute

from cotiles.errors import CotilesError, InputError
from cotiles.explorer import requests
from cotiles.explorer.sources.graph import GraphResults, NoResultsError
from cotiles.explorer.sources.past import results_at
from cotiles.readers.instants import instant
from cotiles.store.store import Store


def reachable(store: Store) -> Store:
    """Fails at once if Neo4j is down, where a query would be retried while the page hangs."""
    with store.database.explaining_failures():
        store.database.driver.verify_connectivity()
    return store


def results_of(store: Store, asked: requests.Request) -> GraphResults:
    """Return the results at the time that a request asks about, by default the present."""
    return results_at(reachable(store), instant(asked.at))


class Failure(NamedTuple):
    status: int
    title: str
    message: str
    is_passing: bool = False
    """The link is good, and will work once the graph is ready."""

    @classmethod
    def of(cls, error: Exception) -> Self:
        if isinstance(error, RequestValidationError):
            faults = " ".join(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors())
            return cls(422, "This link is not valid", faults)
        if isinstance(error, NoResultsError):
            return cls(404, "Nothing to show yet", str(error), is_passing=True)
        if isinstance(error, InputError):
            return cls(404, "Nothing to show", str(error))
        return cls(503, "The database is not answering", str(error), is_passing=True)


class ExplainingRoute(APIRoute):
    def explain(self, request: Request, failure: Failure) -> Response:
        raise NotImplementedError

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_or_explain(request: Request) -> Response:
            try:
                return await handle(request)
            except (CotilesError, RequestValidationError) as error:
                return self.explain(request, Failure.of(error))

        return handle_or_explain
