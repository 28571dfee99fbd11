"""The results as the graph holds them. Each view costs a few small queries, and no replay."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from cotiles.errors import InputError
from cotiles.explorer.records import (
    LABELS,
    MARKED_OUTLIERS,
    RECENT_CHANGES,
    Actor,
    Change,
    Community,
    Flow,
    Moment,
    Overview,
    Page,
    Timeline,
    Totals,
)
from cotiles.explorer.requests import (
    MOST_COMMUNITIES,
    FindActors,
    FindCommunities,
    FindLanes,
    OneActor,
    RankActors,
)
from cotiles.explorer.sources.lanes import timeline_of
from cotiles.queries.lookup import NO_LIMIT, find_actor
from cotiles.queries.naming import named_rows
from cotiles.store.reading.interactions import read_interactions_of
from cotiles.store.reading.snapshots import processed_state
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import span_micros, to_datetime


class NoResultsError(InputError):
    """The graph has not been processed yet."""


class GraphResults:
    """Made anew for each request."""

    def __init__(self, store: Store) -> None:
        self.store = store
        try:
            self.state, self.settings, self.clock = processed_state(store)
        except InputError as error:
            raise NoResultsError(str(error)) from error

    def overview(self, request: FindCommunities) -> Overview:
        communities = self.find_communities(request)
        ids = [community.id for community in communities.items]
        queue = [actor for actor in self.queue() if actor.community_id in (None, *ids)]
        worst = self.read("worst_fits", ids=ids, limit=MARKED_OUTLIERS)
        return Overview(
            clock=to_datetime(self.clock),
            totals=self.totals(),
            communities=communities,
            overlaps=self.read("overlaps", ids=ids),
            outliers=self.actors(row["id"] for row in worst),
            queue=queue[:MARKED_OUTLIERS],
            changes=self.changes(ids, RECENT_CHANGES),
        )

    def totals(self) -> Totals:
        """Count the live actors and the living communities."""
        return Totals.model_validate(self.read("totals")[0])

    def queue(self) -> list[Actor]:
        """Return all the actors that need attention, the most pressing first."""
        return self.find_actors(
            RankActors(queued=True).model_copy(update={"limit": NO_LIMIT})
        ).items

    def find_communities(self, request: FindCommunities) -> Page[Community]:
        """Return a page of the living communities, the largest first."""
        (found,) = self.read("find_communities", labels=LABELS, **_search(request))
        return request.page(self.communities(found["ids"]), found["total"])

    def largest_communities(self) -> list[int]:
        """Return the ids of as many communities as one picture can hold, the largest first."""
        request = FindCommunities(limit=MOST_COMMUNITIES)
        return self.read("find_communities", labels=LABELS, **_search(request))[0]["ids"]

    def timeline(self, request: FindLanes) -> Timeline:
        now = Moment(index=self.state.open_window, at=to_datetime(self.clock), provisional=True)
        flows = list(map(Flow.model_validate, self.flow_rows()))
        flows.sort(key=lambda flow: (flow.window, flow.source, flow.target or 0))
        first = min((flow.window for flow in flows), default=now.index)
        closed = self.read("windows", first=first, open=now.index)
        return timeline_of(self, [*map(Moment.model_validate, closed), now], flows, request)

    def find_actors(self, request: FindActors) -> Page[Actor]:
        (found,) = self.read(
            "find_actors",
            community=request.community,
            queued=request.queued,
            sort=request.sort,
            descending=request.order == "desc",
            **_search(request),
        )
        return request.page(self.actors(found["ids"]), found["total"])

    def actor(self, request: OneActor) -> Actor:
        id: ActorId = request.actor
        if request.numeric:
            with suppress(ValueError):
                id = int(id)
        return self.actors([find_actor(self.store, id)])[0]

    def community(self, id: int) -> Community:
        if found := self.communities([id]):
            return found[0]
        raise InputError(f"There is no community {id}. The map shows those that there are.")

    def actors(self, ids: Iterable[ActorId]) -> list[Actor]:
        """Those that exist, in the order given."""
        wanted = list(dict.fromkeys(ids))
        rows = {row["id"]: row for row in self.read("actors", ids=wanted)}
        return [Actor.model_validate(rows[id]) for id in wanted if id in rows]

    def communities(self, ids: Iterable[int]) -> list[Community]:
        """Those that exist, in the order given."""
        wanted = list(dict.fromkeys(ids))
        found = named_rows(self.store, self.read("communities", ids=wanted, labels=LABELS))
        rows = {row["id"]: row for row in found}
        return [Community.model_validate(rows[id]) for id in wanted if id in rows]

    def changes(self, ids: Iterable[int], limit: int) -> list[Change]:
        return list(map(Change.model_validate, self.read("changes", ids=list(ids), limit=limit)))

    def interactions_of(self, ids: Iterable[ActorId], *, live: bool = True) -> Interactions:
        """Without self-loops, which make no edge."""
        after = self.clock - span_micros(self.settings.ttl) if live else None
        rows = read_interactions_of(self.store, list(ids), after, self.clock)
        return rows.take(rows.source != rows.target)

    def read(self, query: str, **parameters: object) -> list[dict]:
        return self.store.read(f"explorer/{query}", **parameters)

    def flow_rows(self) -> list[dict]:
        """Where the actors of each community went, from each kept window to the next."""
        state, open_window = self.state, self.state.open_window or 0
        latest = _open_flows(self.store, open_window, (state.revision, state.progress.scored))
        return [*self.closed_flow_rows(before=open_window - 1), *latest]

    def closed_flow_rows(self, before: int) -> list[dict]:
        """The flows out of the kept windows before this one, each into a closed window."""
        marks = self.state.checkpoints
        rows = []
        for mark, following in pairwise([*marks, *marks[-1:]]):
            if mark.window is not None and mark.window < before:
                # The first checkpoint's window may have lost its scores.
                version = (self.state.generation, following.tally, mark is marks[0])
                rows += _closed_flows(self.store, mark.window, version)
        return rows


def _search(request: FindCommunities | FindActors) -> dict[str, object]:
    return {"text": request.q.strip().lower(), "offset": request.offset, "limit": request.limit}


@lru_cache(maxsize=1)
def _open_flows(store: Store, open_window: int, _version: tuple) -> list[dict]:
    """Remembered until the graph changes, since it reads every live actor."""
    return store.read("explorer/open_flows", open=open_window)


@lru_cache(maxsize=256)
def _closed_flows(store: Store, window: int, _version: tuple) -> list[dict]:
    """Remembered until a replay changes the window after it, since it reads every score of both."""
    return store.read("explorer/closed_flows", window=window)
