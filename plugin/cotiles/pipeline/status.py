"""How far a graph's results have come, and what stands in their way."""

from datetime import datetime
from typing import Any

from cotiles.pipeline.clock import count_ahead
from cotiles.pipeline.outcome import notices
from cotiles.pipeline.runs import read_runs
from cotiles.pipeline.verification import FRESH_MINUTES, is_freshly_verified, is_intact
from cotiles.store.locking.lease import describe_holder, holder_of, model_lease
from cotiles.store.outbox import read_outbox
from cotiles.store.patterns.comparison import has_new_events, is_in_step
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, decode
from cotiles.stream.time import SECOND, now, to_datetime

_EXAMPLES = 5
_UNVERIFIED = (
    "Edits cannot be ruled out, because the present results have not been verified, or not in the "
    f"last {FRESH_MINUTES} minutes. `cotiles run` or the service's verify job does that."
)
_PRUNED = (
    "The earliest interactions were deleted after they had expired. Their windows and the "
    "community ids are kept, but `cotiles rebuild` would start from the interactions that are left."
)
_UNDERIVED = (
    "Events have been added or changed since the patterns' interactions were derived. "
    "`cotiles run` or the service takes them in."
)
_EDITED = (
    "Interactions or results have been edited since they were last verified. "
    "`cotiles run` or the service's verify job mends that."
)


def read_status(store: Store, *, verify_up_to: float = 0) -> dict[str, Any]:
    """Say how far the results have come. By default this is cheap enough for every scrape.

    Args:
        store: The model's store.
        verify_up_to: A graph with at most this many interactions is read whole before it is called
            up to date. For a larger one, a recent verification has to vouch.
    """
    state = read_state(store)
    reader = StreamReader(store)
    present = now()
    progress = state.progress if state else Progress()
    ahead = count_ahead(reader, progress.clock)
    progress = progress.model_copy(update={"ahead": ahead})
    holder = holder_of(store, model_lease(store))
    is_caught_up = progress.scored and reader.total == progress.accounted
    is_sound = is_caught_up and not progress.too_old and not progress.unmended
    verified_at = progress.verified_at
    doubts = []
    if state and is_sound:
        if has_new_events(store) or (reader.total <= verify_up_to and not is_in_step(store)):
            doubts = [_UNDERIVED]
        elif reader.total > verify_up_to or state.progress.results_checksum is None:
            doubts = [] if _is_vouched_for(progress) else [_UNVERIFIED]
        elif is_intact(store, state):
            verified_at = present
        else:
            doubts = [_EDITED]
    pruned = [_PRUNED] if progress.is_pruned else []
    outbox = read_outbox(store)
    accounts = outbox.accounts.items() if outbox else ()
    unsent = [account.complaint(name) for name, account in accounts if account.problem]
    return {
        "installed": state is not None,
        "clock": _moment(progress.clock),
        "clockKind": _clock_kind(progress),
        "scoredAt": _moment(progress.scored_clock),
        "upToDate": is_sound and not doubts,
        "verifiedAt": _moment(verified_at),
        "lagSeconds": _lag(reader, progress, present),
        "backlog": abs(reader.total - progress.accounted),
        "interactions": reader.total,
        "liveInteractions": progress.live_interactions,
        "window": progress.open_window,
        "tooOld": progress.too_old,
        "unreadable": progress.unreadable + progress.tally.without_actor,
        "ahead": ahead,
        "deleted": progress.deleted,
        "alertsOwed": outbox.owed if outbox else None,
        "alertsLost": outbox.lost if outbox else None,
        "writer": holder and describe_holder(holder),
        "settings": state.settings.model_dump(mode="json") if state and state.settings else None,
        "lastRuns": list({run["job"]: run for run in reversed(read_runs(store))}.values()),
        "notices": [*notices(progress).values(), *doubts, *pruned, *unsent],
    }


def unreadable_examples(store: Store) -> list[dict[str, Any]]:
    """Return a few relationships whose time cannot be read. This may scan them all."""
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


def _is_vouched_for(progress: Progress) -> bool:
    """Whether a recent verification saw the very results that the graph has now."""
    return progress.results_checksum is not None and is_freshly_verified(progress)


def _lag(reader: StreamReader, progress: Progress, present: int) -> float | None:
    """Return the seconds behind the time of day, or for an event clock the latest interaction."""
    if progress.clock is None:
        return None
    if not progress.on_wall:
        pages = reader.times(progress.clock, present)
        present = max((int(page.max()) for page in pages if len(page)), default=progress.clock)
    return max(present - progress.clock, 0) / SECOND


def _clock_kind(progress: Progress) -> str | None:
    if progress.clock is None:
        return None
    return "wall" if progress.on_wall else "event"


def _moment(instant: int | None) -> datetime | None:
    return None if instant is None else to_datetime(instant)
