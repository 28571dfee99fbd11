"""Replays the graph's stream up to an instant, and gives a store that answers as of then."""

import logging
from dataclasses import replace

from cotiles.pipeline.naming import spelled_name
from cotiles.store.answer import ask
from cotiles.store.display_names import read_names
from cotiles.store.past.answers import ANSWERS
from cotiles.store.past.recollection import Passage, Recollection
from cotiles.store.past.store import PastStore
from cotiles.store.reading.snapshots import mark_before, processed_state, replayed
from cotiles.store.store import Store
from cotiles.store.times import epoch
from cotiles.store.verdicts import read_verdicts
from cotiles.store.writeback.history import living_at
from cotiles.stream.time import to_datetime
from cotiles.stream.verdicts import Verdicts

log = logging.getLogger(__name__)


def as_of(store: Store, instant: int | None) -> Store:
    """Return a store whose results are those of the stream cut at an instant, inclusive.

    Args:
        store: The model's store.
        instant: In microseconds. For None, or one that the results have not yet reached, the
            store itself is returned.

    Raises:
        InputError: Nothing had happened by then, or what is needed has been deleted.
    """
    if instant is None:
        return store
    clock = processed_state(store)[2]
    if instant > clock:
        log.warning("The results reach %s, so this is as of then.", to_datetime(clock).isoformat())
        return store
    return recalled(store, instant)


def recalled(store: Store, instant: int) -> PastStore:
    """Return a store of the past, for an instant that is not after the graph's clock."""
    state, settings, _ = processed_state(store)
    mark = mark_before(store, state, instant)
    passage = Passage(living_at(store, mark), state.progress.history or 1)
    if mark.window is not None:
        passage.ended += ask(store, "store/past/ended", until=epoch(mark.clock)).rows
        passage.lineage += ask(store, "store/past/lineage", until=epoch(mark.clock)).rows
    for snapshot in replayed(store, settings, mark, instant):
        passage.add(snapshot)
    names = read_names(store)
    snapshot = replace(snapshot, names=names, verdicts=_verdicts_by(store, instant))
    if names:
        for row in passage.ended:
            row["name"] = spelled_name(row["name"], row["labels"], names)
    first_replayed = 0 if mark.window is None else mark.window + 1
    then = Recollection.after(passage, snapshot, first_replayed)
    return PastStore(store.database, store.schema, store, then, ANSWERS)


def version_at(store: Store, instant: int) -> tuple:
    """Return a value that changes whenever the results of an instant do, to key a cache by.

    Interactions that arrive after the instant's window leave it as it is.
    """
    state = processed_state(store)[0]
    progress = state.progress
    later = (mark.tally for mark in state.checkpoints if mark.clock >= instant)
    history = (state.generation, progress.rewrites, progress.too_old, next(later, progress.tally))
    names = read_names(store)
    spellings = hash((frozenset(names.actors.items()), frozenset(names.labels.items())))
    return history, spellings, frozenset(_verdicts_by(store, instant).items())


def _verdicts_by(store: Store, instant: int) -> Verdicts:
    """Return the verdicts that had been given by an instant. Later ones do not change the past."""
    verdicts = read_verdicts(store).verdicts
    return {id: one for id, one in verdicts.items() if one.at is not None and one.at <= instant}
