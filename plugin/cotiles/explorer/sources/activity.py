"""How busy the stream was over its whole length, which the date control draws behind it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cotiles.explorer.sources.graph import GraphResults
from cotiles.queries.library import entry
from cotiles.queries.lookup import NO_LIMIT
from cotiles.store.store import Store
from cotiles.stream.time import span_micros, to_micros

_MOST_BARS = 150
_STRAY_SHARE = 0.002
"""So few of the earliest interactions are left out, since one wrong date would squeeze the rest."""


class StreamActivity(NamedTuple):
    """The interactions in equal spans from `start` on. The last span is cut short at `clock`."""

    start: int
    clock: int
    span: int
    counts: list[int]


def stream_activity(present: GraphResults) -> StreamActivity:
    """Return the activity up to the graph's clock. It is read from the windows, not the stream."""
    state = present.state
    version = (state.generation, tuple(state.checkpoints[-1:]), state.progress.rewrites)
    closed = _closed_windows(present.store, version)
    before = state.checkpoints[-1].tally.rows if state.checkpoints else 0
    latest = (present.clock, max(state.progress.tally.rows - before, 0))
    return in_spans([*closed, latest], span_micros(present.settings.window), present.clock)


def in_spans(windows: list[tuple[int, int]], window: int, clock: int) -> StreamActivity:
    """Sum the counts of windows, each given with an instant in it, in spans of whole windows."""
    times, counts = np.array(sorted(windows), dtype=np.int64).T
    first = int(np.argmax(np.cumsum(counts) > _STRAY_SHARE * counts.sum()))
    times, counts = times[first:], counts[first:]
    start = int(times[0]) if len(times) > 1 else clock - window + 1
    span = window * ((clock - start) // window // _MOST_BARS + 1)
    sums = np.bincount((times - start) // span, counts)
    return StreamActivity(start, clock, span, sums.astype(int).tolist())


@lru_cache(maxsize=1)
def _closed_windows(store: Store, _version: tuple) -> list[tuple[int, int]]:
    rows = entry("windows").run(store, limit=NO_LIMIT)
    return [(to_micros(row["start"]), row["interactions"] or 0) for row in rows]
