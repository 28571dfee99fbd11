"""The date control's scale: a bar for the activity in each span, and a few dates along it."""

from typing import NamedTuple

from cotiles.explorer.sources.activity import StreamActivity
from cotiles.stream.time import DAY, SECOND, to_datetime

_MINUTE = 60 * SECOND
_FEWEST_DAYS = 10
"""A shorter stream, or one with windows under a day, is stepped through by the minute."""


class DialBar(NamedTuple):
    """Its place and size are percentages of the scale."""

    left: float
    width: float
    height: float


class Dial(NamedTuple):
    """A scale that is cut into equal steps, which are counted from the Unix epoch.

    Attributes:
        step_seconds: A day or a minute.
        first: The step in which the scale begins.
        last: The step that holds the graph's clock, and that stands for the present.
        chosen: The step that the page shows.
        bars: The stream's activity.
    """

    step_seconds: int
    first: int
    last: int
    chosen: int
    bars: list[DialBar]

    @property
    def is_by_day(self) -> bool:
        """Whether the control takes a date, and not a date with a time."""
        return self.step_seconds * SECOND == DAY

    def spelled(self, step: int) -> str:
        """Spell a step as the value of a browser's date field."""
        time = to_datetime(step * self.step_seconds * SECOND).replace(tzinfo=None)
        return time.date().isoformat() if self.is_by_day else time.isoformat(timespec="minutes")


def dial(activity: StreamActivity, instant: int | None) -> Dial:
    """Lay out the control for a page that shows an instant, or the present for None."""
    start, clock, span, counts = activity
    length = max(clock - start, 1)
    step = DAY if length >= _FEWEST_DAYS * DAY and span >= DAY else _MINUTE
    most = max(*counts, 1)
    bars = []
    for place, count in enumerate(counts):
        left = 100 * place * span / length
        if count:
            width = min(100 * span / length, 100 - left)
            bars.append(DialBar(left, width, max(100 * count / most, 4)))
    chosen = clock if instant is None else min(instant, clock)
    return Dial(step // SECOND, start // step, clock // step, chosen // step, bars)
