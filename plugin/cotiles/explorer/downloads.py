"""Each table of the pages as a CSV file, with all its rows. It takes its page's parameters."""

import io
from collections.abc import Iterable, Sequence
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Query
from fastapi.responses import Response

from cotiles.display.tables import write_csv
from cotiles.explorer import records, requests
from cotiles.explorer.api import JsonRoute
from cotiles.explorer.routing import reachable, results_of
from cotiles.explorer.sources import changes, circles, contacts, details, review
from cotiles.explorer.sources.graph import GraphResults
from cotiles.pipeline.status import read_status
from cotiles.queries.lookup import NO_LIMIT
from cotiles.store.store import Store

_Paged = TypeVar("_Paged", bound=requests.Paging)
_NESTED_COLUMNS = {"contact": ("", "Name", "CommunityId", "CommunityName")}
"""A cell that holds an actor becomes these columns, each after the cell's own name."""


def downloads_router(store: Store) -> APIRouter:
    """Return the routes `NAME.csv`, which stand beside the pages."""
    router = APIRouter(route_class=JsonRoute, include_in_schema=False)

    @router.get("/actors.csv")
    def actors(asked: Annotated[requests.RankActors, Query()]) -> Response:
        return csv_file(records.Actor, results_of(store, asked).find_actors(_whole(asked)).items)

    @router.get("/communities.csv")
    def communities(asked: Annotated[requests.FindCommunities, Query()]) -> Response:
        found = results_of(store, asked).find_communities(_whole(asked))
        return csv_file(records.Community, found.items)

    @router.get("/timeline.csv")
    def timeline(asked: Annotated[requests.FindLanes, Query()]) -> Response:
        lanes = results_of(store, asked).timeline(_whole(asked)).lanes.items
        return csv_file(records.Community, [lane.community for lane in lanes])

    @router.get("/changes.csv")
    def what_changed(asked: Annotated[requests.FindChanges, Query()]) -> Response:
        view = changes.changes_view(GraphResults(reachable(store)), _whole(asked))
        return csv_file(changes.ToldChange, view.changes.items)

    @router.get("/interactions.csv")
    def interactions(asked: Annotated[requests.FindInteractions, Query()]) -> Response:
        found = details.actor_interactions(results_of(store, asked), _whole(asked))
        return csv_file(records.ActorInteraction, found.items)

    @router.get("/contacts.csv")
    def acquaintances(asked: Annotated[requests.OneActor, Query()]) -> Response:
        view = contacts.contacts_view(results_of(store, asked), asked)
        return csv_file(contacts.Acquaintance, view.contacts)

    @router.get("/circles.csv")
    def ego_circles(asked: Annotated[requests.FindCircles, Query()]) -> Response:
        view = circles.circles_view(results_of(store, asked), asked)
        return csv_file(records.EgoCircle, view.circles)

    @router.get("/verdicts.csv")
    def verdicts(asked: Annotated[requests.Paging, Query()]) -> Response:
        found = review.judged_actors(results_of(store, asked), _whole(asked))
        return csv_file(records.Actor, found.items)

    @router.get("/jobs.csv")
    def jobs() -> Response:
        status = records.Status.model_validate(read_status(reachable(store)))
        return csv_file(records.LastRun, status.last_runs)

    return router


def csv_file(kind: type[records.Record], items: Sequence[records.Record]) -> Response:
    """Return records as a download, under their names in JSON. With none, it has the header."""
    names = [field.alias or name for name, field in kind.model_fields.items()]
    rows = [dict(_cells(item.model_dump(by_alias=True))) for item in items]
    text = io.StringIO(newline="")
    header = [name + part for name in names for part in _NESTED_COLUMNS.get(name, [""])]
    text.write(",".join(header) + "\n")
    write_csv(rows, text, header=False)
    # Without the byte order mark, Excel misreads every name that is not ASCII.
    content = text.getvalue().encode("utf-8-sig", "backslashreplace")
    headers = {"Content-Disposition": "attachment", "Cache-Control": "no-store"}
    return Response(content, media_type="text/csv", headers=headers)


def _cells(record: dict[str, Any]) -> Iterable[tuple[str, Any]]:
    for name, value in record.items():
        if name not in _NESTED_COLUMNS:
            yield name, value
            continue
        for part in _NESTED_COLUMNS[name]:
            yield name + part, value[part[0].lower() + part[1:] if part else "id"]


def _whole(asked: _Paged) -> _Paged:
    return asked.model_copy(update={"offset": 0, "limit": NO_LIMIT})
