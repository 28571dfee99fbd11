"""The model as the graph has it, now or earlier, rebuilt in memory without writing anything."""

from collections import deque
from collections.abc import Iterator

from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.replay import Replay
from cotiles.store.reading.state import ORIGIN, StoredState, read_state, replayable
from cotiles.store.store import Store
from cotiles.stream.time import to_datetime


def current_snapshot(store: Store) -> Snapshot:
    """Return the open window as it is at the graph's clock."""
    return snapshot_at(store, None)


def snapshot_at(store: Store, instant: int | None) -> Snapshot:
    """Return the window that was open at an instant, or at the graph's clock for None.

    For an instant before the kept history, this replays the stream from its start.
    """
    state, settings, clock = processed_state(store)
    instant = clock if instant is None else instant
    earlier = [mark for mark in state.checkpoints if mark.clock < instant]
    mark = earlier[-1] if earlier else ORIGIN
    if mark is ORIGIN and (state.progress.deleted or state.progress.is_pruned):
        kept = to_datetime(state.checkpoints[0].clock + 1).isoformat()
        raise InputError(f"Expired interactions have been deleted. Ask for a time from {kept} on.")
    replay = Replay.from_mark(store, settings, mark)
    # The windows that close on the way are not needed.
    deque(replay.move_to(StreamReader(store), instant), maxlen=0)
    if replay.model.clock is None:
        when = to_datetime(instant).isoformat()
        raise InputError(f"The graph has no interaction at or before {when}. Ask for a later time.")
    return replay.model.snapshot()


def kept_snapshots(store: Store) -> Iterator[Snapshot]:
    """Yield the closed windows that have their scores in the graph, and then the open one."""
    state, settings, clock = processed_state(store)
    scored = {mark.window for mark in state.checkpoints[-(state.progress.history or 1) :]}
    marks = replayable(state.checkpoints)
    # One long replay would drift ever further from the communities that an older engine wrote.
    starts = marks if state.progress.inherited else marks[:1]
    ends = [min(mark.clock + 1, clock) for mark in starts[1:]]
    for start, end in zip(starts, [*ends, clock], strict=True):
        replay = Replay.from_mark(store, settings, start)
        for snapshot, _ in replay.move_to(StreamReader(store), end):
            if snapshot.index in scored:
                yield snapshot
    yield replay.model.snapshot()


def processed_state(store: Store) -> tuple[StoredState, ModelSettings, int]:
    """Return the state with its settings and clock, or refuse a graph that has no results."""
    state = read_state(store)
    if state is None or state.settings is None or state.clock is None:
        raise InputError(
            "This graph has no results yet. Run `cotiles run FILE`, "
            "or `cotiles run` if it already holds interactions."
        )
    return state, state.settings, state.clock
