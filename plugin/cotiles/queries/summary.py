"""The summary of the main job, read from the graph."""

from collections.abc import Iterable
from typing import Any

from cotiles.output.summary import OF_COMMUNITIES, OF_OUTLIERS, ROWS, RunSummary
from cotiles.queries.naming import with_names
from cotiles.queries.rankings import rank_communities
from cotiles.settings.model import LARGEST_QUEUE
from cotiles.store.answer import ask
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store
from cotiles.stream.time import to_datetime


def read_summary(store: Store) -> RunSummary | None:
    """None if the graph has no results."""
    state = read_state(store)
    if state is None or state.settings is None or state.clock is None:
        return None
    queue = with_names(store, ask(store, "library/needs-attention", limit=LARGEST_QUEUE)).rows
    return RunSummary(
        clock=to_datetime(state.clock),
        ttl=state.settings.ttl,
        window=state.settings.window,
        in_first_window=not state.open_window,
        **store.read("queries/counts")[0],
        **store.read("experiments/core_actors")[0],
        largest=[_only(row, OF_COMMUNITIES) for row in rank_communities(store, ROWS).rows],
        queued=len(queue),
        outliers=[_only(row, OF_OUTLIERS) for row in queue[:ROWS]],
    )


def _only(row: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    return {key: row[key] for key in keys if key in row}
