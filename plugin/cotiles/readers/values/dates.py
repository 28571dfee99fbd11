"""Dates and times of day as people write them, one value at a time."""

import re
from datetime import date, datetime, timedelta, tzinfo
from typing import NamedTuple

from cotiles.errors import InputError
from cotiles.stream.time import SECOND, span_micros, to_datetime, to_micros
from cotiles.stream.zones import find_zone, fixed_offset

# Both Python and Arrow run these, so they keep to the syntax that the two share.
YEAR_AFTER_CLOCK = (r"^(\w{3} \w{3} +\d\d?) (\d\d:.*) (\d{4})$", r"\1 \3 \2")
DAY_AND_CLOCK = r"(?s)^(?P<day>.*?)(?:[ T,]{1,3}(?P<clock>\d\d?:\d\d.*))?$"
MIDNIGHT = r"[ T]00?:00(?::00(?:\.0+)?)?$"
ZONE_NAME = r"\[(?P<zone>[^\[\]]+)\]$"

EARLIEST = to_micros(date(1, 1, 3))
LATEST = to_micros(date(9999, 12, 30))

_LONGEST = 80
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    name[:letters]: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for letters in (3, 4, len(name))
}
_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)(?:[-/.](\d\d?))?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<month>[a-z]+)\.?"
_YEAR = r",?[-/ ]+(?P<year>\d{4}|\d\d)"
_NAMED_MONTH = [
    re.compile(f"{_DAY}[-/ ]+{_MONTH}{_YEAR}"),
    re.compile(f"{_MONTH}[-/ ]+{_DAY}{_YEAR}"),
]
_CLOCK = re.compile(
    r"(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d|60)(?:[.,](?P<fraction>\d+))?)?"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?\s*"
    r"(?:(?P<zone>z|utc|gmt|(?:utc|gmt)?[+-][\d:]+)\s*(?:\[.*\]|\(.*\)|utc)?)?"
)


class Part(NamedTuple):
    """Microseconds on the wall clock, and how far that clock is ahead of UTC if the text says."""

    local: int
    offset: int | None = None


def read_date(text: str, day_first: bool) -> Part | None:
    """A date with or without a time of day; None for any other text."""
    if len(text) > _LONGEST:
        return None
    parts = re.match(DAY_AND_CLOCK, re.sub(*YEAR_AFTER_CLOCK, text.strip()))
    day = parts and read_day(parts["day"], day_first)
    if not (parts and day and parts["clock"]):
        return day
    clock = read_clock(parts["clock"])
    if not clock:
        return None
    local = day.local + clock.local
    name = re.search(ZONE_NAME, parts["clock"])
    if clock.offset is None and name and EARLIEST <= local <= LATEST:
        return Part(local, zone_offset(local, find_zone(name["zone"])))
    return Part(local, clock.offset)


def is_date(text: str) -> bool:
    return bool(read_date(text, day_first=True) or read_date(text, day_first=False))


def read_day(text: str, day_first: bool) -> Part | None:
    if len(text) > _LONGEST:
        return None
    try:
        if numbers := _year_month_day(_without_weekday(text), day_first):
            return Part(to_micros(date(*numbers)))
        if not re.match(r"\d{4}-?\d\d-?\d\d[T ]\d", text):
            return None
        moment = datetime.fromisoformat(text)
    except ValueError:
        return None
    offset = moment.utcoffset()
    local = to_micros(moment.replace(tzinfo=None))
    return Part(local, None if offset is None else span_micros(offset))


def read_clock(text: str) -> Part | None:
    """A time of day. The name of a zone gives it no offset, since that depends on the date."""
    if len(text) > _LONGEST:
        return None
    text = text.strip()
    match = _CLOCK.fullmatch(text.lower())
    if not match and (name := re.search(ZONE_NAME, text)) and named_zone(name["zone"]):
        match = _CLOCK.fullmatch(text[: name.start()].lower())
    if not match:
        return None
    hour = int(match["hour"])
    offset = fixed_offset(match["zone"]) if match["zone"] else None
    if hour > (12 if match["half"] else 23) or (match["zone"] and offset is None):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = hour * 3600 + int(match["minute"]) * 60 + int(match["second"] or 0)
    local = seconds * SECOND + int((match["fraction"] or "")[:6].ljust(6, "0"))
    return Part(local, None if offset is None else span_micros(offset))


def named_zone(name: str) -> tzinfo | None:
    """The time zone of that name, or None if there is none."""
    try:
        return find_zone(name)
    except InputError:
        return None


def zone_offset(local: int, zone: tzinfo) -> int:
    """The zone's offset at a wall-clock time. While clocks change, it is the earlier offset."""
    offset = to_datetime(local).replace(tzinfo=zone).utcoffset()
    return span_micros(offset or timedelta(0))


def _without_weekday(text: str) -> str:
    spelled = text.strip().lower()
    return spelled[match.end() :] if (match := _WEEKDAY.match(spelled)) else spelled


def _year_month_day(text: str, day_first: bool) -> tuple[int, int, int] | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return int(match[1]), int(match[2]), int(match[3] or 1)
    if match := _YEAR_LAST.fullmatch(text):
        day, month = (match[1], match[3]) if day_first else (match[3], match[1])
        return _full_year(match[4]), int(month), int(day)
    for pattern in _NAMED_MONTH:
        if (match := pattern.fullmatch(text)) and match["month"] in _MONTHS:
            return _full_year(match["year"]), _MONTHS[match["month"]], int(match["day"])
    return None


def _full_year(digits: str) -> int:
    """Two digits mean 1969 to 2068, as in POSIX."""
    year = int(digits)
    return year if len(digits) == 4 else year + (1900 if year >= 69 else 2000)
