"""Tells whether the graph still holds the whole stream, so that a replay can start at its origin.

Old interactions go in two ways: by our expiry, which says so, or by the user's own retention job,
which does not. Such *pruning* is no correction of the past, so the windows and the community ids
must outlive it. It is recognised by the loss of the stream's opening, after that has expired.
"""

from typing import Any

import numpy as np

from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import Progress, StoredState, read_state, replayable
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import span_micros, to_micros

_OPENING_ROWS = 25


def has_whole_history(store: Store) -> bool:
    """Tell whether neither expiry nor pruning has deleted anything. This writes nothing."""
    if store.value("store/verify/deleted"):
        return False
    state = read_state(store)
    return state is None or not _was_pruned(store, state)


def may_replay_from_the_start(store: Store) -> bool:
    """Tell whether such a replay would change only what follows from a change to the stream.

    It would change more if interactions are missing, or if an older engine wrote the history.
    Then only `cotiles rebuild` may start over.
    """
    state = read_state(store)
    is_inherited = state is not None and state.progress.inherited
    return not is_inherited and has_whole_history(store)


def history_changes(store: Store, progress: Progress) -> dict[str, Any]:
    """Return the fields of the progress that record how whole the history is now."""
    if progress.truncated or progress.deleted:
        return {"truncated": True}
    # The opening is read first, so that a pruning between the two reads is not taken for it.
    opening = opening_of(StreamReader(store).first_rows(_OPENING_ROWS).interactions)
    if has_whole_history(store):
        return {"opening": opening}
    # Until now, the interactions that went were counted as changes that came too late.
    lost = max(-progress.drift, 0)
    return {"truncated": True, "too_old": max(progress.too_old - lost, 0)}


def changes_before_deleting(store: Store) -> dict[str, Any]:
    """Return the model's properties to set before we delete interactions at the user's request.

    They record an earlier pruning, and keep the coming deletion from being taken for one.
    """
    return {"opening": []} if has_whole_history(store) else {"truncated": True}


def opening_of(interactions: Interactions) -> tuple[int, ...]:
    """Return the first instant, and the first by which no one actor is in every interaction.

    Deleting an actor can take away the first of these, but not everything up to the second.
    """
    if not len(interactions):
        return ()
    order = np.argsort(interactions.time, kind="stable")
    times = interactions.time[order].tolist()
    pairs = zip(interactions.source[order], interactions.target[order], strict=True)
    in_all = {interactions.source[order[0]], interactions.target[order[0]]}
    for time, pair in zip(times, pairs, strict=True):
        in_all &= set(pair)
        if not in_all:
            return times[0], time
    return times[0], times[-1]


def _was_pruned(store: Store, state: StoredState) -> bool:
    progress = state.progress
    oldest = replayable(state.checkpoints)[0]
    if oldest.window is None or state.settings is None or progress.clock is None:
        return False
    reader = StreamReader(store)
    first = _lost_first_instant(store, reader, progress)
    if first is None or first > oldest.clock - span_micros(state.settings.ttl):
        return False
    # If none is missing, their times were edited. If all are, the graph was emptied.
    return 0 < reader.count(EARLIEST, progress.clock) < progress.tally.rows


def _lost_first_instant(store: Store, reader: StreamReader, progress: Progress) -> int | None:
    """Return the instant at which the stream began, if its opening has gone."""
    if progress.opening is None:
        return _lost_first_window(store, reader, progress)
    if not progress.opening:
        return None
    first, beyond_one_actor = progress.opening
    if reader.any_between(EARLIEST, first):
        return None
    if _has_lost_actors(store, progress) and reader.any_between(EARLIEST, beyond_one_actor):
        return None
    return first


def _lost_first_window(store: Store, reader: StreamReader, progress: Progress) -> int | None:
    """Stand in for an opening that was never recorded, as in a graph of format 1."""
    windows = store.read("store/windows/first_in_use")
    if not windows:
        return None
    start, end = (to_micros(windows[0][key].to_native()) for key in ("start", "end"))
    left = reader.count(EARLIEST, end - 1)
    if left >= windows[0]["interactions"] or (left and _has_lost_actors(store, progress)):
        return None
    return start


def _has_lost_actors(store: Store, progress: Progress) -> bool:
    return store.value("store/actors/count") < progress.actors
