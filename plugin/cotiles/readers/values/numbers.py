"""Times written as numbers."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cotiles.readers.values.dates import EARLIEST, LATEST
from cotiles.stream.time import DAY, SECOND

UNIX_UNITS = ("s", "ms", "us", "ns")
COUNTED_UNITS = ("minutes", "hours", "days")
"""Steps that are counted from 0, which is put at the start of 1970 as it is for Unix time."""
UNIT_NAMES = {
    "s": "Unix seconds",
    "ms": "Unix milliseconds",
    "us": "Unix microseconds",
    "ns": "Unix nanoseconds",
    **{unit: f"{unit} counted from 0" for unit in COUNTED_UNITS},
    "serial": "spreadsheet serials",
    "year": "years",
    "compact": "dates as YYYYMMDD[hhmm[ss]]",
}

UNIT_BOUNDS = (10**11, 10**14, 10**17)
"""Where each Unix unit gives way to the next: the year 5138 in the one, 1973 in the other."""

SMALLEST_UNIX_TIME = 10**8
"""March 1973. A smaller number may as well be a count, a rating or a year."""

# Both Python and Arrow run these, so they keep to the syntax that the two share.
NUMBER = r"^[+-]?[0-9]+(?:[.,][0-9]*)?(?:[eE][+-]?[0-9][0-9]?)?$"
GROUPED_OR_DECIMAL = r"^[1-9]\d{0,2},\d{3}$"
GROUPED = (
    r"^\d{1,3}(?:(?:,\d{3}){2,}(?:\.\d+)?|(?:\.\d{3}){2,}(?:,\d+)?"
    "|(?:[ '\xa0\u202f]\\d{3}){2,}(?:[.,]\\d+)?)$"
)
"""A number with marks between its thousands, of which there are too many to be a decimal one."""

_SERIAL_OF_1970 = 25_569

Converted = tuple[NDArray[np.int64], NDArray[np.bool_]]
"""Microseconds since 1970, and which of them are times at all."""


def unix_unit_of(numbers: NDArray) -> NDArray[np.int8]:
    """The unit that each number's size suggests, as a position in `UNIX_UNITS`."""
    units = np.zeros(len(numbers), np.int8)
    if numbers.min() <= -UNIT_BOUNDS[0] or numbers.max() >= UNIT_BOUNDS[0]:
        for bound in UNIT_BOUNDS:
            units += np.abs(numbers) >= bound
    return units


def convert(numbers: NDArray, unit: str) -> Converted:
    with np.errstate(invalid="ignore"):  # an infinity is marked as no time
        return _CONVERTERS[unit](numbers)


def _scaled(numbers: NDArray, micros: int) -> Converted:
    valid = (numbers >= EARLIEST // micros) & (numbers <= LATEST // micros)
    numbers = numbers if valid.all() else np.where(valid, numbers, 0)
    if numbers.dtype.kind == "i":
        return numbers * micros, valid
    # Scaling the fraction by itself keeps every microsecond that the float holds.
    whole = np.floor(numbers)
    fraction = np.rint((numbers - whole) * micros)
    return whole.astype(np.int64) * micros + fraction.astype(np.int64), valid


def _serial(days: NDArray) -> Converted:
    micros, valid = _scaled(days - _SERIAL_OF_1970, DAY)
    # Eight decimals of a day cannot hold milliseconds, and no float of one holds microseconds.
    days = np.where(valid, days, 0)
    step = np.where(np.round(days, 8) == days, SECOND, 1000)
    return (micros + step // 2) // step * step, valid


def _whole(numbers: NDArray, low: int, high: int) -> Converted:
    valid = (numbers >= low) & (numbers <= high) & (numbers == np.floor(numbers))
    return np.where(valid, numbers, low).astype(np.int64), valid


def _year(numbers: NDArray) -> Converted:
    years, valid = _whole(numbers, 2, 9999)
    return (years - 1970).astype("M8[Y]").astype("M8[us]").astype(np.int64), valid


def _compact(numbers: NDArray) -> Converted:
    digits, valid = _whole(numbers, 10**7, 10**14)
    digits *= np.select([digits < 10**8, digits < 10**12], [10**6, 100], 1)
    year = digits // 10**10
    month, day, hour, minute, second = (digits // 100**place % 100 for place in range(4, -1, -1))
    months = ((year - 1970) * 12 + month - 1).astype("M8[M]")
    days = months.astype("M8[D]") + (day - 1)
    valid &= (year >= 1900) & (year < 2100) & (month >= 1) & (month <= 12)
    valid &= (days.astype("M8[M]") == months) & (hour < 24) & (minute < 60) & (second < 60)
    return days.astype(np.int64) * DAY + (hour * 3600 + minute * 60 + second) * SECOND, valid


_CONVERTERS: dict[str, Callable[[NDArray], Converted]] = {
    "s": lambda numbers: _scaled(numbers, SECOND),
    "ms": lambda numbers: _scaled(numbers, 1000),
    "us": lambda numbers: _scaled(numbers, 1),
    "ns": lambda numbers: _scaled(numbers // 1000, 1),
    "minutes": lambda numbers: _scaled(numbers, 60 * SECOND),
    "hours": lambda numbers: _scaled(numbers, 3600 * SECOND),
    "days": lambda numbers: _scaled(numbers, DAY),
    "serial": _serial,
    "year": _year,
    "compact": _compact,
}
