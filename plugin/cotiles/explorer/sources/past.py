"""The results of an earlier instant, for every view. The last few instants are remembered."""

import threading
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

from cotiles.explorer.sources.graph import GraphResults
from cotiles.queries.past import recalled, version_at
from cotiles.store.past.recollection import rows_of
from cotiles.store.past.store import PastStore
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId

_REMEMBERED_INSTANTS = 12
"""Six dates, each with the instant one window earlier that the front page compares it with."""
_ONE_AT_A_TIME = threading.Lock()
"""So that a second visitor waits for a replay, and does not repeat it."""

_Homes = Mapping[ActorId, int | None]
"""The primary community of each actor in one window."""


def results_at(store: Store, instant: int | None) -> GraphResults:
    """Return the results as of an instant. None, or one after the clock, means the present."""
    present = GraphResults(store)
    if instant is None or instant > present.clock:
        return present
    return PastResults(remembered(store, instant))


def remembered(store: Store, instant: int) -> PastStore:
    """Return the store as of an instant, which is replayed only if it is new or has changed."""
    version = version_at(store, instant)
    with _ONE_AT_A_TIME:
        return _recalled(store, instant, version)


def results_in(store: Store) -> GraphResults:
    """Return the results of a store, which may be one of the past."""
    return PastResults(store) if isinstance(store, PastStore) else GraphResults(store)


def present_of(results: GraphResults) -> GraphResults:
    """Return the results of the present, given those of any time."""
    return GraphResults(results.store.present) if isinstance(results, PastResults) else results


class PastResults(GraphResults):
    """Reads a store of the past just as `GraphResults` reads the graph."""

    store: PastStore

    def flow_rows(self) -> list[dict]:
        """Join the kept windows before the replay to those in it, and the last to the instant."""
        past = self.store
        then = past.then
        rows = []
        homes: dict[int, _Homes] = {}
        if then.first_replayed:
            last_kept = then.first_replayed - 1
            rows += GraphResults(past.present).closed_flow_rows(before=last_kept)
            kept = past.present.read("explorer/homes", window=last_kept)
            homes[last_kept] = {row["id"]: row["communityId"] for row in kept}
        for window in then.replayed:
            actors = rows_of({key: window.actors[key] for key in ("id", "communityId")})
            homes[window.number] = {row["id"]: row["communityId"] for row in actors}
        homes[then.snapshot.index] = {id: row["communityId"] for id, row in then.actors.items()}
        for number, before in homes.items():
            rows += _flows_between(number, before, homes.get(number + 1, {}))
        return rows


@lru_cache(maxsize=_REMEMBERED_INSTANTS)
def _recalled(store: Store, instant: int, _version: tuple) -> PastStore:
    return recalled(store, instant)


def _flows_between(window: int, before: _Homes, after: _Homes) -> list[dict]:
    moves = Counter((home, after.get(actor)) for actor, home in before.items() if home)
    return [
        {"window": window, "source": source, "target": target, "actors": count}
        for (source, target), count in moves.items()
    ]
