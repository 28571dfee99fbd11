"""The verdicts of a graph, as a table and on its open window."""

import logging
from dataclasses import replace

from cotiles.engine.snapshot import Snapshot
from cotiles.store.answer import Answer
from cotiles.store.reading.snapshots import current_snapshot
from cotiles.store.store import Store
from cotiles.store.verdicts import read_verdicts
from cotiles.stream.time import to_datetime

_COLUMNS = ["id", "verdict", "verdictNote", "verdictAt"]
_MOST_MISSPELT_SHOWN = 20

log = logging.getLogger(__name__)


def list_verdicts(store: Store) -> Answer:
    """List the verdicts on all actors, active or not, and warn of those that are misspelt."""
    stored = read_verdicts(store)
    for actor, value in list(stored.misspelt.items())[:_MOST_MISSPELT_SHOWN]:
        log.warning("Left out: %r on %r, which is not confirmed or dismissed.", value[:40], actor)
    rows = []
    for actor, (value, note, at) in stored.verdicts.items():
        cells = [actor, value, note, None if at is None else to_datetime(at)]
        rows.append(dict(zip(_COLUMNS, cells, strict=True)))
    return Answer(_COLUMNS, rows)


def judged_snapshot(store: Store) -> Snapshot:
    """Return the open window with the verdicts that the graph has now."""
    return replace(current_snapshot(store), verdicts=read_verdicts(store).verdicts)
