"""The model and its windows, as they were."""

import numpy as np

from cotiles.scores.strength import BY_CHANCE
from cotiles.store.names import SCORED_FEATURES
from cotiles.store.past.answers.table import answers
from cotiles.store.past.recollection import Row
from cotiles.store.past.store import PastStore
from cotiles.stream.time import to_datetime


@answers("store/model/read")
def _model(past: PastStore) -> list[Row]:
    """The model's node, with the clock of then, and without what other methods wrote since."""
    node = past.present.model_node()
    if node is None:
        return []
    clock = past.then.snapshot.clock
    then = {
        "clock": clock,
        "scoredClock": clock,
        "openWindow": past.then.snapshot.index,
        "checkpoints": [mark for mark in node["checkpoints"] if mark[1] < clock],
        "features": [name for name in node.get("features", ()) if name in SCORED_FEATURES],
    }
    return [{"model": node | then}]


@answers("explorer/totals")
def _totals(past: PastStore) -> list[Row]:
    levels = [row["strengthLevel"] for row in past.then.living.values()]
    totals = {
        "actors": len(past.then.snapshot.primary),
        "members": int(np.count_nonzero(past.then.snapshot.primary >= 0)),
        "communities": len(levels),
        "byChance": levels.count(BY_CHANCE),
    }
    return [totals]


@answers("explorer/windows")
def _windows(past: PastStore, first: int, open: int) -> list[Row]:
    kept = past.present.read("explorer/windows", first=first, open=past.then.first_replayed)
    replayed = [window for window in past.then.replayed if first <= window.number < open]
    return kept + [{"index": window.number, "at": to_datetime(window.end)} for window in replayed]
