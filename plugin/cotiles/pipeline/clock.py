"""Where the model's clock goes, given the stream and the time of day."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cotiles.settings.model import ModelSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.replay import Closed, Replay
from cotiles.store.reading.state import Progress
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.time import CLOCK_SKEW, DAY, now, span_micros

_LONGEST_SIMULATED_GAP = 3650 * DAY


@dataclass
class Clock:
    """Decides how far one step moves the model.

    Args:
        kind: `wall` follows the time of day, and `event` stops at the latest interaction. `auto`
            is the wall clock, unless the data is so old that nothing of it would be left.
        lateness: How far the wall clock stays behind the time of day, in microseconds.
    """

    kind: Literal["auto", "wall", "event"]
    lateness: int
    on_wall: bool = False
    """Whether the last drive left the model at a time of day, and not at an interaction."""
    ahead: int = 0
    """How many relationships were still in the future after the last drive."""

    def drive(self, replay: Replay, reader: StreamReader, before: Progress) -> Iterator[Closed]:
        """Bring the model up to date, and yield each window that closes.

        Args:
            replay: The model to move.
            reader: Reads the graph's interactions.
            before: The progress before this step. If its clock had followed the wall, the model
                gets at least that far again, even after a rewind.
        """
        present = now()
        reached = before.clock if before.on_wall and before.clock is not None else EARLIEST
        lateness = 0 if self.kind == "event" else self.lateness
        horizon = max(present - lateness, reached)
        yield from replay.follow(reader, horizon)
        if self._follows_wall(replay, before, present):
            self.on_wall = True
            yield from replay.wait_until(horizon)
        else:
            self.on_wall = before.on_wall and replay.clock <= reached
            if self.on_wall:
                yield from replay.wait_until(reached)
            if self.kind == "event":
                last = _last_credible_time(reader, replay, horizon)
                if last is not None:
                    yield from replay.follow(reader, last)
        self.ahead = count_ahead(reader, replay.clock)

    def _follows_wall(self, replay: Replay, before: Progress, present: int) -> bool:
        if replay.model.clock is None or self.kind == "event":
            return False
        is_recent = replay.clock + span_micros(replay.model.settings.ttl) + DAY > present
        return self.kind == "wall" or before.on_wall or is_recent


def count_ahead(reader: StreamReader, clock: int | None) -> int:
    """Count the relationships that are dated in the future and have not been applied.

    One that is stamped with `datetime()` while we count, or by a server whose clock runs a little
    ahead of ours, is not among them. It only waits for the next step.

    Args:
        reader: Reads the graph's interactions.
        clock: The model's clock, or None if it has not started.
    """
    future = now() + CLOCK_SKEW
    return reader.count(future if clock is None else max(future, clock), LATEST)


def _last_credible_time(reader: StreamReader, replay: Replay, present: int) -> int | None:
    """Return how far an event clock may go into the future, or None if not at all.

    A time that the stream reaches only by a leap is taken for a false date, which would expire
    everything else. A stream that lies wholly in the future is a simulation, and may leap further.
    """
    after = max(present, replay.clock)
    future = np.unique(np.concatenate([np.zeros(0, np.int64), *reader.times(after, LATEST)]))
    if not len(future):
        return None
    simulated = not reader.any_between(EARLIEST, present)
    gap = _LONGEST_SIMULATED_GAP if simulated else _longest_gap(replay.model.settings)
    previous = future[0] if replay.model.clock is None else replay.clock
    leaps = np.flatnonzero(np.diff(future, prepend=previous) >= gap)
    credible = future[: leaps[0]] if len(leaps) else future
    return int(credible[-1]) if len(credible) else None


def _longest_gap(settings: ModelSettings) -> int:
    return min(span_micros(settings.ttl), span_micros(settings.window), DAY)
