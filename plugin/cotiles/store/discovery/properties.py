"""Tells from sampled values which property is the time, the id, the name, labels or an amount."""

import re
from typing import Any, NamedTuple

from neo4j.time import Date, DateTime

from cotiles.store.discovery.sample import Properties
from cotiles.store.schema import quote
from cotiles.store.times import EARLIEST, decode

_EPOCH_SECONDS = (1e8, 4.2e9)  # 1973 to 2103. A smaller number is more likely an amount.
_TIME_NAME = re.compile(
    r"time|date|when|^ts$|^at$|_(at|on|ts)$|(?-i:(At|On)$)|creat|sent|since|epoch", re.IGNORECASE
)
_LATER_TIME_NAME = re.compile(
    r"updat|modif|edit|last|expir|invalid|^end|_end|(?-i:End)|clos|delet|ship|requir|due",
    re.IGNORECASE,
)
_BIRTH_NAME = re.compile(r"birth|born|^dob$", re.IGNORECASE)
_ID_NAME = re.compile(
    r"^(uu|gu)?id$|_id$|(?-i:I[dD]$|No$)|key|code|number|email|handle", re.IGNORECASE
)
_IDS_NAME = re.compile(r"^(uu)?ids$|_(uu)?ids$|(?-i:I[dD]s$)", re.IGNORECASE)
_SUBJECT_NAME = re.compile(
    r"label|(?<!s)tag(?!e|line)|topic|categor|keyword|subject|genre|theme|about", re.IGNORECASE
)
_AMOUNT_NAME = re.compile(r"amount|amt|duration|^(value|total|sum)$", re.IGNORECASE)
_NAME_NAME = re.compile(r"name|title", re.IGNORECASE)
_MACHINE_TEXT = re.compile(r"(?=.*\d)[0-9a-f]{8}[0-9a-f-]{8,}|\d{6,}|\w+://.*", re.IGNORECASE)
_NUMBER_TEXT = re.compile(r"\d+(\.\d+)?")
_CLOCK = r"\d\d:\d\d(:\d\d)?"
_YEAR_LAST = re.compile(rf"\d\d[/.-]\d\d[/.-]\d{{4}}( {_CLOCK})?")
_YEAR_FIRST = re.compile(rf"\d{{4}}/\d\d/\d\d( {_CLOCK})?")
_DAY_LENGTH = len("2024-03-01")
_LONGEST_NAME = 60
_ENOUGH_LABELS = 50
"""Among fewer labels, it means nothing that none of them recurs."""


class EventTime(NamedTuple):
    """Where some events hold their time.

    Attributes:
        key: The property that holds it, or holds its day.
        expression: The Cypher that gives it, from `event`.
        type: Its `time_type`.
        doubt: What the user should check, if anything.
    """

    key: str
    expression: str
    type: str
    doubt: str = ""

    @property
    def is_stored(self) -> bool:
        """Whether the property can be read as it is."""
        return self.expression == f"event.{spelled(self.key)}"


def spelled(name: str) -> str:
    """A label, type or property as a person would write it in Cypher."""
    return name if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) else quote(name)


def names_a_subject(name: str) -> bool:
    """Whether a name says that its values tell what something is about."""
    return _SUBJECT_NAME.search(name) is not None


