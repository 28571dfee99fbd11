"""Which pairs of ttl and window a sweep tries."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.settings.model import ModelSettings
from cotiles.settings.sweep import SweepSettings
from cotiles.stream.time import format_duration, parse_duration
from cotiles.timescales.choice import choose_ttl, choose_window
from cotiles.timescales.timeline import StreamTimes

_ROUND_SPANS = "1ms 10ms 100ms 1s 3s 10s 30s 1m 3m 10m 30m 1h 3h 6h 12h 1d 3d 7d 15d 30d 90d 180d"
_LADDER = [parse_duration(span) for span in f"{_ROUND_SPANS} 1y 2y 5y 10y 25y 100y".split()]
_FEWEST_WINDOWS = 4
_MOST_WINDOWS = 250
_STRAY_SHARE = 0.01
_ONE_MOMENT = (
    "The interactions are all of one moment, so there is no ttl or window to choose. "
    "Name the column that has their times with --time."
)


class Pair(NamedTuple):
    ttl: timedelta
    window: timedelta

    def __str__(self) -> str:
        return f"--ttl {format_duration(self.ttl)} --window {format_duration(self.window)}"


def pairs_to_try(times: NDArray[np.int64], grid: SweepSettings, model: ModelSettings) -> list[Pair]:
    """As in the paper, no ttl is under its window: some edges would then be seen in none.

    A pair that the user has set, or the graph remembers, is tried too.
    """
    windows = grid.windows or round_windows(times)
    pairs = {
        Pair(ttl, window)
        for window in windows
        for ttl in grid.ttls or (window, 2 * window)
        if ttl >= window
    }
    if not pairs:
        raise InputError(
            f"Every ttl is shorter than the shortest window, {format_duration(min(windows))}. "
            "Give longer --ttls or shorter --windows."
        )
    if {"ttl", "window"} & model.model_fields_set:
        pairs.add(Pair(model.ttl, model.window))
    return sorted(pairs)


def pair_to_suggest(stream: StreamTimes, grid: SweepSettings) -> tuple[Pair, str]:
    """Return the pair that `auto` would choose, and why, from any lengths that the user listed."""
    if not stream.span:
        raise InputError(_ONE_MOMENT)
    ttl = choose_ttl(stream, at_least=min(grid.windows, default=None), among=grid.ttls)
    window = choose_window(stream, ttl.length, among=grid.windows)
    return Pair(ttl.length, window.length), ttl.reason


def round_windows(times: NDArray[np.int64]) -> list[timedelta]:
    """The round lengths that cut the stream into 4 to 250 windows, a few false dates apart."""
    first, last = np.quantile(times, [_STRAY_SHARE, 1 - _STRAY_SHARE], method="nearest")
    span = timedelta(microseconds=int(last - first or np.ptp(times)))
    windows = [step for step in _LADDER if _FEWEST_WINDOWS <= span / step <= _MOST_WINDOWS]
    if not windows:
        raise InputError(_ONE_MOMENT)
    return windows
