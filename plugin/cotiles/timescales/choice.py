"""The rule by which a ttl and a window are chosen. `docs/auto.md` gives it in words."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from cotiles.stream.time import FOREVER, format_duration, parse_duration, span_micros, to_datetime
from cotiles.timescales.thickness import Thickness, measure
from cotiles.timescales.timeline import StreamTimes

_ROUND_SPANS = (
    "1ms 3ms 10ms 30ms 100ms 300ms 1s 3s 10s 30s 1m 3m 10m 30m 1h 3h 6h 12h "
    "1d 2d 3d 7d 14d 30d 60d 90d 180d 1y 2y 3y 5y 10y 25y 50y 100y"
)
LADDER = [span_micros(parse_duration(span)) for span in _ROUND_SPANS.split()]
"""The lengths that may be chosen, in microseconds."""

_FEWEST_WINDOWS = 8
_MOST_WINDOWS = 250
_NEAR_BEST = 0.8
_THIN_SHARE = 0.1
_ENOUGH_ACTORS = 100


class ChosenSpan(NamedTuple):
    """A ttl or a window, with the reason for it as a clause."""

    length: timedelta
    reason: str


def choose_ttl(
    stream: StreamTimes, *, at_least: timedelta | None = None, among: Sequence[timedelta] = ()
) -> ChosenSpan:
    """Choose the shortest ttl under which the graph is nearly as thick as under any.

    A longer ttl always gives more triangles, but is slower to show change and holds more in
    memory. A graph that is thin under all of them gets the longest that lets it change at all.

    Args:
        stream: The stream, which must have a span.
        at_least: The window, if it is settled. A shorter ttl would hide ties from every window.
        among: The ttls to choose from, in place of the round ones that suit the span.
    """
    pause = stream.recurring_pause
    shortest = max(pause + 1, span_micros(at_least) if at_least else 0)
    if among:
        offered = sorted(map(span_micros, among))
        ttls = [ttl for ttl in offered if ttl >= shortest] or offered[-1:]
        longest = ttls[-1]
    else:
        ttls = _round_spans(max(shortest, 2 * stream.span // _MOST_WINDOWS), stream.span // 4)
        longest = _round_spans(ttls[-1], stream.span // 2)[-1]

    measured = measure(stream, ttls)
    if not measured:
        return _chosen(ttls[0], "even the shortest that suits the span keeps a very large graph")
    best = max(one.share for one in measured)
    if best < _THIN_SHARE:
        return _chosen(
            longest,
            f"the graph is thin, with at most {best:.0%} of its active actors in a triangle under "
            f"a ttl of up to {_spelled(measured[-1].ttl)}, so it gets a long one",
        )
    found = _shortest_near_best(measured)
    if found.ttl == ttls[-1] < longest and found.in_triangles < _ENOUGH_ACTORS:
        # A small graph that is still filling up at the limit is worth a slower view of change.
        measured += measure(stream, _round_spans(found.ttl + 1, longest))
        best = max(one.share for one in measured)
        found = _shortest_near_best(measured)
    reason = (
        f"it puts {found.share:.0%} of the active actors in a triangle, where the best of those "
        f"up to {_spelled(measured[-1].ttl)} puts {best:.0%}, and a longer ttl is slower to show "
        "change"
    )
    return _chosen(found.ttl, reason)


def choose_window(
    stream: StreamTimes, ttl: timedelta, *, among: Sequence[timedelta] = ()
) -> ChosenSpan:
    """Choose the longest window that is at most half the ttl and still gives a history.

    Args:
        stream: The stream, which must have a span.
        ttl: The ttl. At half of it, each tie is seen in two windows, so communities carry over.
        among: The windows to choose from, in place of the round ones.
    """
    half_ttl = span_micros(ttl) // 2
    longest = min(half_ttl, stream.span // _FEWEST_WINDOWS)
    shortest = min(max(stream.tick, stream.span // _MOST_WINDOWS), span_micros(ttl))
    offered = sorted(map(span_micros, among)) or LADDER
    within_ttl = [window for window in offered if window <= span_micros(ttl)] or offered[:1]
    window = _round_spans(shortest, longest, within_ttl)[-1]

    first, last = to_datetime(stream.body[0]), to_datetime(stream.body[-1])
    reason = f"it cuts {first:%Y-%m-%d} to {last:%Y-%m-%d} into about {stream.span // window + 1:,}"
    if window <= half_ttl:
        return _chosen(window, f"{reason} windows, and each tie is seen in at least two")
    return _chosen(window, f"{reason} windows")


def _shortest_near_best(measured: list[Thickness]) -> Thickness:
    """A good share of a handful of actors is no result, so their number must be near its best."""
    enough = min(_ENOUGH_ACTORS, _NEAR_BEST * max(one.in_triangles for one in measured))
    peopled = [one for one in measured if one.in_triangles >= enough]
    best = max(one.share for one in peopled)
    return next(one for one in peopled if one.share >= _NEAR_BEST * best)


def _round_spans(shortest: int, longest: int, ladder: Sequence[int] = LADDER) -> list[int]:
    """Return the lengths between two bounds. Where none is, the lower bound has its way."""
    long_enough = [span for span in ladder if span >= shortest] or [ladder[-1]]
    return [span for span in long_enough if span <= longest] or long_enough[:1]


def _chosen(micros: int, reason: str) -> ChosenSpan:
    return ChosenSpan(_length(micros), reason)


def _spelled(micros: int) -> str:
    return format_duration(_length(micros))


def _length(micros: int) -> timedelta:
    return timedelta.max if micros == FOREVER else timedelta(microseconds=micros)
