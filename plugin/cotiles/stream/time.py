"""Instants and durations. Inside the library both are whole microseconds, instants since 1970."""

import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

from cotiles.errors import InputError

SECOND = 1_000_000
DAY = 86_400 * SECOND
FOREVER = 2**62
"""Longer than any two instants are apart, and still safe to add to one in 64 bits."""
CLOCK_SKEW = 60 * SECOND
"""A time that is no further ahead of our clock than this is the present by another machine's."""
AUTO = timedelta.min
"""Stands for a duration that is yet to be chosen from the data, as `timedelta.max` does for inf."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_UNITS = {
    "y": 365 * DAY,
    "w": 7 * DAY,
    "d": DAY,
    "h": 3600 * SECOND,
    "m": 60 * SECOND,
    "s": SECOND,
    "ms": 1000,
    "us": 1,
}
_TERM = re.compile(r"(\d+(?:\.\d+)?)\s*(ms|us|[ywdhms])\s*")


def to_micros(moment: datetime | date) -> int:
    """The instant of a date or datetime; one without a zone is in UTC."""
    if not isinstance(moment, datetime):
        moment = datetime(moment.year, moment.month, moment.day, tzinfo=UTC)
    elif moment.tzinfo is None:
        moment = moment.replace(tzinfo=UTC)
    return (moment - _EPOCH) // _MICROSECOND


def to_datetime(micros: int) -> datetime:
    return _EPOCH + timedelta(microseconds=int(micros))


def now() -> int:
    return to_micros(datetime.now(UTC))


def span_micros(span: timedelta) -> int:
    assert span != AUTO, "A duration must be chosen before it is used."
    return min(span // _MICROSECOND, FOREVER)


def parse_duration(text: str) -> timedelta:
    """Read `60d`, `1h30m` or `inf`. A bare number is refused: its unit would be a guess."""
    spelled = text.strip().lower()
    if spelled == "inf":
        return timedelta.max
    if not spelled or _TERM.sub("", spelled):
        raise InputError(
            f"{text!r} is not a duration. Write a number and a unit (s, m, h, d, w or y), "
            "such as 60d or 12h."
        )
    micros = sum(Decimal(amount) * _UNITS[unit] for amount, unit in _TERM.findall(spelled))
    return timedelta.max if micros >= FOREVER else timedelta(microseconds=int(micros))


def format_duration(span: timedelta) -> str:
    """The text that `parse_duration` reads back, in the largest unit up to days that fits."""
    if span == AUTO:
        return "auto"
    micros = span_micros(span)
    if micros == FOREVER:
        return "inf"
    unit = next(unit for unit, size in _UNITS.items() if size <= DAY and micros % size == 0)
    return f"{micros // _UNITS[unit]}{unit}"
