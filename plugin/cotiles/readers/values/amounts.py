"""Amounts, as numbers or as money written in text, such as `$1,234.50` or `1.234,50 €`."""

import logging
import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Literal

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cotiles.readers.values.cells import (
    Fault,
    as_text,
    cast_or_none,
    encode,
    is_missing,
    matches,
    to_numpy,
)

DecimalMark = Literal[".", ","]

LARGEST = 1e100
"""Beyond this an amount is unreadable, so that no total can overflow."""
REMEDY = "Give a number such as 1234.50, with one decimal mark in the whole column, or no value"

_BLANKS = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"}
_SIGNS = "".join(filter(lambda sign: unicodedata.category(sign) == "Sc", map(chr, range(0x2100))))
_CURRENCY = rf"[A-Z]{{0,2}}[{re.escape(_SIGNS)}]|[A-Z]{{3}}|kr\.?|zł|Kč|Ft|Fr\.|Rs\.?|円|元"
_MONEY = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<inner_sign>-?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>[eE][-+]?[0-9]+)?"
    rf"(?P<last_sign>-?) ?(?P<after>{_CURRENCY})?"
)
# Thousands come in threes, or as in India in twos before the last three.
_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+|[1-9][0-9]?(?:{0}[0-9]{{2}})+{0}[0-9]{{3}}"
_DIGITS = {
    ".": re.compile(rf"""({_GROUPED.format("[,' ]")}|[0-9]*)(?:\.([0-9]*))?"""),
    ",": re.compile(rf"""({_GROUPED.format("[.' ]")}|[0-9]*)(?:,([0-9]*))?"""),
}
_SAYS_NOTHING = r"^-?[0-9]*$"
_PLAIN_DECIMAL = r"^-?[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,})$"

log = logging.getLogger(__name__)


def amount_of(value: object) -> float | None:
    """Read one value by itself. Returns NaN if it is missing, and None if it is unreadable.

    Text has a decimal point, unless it can be read only with a decimal comma.
    """
    if isinstance(value, str):
        amount = _parse(value, ".")
        return _parse(value, ",") if amount is None else amount
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        with suppress(OverflowError, ValueError):
            return None if abs(float(value)) > LARGEST else float(value)
    is_single = not isinstance(value, Iterable)
    return math.nan if is_single and is_missing(value) else None


def find_decimal_mark(chunks: Iterable[pa.Array], place: str) -> DecimalMark:
    """Choose the mark that more of a column's cells need, and the point if none needs either.

    A column with several currencies gets a warning that names `place`.
    """
    needing = {".": 0, ",": 0}
    currencies = set()
    for cells in chunks:
        if _is_numeric(cells):
            continue
        text = as_text(cells)
        is_plain = matches(text, _PLAIN_DECIMAL)
        needing["."] += int(is_plain.sum())
        others, codes = encode(text.filter(~is_plain & ~matches(text, _SAYS_NOTHING)))
        for cell, count in zip(others.to_pylist(), np.bincount(codes).tolist(), strict=True):
            marks = [mark for mark in needing if _parse(cell, mark) is not None]
            if len(marks) == 1:
                needing[marks[0]] += count
            if money := _MONEY.fullmatch(_tidy(cell)):
                currencies.add(money["before"] or money["after"])
    if len(named := sorted(filter(None, currencies))) > 1:
        log.warning(
            "%s has amounts in %s, which are all taken to be one unit. Convert them to one "
            "currency first.",
            place,
            " and ".join(named[:5]),
        )
    return "," if needing[","] > needing["."] else "."


def read_amounts(cells: pa.Array, mark: DecimalMark) -> tuple[NDArray[np.float64], list[Fault]]:
    """Read a column, with NaN for each missing amount, and say which cells are unreadable."""
    if _is_numeric(cells):
        amounts = to_numpy(cells.cast(pa.float64(), safe=False))
    elif mark == "." and (plain := cast_or_none(as_text(cells), pa.float64())) is not None:
        amounts = to_numpy(plain)
    else:
        distinct, codes = encode(as_text(cells))
        parsed = [_parse(cell, mark) for cell in distinct.to_pylist()]
        amounts = np.array([math.inf if one is None else one for one in parsed])[codes]
    unreadable = np.abs(amounts) > LARGEST
    fault = Fault(unreadable, "the amount is not a number", REMEDY)
    return np.where(unreadable, np.nan, amounts), [fault]


def _is_numeric(cells: pa.Array) -> bool:
    return pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type)


def _tidy(text: str) -> str:
    """Spell spaces, minus signs and apostrophes in one way, and an accountant's (5) as -5."""
    text = " ".join(text.split()).replace("\u2212", "-").replace("\u2019", "'")
    return re.sub(r"^([^()]*)\( ?([^()]*?) ?\)$", r"-\1\2", text)


def _parse(text: str, mark: str) -> float | None:
    text = _tidy(text)
    if text.lower() in _BLANKS:
        return math.nan
    money = _MONEY.fullmatch(text)
    digits = _DIGITS[mark].fullmatch(money["digits"]) if money else None
    if not money or not digits or not any(digits.groups()):
        return None
    signs = money["sign"] + money["inner_sign"] + money["last_sign"]
    whole = re.sub("[^0-9]", "", digits[1])
    size = float(f"{whole}.{digits[2] or 0}{money['exponent'] or ''}")
    if len(signs) > 1 or size > LARGEST:
        return None
    return -size if signs == "-" else size
