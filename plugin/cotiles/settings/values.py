"""The kinds of value that settings take beyond pydantic's own."""

import math
from datetime import date, datetime, timedelta
from typing import Annotated

from pydantic import BeforeValidator, PlainSerializer

from cotiles.errors import InputError
from cotiles.stream.time import (
    AUTO,
    SECOND,
    format_duration,
    parse_duration,
    to_datetime,
    to_micros,
)


def _read_duration(value: object) -> timedelta:
    if isinstance(value, timedelta):
        return value
    return timedelta.max if value == math.inf else parse_duration(str(value))


def _read_duration_or_auto(value: object) -> timedelta:
    is_auto = isinstance(value, str) and value.strip().lower() == "auto"
    return AUTO if is_auto else _read_duration(value)


def _read_instant(value: object) -> datetime:
    if isinstance(value, date):
        return to_datetime(to_micros(value))
    text = str(value).strip()
    try:
        if text.lstrip("-").replace(".", "", 1).isdigit():
            return to_datetime(round(float(text) * SECOND))
        return to_datetime(to_micros(datetime.fromisoformat(text)))
    except (ValueError, OverflowError):
        raise InputError(
            f"{text!r} is not a time. Write it as 2024-03-01, 2024-03-01T09:00Z or Unix seconds."
        ) from None


Duration = Annotated[
    timedelta, BeforeValidator(_read_duration), PlainSerializer(format_duration, when_used="json")
]
DurationOrAuto = Annotated[
    timedelta,
    BeforeValidator(_read_duration_or_auto),
    PlainSerializer(format_duration, when_used="json"),
]
Instant = Annotated[datetime, BeforeValidator(_read_instant)]
