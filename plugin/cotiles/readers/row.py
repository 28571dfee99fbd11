"""One interaction's values, read by the rules for a column of them."""

import math
import re
from collections.abc import Iterable, Mapping
from datetime import date
from numbers import Integral

import numpy as np

from cotiles.errors import InputError
from cotiles.readers import limits
from cotiles.readers.table import shown
from cotiles.readers.values import dates, numbers
from cotiles.readers.values.amounts import amount_of
from cotiles.readers.values.cells import EXACT_FLOAT, cell_text, is_missing
from cotiles.readers.values.labels import plain_number, split_labels
from cotiles.stream.interactions import ActorId
from cotiles.stream.labels import normalise_label
from cotiles.stream.time import SECOND, to_micros


def read_actor(value: object) -> ActorId:
    """An id stays text or an integer, as it was given."""
    if isinstance(value, float) and value.is_integer() and abs(value) < EXACT_FLOAT:
        return int(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value) if -(2**63) <= int(value) < 2**63 else str(value)
    if not isinstance(value, str) or not value.strip() or len(value) > limits.ID_LENGTH:
        raise InputError(
            f"{shown(repr(value))} is not an actor id. Give an integer, or text of 1 to "
            f"{limits.ID_LENGTH:,} characters."
        )
    return str(value)


def read_time(value: object) -> int:
    """Microseconds since 1970, from a Unix time, a datetime or text. No zone means UTC."""
    if type(value) is int and 0 <= value < numbers.UNIT_BOUNDS[0]:
        return value * SECOND
    micros = _read_moment(value)
    if micros is None or not dates.EARLIEST <= micros <= dates.LATEST:
        raise InputError(
            f"{shown(repr(value))} is not a time that can be read one way only. Give a datetime, "
            "Unix seconds, or text such as 2024-03-01T09:00:00Z."
        )
    return micros


def read_labels(value: object) -> list[str]:
    """Normalised, distinct and in text order, from a collection, delimited text or nothing."""
    written = _written_labels(value)
    if written is None:
        raise InputError(
            f"{shown(repr(value))} is not a flat list of labels. Give ['a', 'b'] or 'a,b'."
        )
    if len(written) > limits.LABELS_PER_INTERACTION or any(
        len(label) > limits.LABEL_LENGTH for label in written
    ):
        raise InputError(
            f"{shown(repr(value))} is past the limit of {limits.LABELS_PER_INTERACTION:,} labels "
            f"of {limits.LABEL_LENGTH:,} characters each. Give fewer or shorter labels."
        )
    return sorted({normalise_label(plain_number(label)) for label in written} - {""})


def read_amount(value: object) -> float | None:
    """Read a number, or money written as text. A missing value gives None."""
    amount = amount_of(value)
    if amount is None:
        raise InputError(
            f"{shown(repr(value))} is not an amount. Give a number, text such as $1,234.50, "
            "or None."
        )
    return None if math.isnan(amount) else amount


def _read_moment(value: object) -> int | None:
    if isinstance(value, date) and not is_missing(value):
        return to_micros(value)
    text = (cell_text(value) or "").strip()
    if re.match(numbers.NUMBER, text) and not re.match(numbers.GROUPED_OR_DECIMAL, text):
        text = text.replace(",", ".")
    for parse in (np.int64, np.float64):
        try:
            number = np.array([parse(text)])
        except (ValueError, OverflowError):
            continue
        micros, valid = numbers.convert(number, "compact")
        if not (valid[0] and isinstance(value, str)):
            unit = numbers.UNIX_UNITS[numbers.unix_unit_of(number)[0]]
            micros, valid = numbers.convert(number, unit)
        return int(micros[0]) if valid[0] else None
    readings = {dates.read_date(text, day_first) for day_first in (True, False)}
    instants = [part.local - (part.offset or 0) for part in readings if part]
    return instants[0] if len(instants) == 1 else None


def _written_labels(value: object) -> list[str] | None:
    if isinstance(value, Mapping):
        return None
    if not _is_collection(value):
        return split_labels(cell_text(value) or "")
    members = list(value)  # type: ignore[call-overload]
    if any(map(_is_collection, members)):
        return None
    return [cell_text(member) or "" for member in members]


def _is_collection(value: object) -> bool:
    return not isinstance(value, str | bytes) and isinstance(value, Iterable)
