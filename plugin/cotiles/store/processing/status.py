"""How far a graph's results have come, and what stands in their way."""

from datetime import datetime
from typing import Any

from cotiles.store.processing.clock import count_ahead
from cotiles.store.processing.outcome import notices
from cotiles.store.processing.runs import read_runs
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, decode
from cotiles.store.writing.lease import describe_holder, holder_of, model_lease
from cotiles.stream.time import SECOND, now, to_datetime

_EXAMPLES = 5


def read_status(store: Store) -> dict[str, Any]:
    """Cheap enough to ask at every scrape: it counts only what is later than the clock."""
    state, reader, present = read_state(store), StreamReader(store), now()
    progress = state.progress if state else Progress()
    ahead = count_ahead(reader, progress.clock)
    progress = progress.model_copy(update={"ahead": ahead})
    holder = holder_of(store, model_lease(store))
    return {
        "installed": state is not None,
        "clock": _moment(progress.clock),
        "clockKind": None if progress.clock is None else "wall" if progress.on_wall else "event",
        "scoredAt": _moment(progress.scored_clock),
        "upToDate": progress.scored and reader.total == progress.accounted,
        "lagSeconds": _lag(reader, progress, present),
        "backlog": abs(reader.total - progress.accounted),
        "interactions": reader.total,
        "liveInteractions": progress.live_interactions,
        "window": progress.open_window,
        "tooOld": progress.too_old,
        "unreadable": progress.unreadable + progress.tally.without_actor,
        "ahead": ahead,
        "deleted": progress.deleted,
        "writer": holder and describe_holder(holder),
        "settings": state.settings.model_dump(mode="json") if state and state.settings else None,
        "lastRuns": list({run["job"]: run for run in reversed(read_runs(store))}.values()),
        "notices": list(notices(progress).values()),
    }


def unreadable_examples(store: Store) -> list[dict[str, Any]]:
    """A few relationships whose time cannot be read. This may scan them all."""
    rows = [
        row
        for typed in StreamReader(store).in_use.values()
        for row in typed.read("store/interactions/unreadable", limit=_EXAMPLES)
    ]
    is_text = [isinstance(row["timestamp"], str) for row in rows]
    return [
        row | {"timestamp": None if row["timestamp"] is None else str(row["timestamp"])}
        for row, text in zip(rows, is_text, strict=True)
        if not text or decode("text", [row["timestamp"]])[0] == EARLIEST
    ][:_EXAMPLES]


def _lag(reader: StreamReader, progress: Progress, present: int) -> float | None:
    """Behind the time of day, or on the event clock behind the latest interaction."""
    if progress.clock is None:
        return None
    if not progress.on_wall:
        pages = reader.times(progress.clock, present)
        present = max((int(page.max()) for page in pages if len(page)), default=progress.clock)
    return max(present - progress.clock, 0) / SECOND


def _moment(instant: int | None) -> datetime | None:
    return None if instant is None else to_datetime(instant)