def event_time(rows: list[Properties], preferred: str, *, is_given: bool) -> EventTime | None:
    """Find the time at which most of some nodes or relationships happened.

    Args:
        rows: Their properties.
        preferred: A property that comes before the others.
        is_given: The user named that property, so no other is considered.
    """
    values = _by_key(rows)
    if is_given and preferred in values:
        as_stored = EventTime(preferred, f"event.{spelled(preferred)}", "auto")
        return _time_in(preferred, values, 1) or as_stored
    keys = [] if is_given else [key for key in values if not _BIRTH_NAME.search(key)]
    return max(
        filter(None, (_time_in(key, values, len(rows) // 2 + 1) for key in keys)),
        key=lambda time: (
            time.key == preferred,
            not _LATER_TIME_NAME.search(time.key),
            bool(_TIME_NAME.search(time.key)),
            time.type not in ("seconds", "milliseconds"),
            time.type != "date",
        ),
        default=None,
    )


def id_key(rows: list[Properties], unique: set[str]) -> str | None:
    """The text or integer property that best tells some nodes apart, if any does."""
    values = {
        key: [value for value in found if type(value) in (str, int)]
        for key, found in _by_key(rows).items()
    }
    return max(
        (key for key, found in values.items() if len(set(found)) == len(found) > len(rows) / 2),
        key=lambda key: (
            key in unique,
            len(values[key]),
            key.lower() == "id",
            bool(_ID_NAME.search(key)),
            "name" in key.lower(),
        ),
        default=None,
    )


def name_key(rows: list[Properties]) -> str | None:
    """The property in which some nodes have a short name that a person can read, if any."""
    names = {
        key: found
        for key, found in _by_key(rows).items()
        if all(isinstance(value, str) for value in found)
        and len(set(found)) > len(rows) / 2
        and sum(map(len, found)) <= _LONGEST_NAME * len(found)
        and not _is_machine_made(found)
        and not _time_type(found[0])
    }
    return max(
        names,
        key=lambda key: (key == "name", bool(_NAME_NAME.search(key)), names_a_subject(key)),
        default=None,
    )


def labels_key(rows: list[Properties], time_key: str = "") -> tuple[str, str | None] | None:
    """The property that holds labels, and what separates them if they are text."""
    values = {key: found for key, found in _by_key(rows).items() if key != time_key}
    lists = [key for key, found in values.items() if all(map(_is_list_of_text, found))]
    named = [key for key in values if names_a_subject(key)]
    for key in [*(key for key in lists if key in named), *lists, *named]:
        texts = [value for value in values[key] if isinstance(value, str) and value[:1] != "["]
        joined = "".join(texts)
        delimiter = max(",;|", key=joined.count)
        labels = [label for text in texts for label in text.split(delimiter)]
        labels += [label for value in values[key] if _is_list_of_text(value) for label in value]
        never_recur = len(labels) >= _ENOUGH_LABELS and len(set(labels)) > 0.95 * len(labels)
        if not (never_recur or _is_machine_made(labels) or _IDS_NAME.search(key)):
            return key, delimiter if delimiter in joined else None
    return None


def amount_key(rows: list[Properties], *, may_be_text: bool) -> str | None:
    """The property that is named like an amount and that most rows have a number in, if any."""

    def is_amount(value: Any) -> bool:
        if isinstance(value, str):
            return may_be_text and _NUMBER_TEXT.fullmatch(value) is not None
        return type(value) in (int, float) and value >= 0

    keys = [
        key
        for key, found in _by_key(rows).items()
        if _AMOUNT_NAME.search(key) and sum(map(is_amount, found)) > 0.9 * len(rows)
    ]
    return min(keys, key=lambda key: ("amount" not in key.lower(), len(key)), default=None)


def _time_in(key: str, values: dict[str, list[Any]], least: int) -> EventTime | None:
    """The time in one property, if at least `least` of its values are times."""
    stored = f"event.{spelled(key)}"
    types = list(filter(None, map(_time_type, values[key])))
    texts = [value for value in values[key] if isinstance(value, str)]
    if len(types) >= least:
        is_number = types[0] in ("seconds", "milliseconds")
        if is_number and not _TIME_NAME.search(key) and _ID_NAME.search(key):
            return None
        time = EventTime(key, stored, types[0] if len(set(types)) == 1 else "auto")
    elif sum(map(bool, map(_YEAR_FIRST.fullmatch, texts))) >= least:
        time = EventTime(key, f"replace({stored}, '/', '-')", "text")
    elif len(days := list(filter(_YEAR_LAST.fullmatch, texts))) >= least:
        time = _year_last(key, days)
    else:
        return None
    clocks = [other for other, found in values.items() if _are_clocks(found, len(values[key]))]
    if time.type == "text" and clocks and all(len(text) == _DAY_LENGTH for text in texts):
        clock = min(clocks, key=lambda other: bool(_LATER_TIME_NAME.search(other)))
        return time._replace(expression=f"{time.expression} + ' ' + event.{spelled(clock)}")
    return time


def _year_last(key: str, days: list[str]) -> EventTime:
    """Put days such as 31/08/2017 into the order of ISO."""
    stored = f"event.{spelled(key)}"
    month_is_first = any(int(day[3:5]) > 12 for day in days)
    is_certain = month_is_first or any(int(day[:2]) > 12 for day in days)
    month, day = (0, 3) if month_is_first else (3, 0)
    parts = [
        f"substring({stored}, {start}, {size})" for start, size in ((6, 4), (month, 2), (day, 2))
    ]
    expression = " + '-' + ".join(parts)
    if any(len(day) > _DAY_LENGTH for day in days):
        expression += f" + substring({stored}, {_DAY_LENGTH})"
    doubt = f"{key} is read with the day first, as {days[0]} could be either. Check that."
    return EventTime(key, expression, "text", "" if is_certain else doubt)


def _are_clocks(values: list[Any], wanted: int) -> bool:
    is_clock = (isinstance(value, str) and re.fullmatch(_CLOCK, value) for value in values)
    return len(values) >= wanted and all(is_clock)


def _time_type(value: Any) -> str | None:
    earliest, latest = _EPOCH_SECONDS
    match value:
        case DateTime():
            return "datetime" if value.tzinfo else "localdatetime"
        case Date():
            return "date"
        case int() | float() if earliest <= value <= latest:
            return "seconds"
        case int() | float() if earliest <= value / 1000 <= latest:
            return "milliseconds"
        case str() if decode("text", [value])[0] > EARLIEST:
            return "text"
    return None


def _is_machine_made(texts: list[str]) -> bool:
    """Whether most of some texts are UUIDs, hashes, long numbers or URLs."""
    return sum(map(bool, map(_MACHINE_TEXT.fullmatch, texts))) > len(texts) / 2


def _is_list_of_text(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _by_key(rows: list[Properties]) -> dict[str, list[Any]]:
    keys = sorted({key for row in rows for key in row})
    return {key: [row[key] for row in rows if key in row] for key in keys}
