"""When a stream's interactions happened: its true span, its stray dates and its pauses."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cotiles.stream.interactions import Interactions

_MOST_STRAYS = 0.05
"""The share of the interactions, at either end, that may be taken for strays."""
_RECURRING = 3
"""A pause that happens this often, like a night, is part of the stream's rhythm."""


@dataclass(frozen=True, eq=False)
class StreamTimes:
    """All the times of a stream, with a way to fetch the few rows that are worth a closer look.

    Attributes:
        times: The time of every interaction, in order.
        rows: Returns the interactions after one instant, up to and including another.
    """

    times: NDArray[np.int64]
    rows: Callable[[int, int], Interactions]

    @classmethod
    def of(cls, batch: Interactions) -> Self:
        """Describe a stream that is in memory."""

        def rows(after: int, until: int) -> Interactions:
            return batch.take((after < batch.time) & (batch.time <= until))

        return cls(np.sort(batch.time), rows)

    @cached_property
    def body(self) -> NDArray[np.int64]:
        """The times without the strays.

        Strays are a few interactions at either end, beyond a silence that is more than half as
        long as the span of the middle nine tenths.
        """
        times = self.times
        if not len(times):
            return times
        low = int(_MOST_STRAYS * len(times))
        high = len(times) - 1 - low
        middle = times[high] - times[low]
        if not middle:
            return times
        silences = np.flatnonzero(np.diff(times) > middle // 2)
        first = silences[silences < low].max(initial=-1) + 1
        last = silences[silences >= high].min(initial=len(times) - 1)
        return times[first : last + 1]

    @property
    def span(self) -> int:
        """How long the stream lasts without its strays, in microseconds."""
        return int(self.body[-1] - self.body[0]) if len(self.body) else 0

    @property
    def early_strays(self) -> int:
        """How many strays lie before the rest."""
        return int(np.searchsorted(self.times, self.body[0])) if len(self.body) else 0

    @property
    def late_strays(self) -> int:
        """How many strays lie after the rest."""
        return len(self.times) - len(self.body) - self.early_strays

    @property
    def tick(self) -> int:
        """The usual step from one instant to the next, which is a day if the times are dates."""
        return int(np.median(self._pauses)) if len(self._pauses) else 0

    @property
    def recurring_pause(self) -> int:
        """The longest silence that the stream has several times, or else the usual step."""
        return int(self._pauses[-_RECURRING]) if len(self._pauses) >= _RECURRING else self.tick

    def live_at(self, instants: ArrayLike, ttl: int) -> NDArray[np.int64]:
        """Count the interactions within a ttl before each instant."""
        ends = np.asarray(instants, np.int64)
        arrived = np.searchsorted(self.times, ends, "right")
        return arrived - np.searchsorted(self.times, ends - ttl, "right")

    @cached_property
    def _pauses(self) -> NDArray[np.int64]:
        steps = np.diff(self.body)
        return np.sort(steps[steps > 0])
