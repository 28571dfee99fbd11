"""Reads the time that a question is about."""

import calendar
import re
from datetime import date, datetime

from cotiles.errors import InputError
from cotiles.readers.row import read_time
from cotiles.readers.table import shown
from cotiles.stream.time import DAY

_MONTH = re.compile(r"([1-9]\d{3})-(0[1-9]|1[0-2])")
_TIME_OF_DAY = re.compile(r"\d:\d|\dT\d|\d\s*[ap]m", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)?")
_COMPACT_DATE = re.compile(r"(19|20)\d{6}")


def last_instant(at: object, name: str = "--at") -> int:
    """Return the instant that a time means, in microseconds. A date or a month means its end.

    Args:
        at: A datetime, a date, Unix seconds, or text such as `2024-03-01T09:00Z`, `2024-03-01`
            or `2024-03`. One without a zone is in UTC.
        name: What the user calls the argument, for the error.

    Raises:
        InputError: It is no time, or could be read in two ways.
    """
    if isinstance(at, str) and (month := _MONTH.fullmatch(at.strip())):
        year, number = map(int, month.groups())
        at = date(year, number, calendar.monthrange(year, number)[1])
    try:
        instant = read_time(at)
    except InputError:
        raise InputError(
            f"{name}: {shown(repr(at))} is not a time. Write it as 2024-03-01, 2024-03-01T09:00Z "
            "or Unix seconds."
        ) from None
    return instant + DAY - 1 if _is_date(at) and instant % DAY == 0 else instant


def instant(at: object, name: str = "--at") -> int | None:
    """As `last_instant`, for an argument that may be left out."""
    return None if at is None else last_instant(at, name)


def _is_date(at: object) -> bool:
    if not isinstance(at, str):
        return isinstance(at, date) and not isinstance(at, datetime)
    text = at.strip()
    if _NUMBER.fullmatch(text):
        return _COMPACT_DATE.fullmatch(text) is not None
    return not _TIME_OF_DAY.search(text)
