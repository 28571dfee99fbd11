"""Finds the period that shows a stream best, for when its last window is not typical of it."""

from typing import NamedTuple

import numpy as np

from cotiles.settings.model import ModelSettings
from cotiles.stream.time import DAY, span_micros, to_micros
from cotiles.timescales.timeline import StreamTimes

_THIN = 0.2
_FEWEST_WINDOWS = 4


class ThinEnd(NamedTuple):
    """A stream that ends with few live interactions, beside its usual and its busiest window."""

    live: int
    usual: int
    most: int
    busiest: int
    """The last instant of the window that closed with the most live interactions."""


def find_thin_end(stream: StreamTimes, settings: ModelSettings, clock: int) -> ThinEnd | None:
    """Compare what is live at the clock with what was live as the median window closed."""
    if not len(stream.times):
        return None
    ttl, window = span_micros(settings.ttl), span_micros(settings.window)
    start = to_micros(settings.start) if settings.start else int(stream.times[0]) // DAY * DAY
    indexes = np.unique(np.maximum((stream.body - start) // window, 0))
    ends = start + (indexes + 1) * window - 1
    ends = ends[ends < clock]
    if len(ends) < _FEWEST_WINDOWS:
        return None
    counts = stream.live_at(ends, ttl)
    live, usual = int(stream.live_at([clock], ttl)[0]), int(np.median(counts))
    if live >= _THIN * usual:
        return None
    return ThinEnd(live, usual, int(counts.max()), int(ends[counts.argmax()]))
