"""The model as the graph has it, now or earlier, rebuilt in memory without writing anything."""

from collections import deque
from collections.abc import Iterable, Iterator

from cotiles.display.progress import progress
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.settings.model import ModelSettings
from cotiles.store.past.store import PastStore
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.pruning import has_whole_history
from cotiles.store.reading.replay import Closed, Replay
from cotiles.store.reading.state import ORIGIN, Mark, StoredState, read_state, replayable
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.stream.time import to_datetime


class TooEarlyError(InputError):
    """Nothing had happened by the instant that was asked for."""


def current_snapshot(store: Store) -> Snapshot:
    """Return the open window as it is at the graph's clock."""
    return snapshot_at(store, None)


def snapshot_at(store: Store, instant: int | None) -> Snapshot:
    """Return the window that was open at an instant, or at the graph's clock for None.

    For an instant before the kept history, this replays the stream from its start.
    """
    state, settings, clock = processed_state(store)
    instant = clock if instant is None else instant
    if isinstance(store, PastStore) and instant == clock:
        return store.then.snapshot
    mark = mark_before(store, state, instant)
    # The windows that close on the way are not needed.
    return deque(replayed(store, settings, mark, instant), maxlen=1)[0]


def mark_before(store: Store, state: StoredState, instant: int) -> Mark:
    """Return the nearest mark from which an instant can be replayed.

    Raises:
        InputError: It lies before the kept history, and interactions have been deleted there.
    """
    earlier = [mark for mark in state.checkpoints if mark.clock < instant]
    if earlier:
        return earlier[-1]
    if state.checkpoints and not has_whole_history(store):
        kept = to_datetime(state.checkpoints[0].clock + 1).isoformat()
        raise InputError(f"Expired interactions have been deleted. Ask for a time from {kept} on.")
    return ORIGIN


def replayed(store: Store, settings: ModelSettings, mark: Mark, instant: int) -> Iterator[Snapshot]:
    """Yield the windows that close between a mark and an instant, and then the one open at it.

    Raises:
        TooEarlyError: Nothing had happened by the instant.
    """
    replay = Replay.from_mark(store, settings, mark)
    reader = StreamReader(store)
    windows = replay.move_to(reader, instant)
    if mark is ORIGIN:
        windows = _with_progress(windows, reader.count(EARLIEST, instant))
    yield from (snapshot for snapshot, _ in windows)
    if replay.model.clock is None:
        raise TooEarlyError(_too_early(reader, instant))
    yield replay.model.snapshot()


def kept_snapshots(store: Store) -> Iterator[Snapshot]:
    """Yield the closed windows that have their scores in the graph, and then the open one.

    A window that a service has put off writing is among them, so that there is no gap.
    """
    state, settings, clock = processed_state(store)
    scored = state.checkpoints[-(state.progress.history or 1) :]
    earliest = scored[0].clock if scored else EARLIEST
    marks = replayable(state.checkpoints)
    # One long replay would drift ever further from the communities that an older engine wrote.
    starts = marks if state.progress.inherited else marks[:1]
    ends = [min(mark.clock + 1, clock) for mark in starts[1:]]
    for start, end in zip(starts, [*ends, clock], strict=True):
        replay = Replay.from_mark(store, settings, start)
        for snapshot, _ in replay.move_to(StreamReader(store), end):
            if snapshot.clock >= earliest:
                yield snapshot
    yield replay.model.snapshot()


def snapshots_kept_at(store: Store, instant: int) -> Iterable[Snapshot]:
    """Return what `kept_snapshots` gave at an instant, as far as the interactions are left."""
    state, settings, clock = processed_state(store)
    if instant >= clock:
        return kept_snapshots(store)
    start = mark_before(store, state, instant)
    if start is not ORIGIN:
        start = ORIGIN if has_whole_history(store) else state.checkpoints[0]
    return deque(replayed(store, settings, start, instant), (state.progress.history or 1) + 1)


def processed_state(store: Store) -> tuple[StoredState, ModelSettings, int]:
    """Return the state with its settings and clock, or refuse a graph that has no results."""
    state = read_state(store)
    if state is None or state.settings is None or state.clock is None:
        raise InputError(
            "This graph has no results yet. Run `cotiles run FILE`, "
            "or `cotiles run` if it already holds interactions."
        )
    return state, state.settings, state.clock


def _with_progress(windows: Iterator[Closed], rows: int) -> Iterator[Closed]:
    with progress("Replaying from the start", rows) as report:
        for closed in windows:
            report(closed.tally.rows)
            yield closed


def _too_early(reader: StreamReader, instant: int) -> str:
    times = reader.first_rows(1).interactions.time
    later = f"{to_datetime(times.min()).isoformat()} or later" if len(times) else "a later time"
    when = to_datetime(instant).isoformat()
    return f"The graph has no interaction at or before {when}. Ask for {later}."
