"""Deciding what a column of times holds: from all of it, and never row by row."""

import logging
from collections.abc import Callable

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cotiles.errors import ChoiceError, InputError
from cotiles.readers import headers
from cotiles.readers.table import shown
from cotiles.readers.values import dates, numbers
from cotiles.readers.values.cells import encode
from cotiles.readers.values.times import TimeCells, TimeFormat, split_dates
from cotiles.settings.input import InputSettings
from cotiles.stream.zones import find_zone

_SERIALS = (29_221, 54_789)  # 1980 to 2049
_YEARS = (1900, 2100)
_COMPACT = (19_000_101, 21_000_000_000_000)
_RECENT = 10**9  # 2001
_UNIT_OF_WORD = {
    **dict.fromkeys(("day", "days", "date"), "days"),
    **dict.fromkeys(("hour", "hours"), "hours"),
    **dict.fromkeys(("min", "minute", "minutes"), "minutes"),
    **dict.fromkeys(("ms", "millis", "milliseconds"), "ms"),
    "year": "year",
}
"""The unit that a word of the header suggests for numbers that are too small for Unix time."""
_FEWEST_SECONDS = 86_400
"""Numbers that all stay below this are more often steps or days than seconds."""
_CLEAR_MAJORITY = 0.9

log = logging.getLogger(__name__)


class TimeSurvey:
    """Gathers evidence chunk by chunk. `place` names the cell on a line, for messages."""

    def __init__(self, settings: InputSettings, header: str, place: Callable[[int], str]) -> None:
        self._settings, self._header, self._place = settings, header.lower(), place
        self._words = headers.words(header)
        self._largest = 0.0
        self._units = np.zeros(len(numbers.UNIX_UNITS), np.int64)
        self._counts = dict.fromkeys(("serial", "year", "compact", "small", "dates"), 0)
        self._has_fractions = False
        self._witnesses: dict[str, tuple[int, str]] = {}
        """The first line and value of each kind of number and of date."""

    def add(self, cells: TimeCells, lines: NDArray[np.int64]) -> None:
        if len(cells.numbers):
            self._add_numbers(cells.numbers, lines[cells.is_number])
        if cells.instants:
            self._counts["dates"] += len(lines)
        elif cells.text is not None:
            self._add_dates(cells.text.filter(~cells.is_number), lines[~cells.is_number])

    def decide(self) -> TimeFormat:
        given = self._settings.time_format
        unit = given if given in numbers.UNIT_NAMES else self._unit()
        order = given if given.endswith("-first") else self._order()
        kinds = [numbers.UNIT_NAMES[unit]] if self._units.any() else []
        if unit == "s" and kinds and self._largest < numbers.SMALLEST_UNIX_TIME:
            kinds = ["seconds counted from 0"]
        if self._counts["dates"]:
            kinds.append(f"{order} dates" if order else "dates")
        description = " and ".join(kinds)
        if self._counts["dates"] or unit not in (*numbers.UNIX_UNITS, *numbers.COUNTED_UNITS):
            description += f", in {self._settings.timezone} where they name no zone"
        return TimeFormat(
            unit=unit,
            day_first=order != "month-first",
            zone=find_zone(self._settings.timezone),
            unit_given=unit == given,
            mostly_dates=self._mostly_dates(),
            description=description,
        )

    def warn_of_strays(self, form: TimeFormat) -> None:
        """Warn of seconds so small that they are more often days, a row cut short, or a 0."""
        if form.unit != "s" or form.mostly_dates:
            return
        if not form.unit_given and 0 < self._largest < _FEWEST_SECONDS:
            log.warning(
                "%s: the times go no higher than %g, and are read as seconds. If they count "
                "something else, give --time-format days, hours or minutes.",
                self._place(self._witnesses["number"][0]),
                self._largest,
            )
        if self._largest >= _RECENT and 0 < 2 * self._counts["small"] < self._units.sum():
            line, value = self._witnesses["small"]
            log.warning(
                "%s: '%s' is read as Unix seconds, decades before most rows (%d such in all).",
                self._place(line),
                value,
                self._counts["small"],
            )

    def _add_numbers(self, values: NDArray, lines: NDArray[np.int64]) -> None:
        self._witnesses.setdefault("number", (int(lines[0]), str(values[0])))
        low, high = values.min(), values.max()
        units = numbers.unix_unit_of(values)
        self._units += [np.count_nonzero(units == unit) for unit in range(len(self._units))]
        self._has_fractions |= values.dtype.kind == "f" and bool((values != np.floor(values)).any())
        for unit, (first, last) in (("serial", _SERIALS), ("year", _YEARS)):
            if low <= last and high >= first:
                self._counts[unit] += int(((values >= first) & (values <= last)).sum())
        if low < numbers.SMALLEST_UNIX_TIME:
            small = np.abs(values) < numbers.SMALLEST_UNIX_TIME
            self._counts["small"] += int(small.sum())
            if small.any():
                self._witnesses.setdefault("small", (int(lines[small][0]), str(values[small][0])))
        self._largest = max(self._largest, float(high))
        # Unix seconds have nine or ten digits, which no compact date has.
        if high >= _COMPACT[0] and low <= _COMPACT[1] and (low < 10**8 or high >= 10**11):
            self._counts["compact"] += int(numbers.convert(values, "compact")[1].sum())

    def _add_dates(self, text: pa.Array, lines: NDArray[np.int64]) -> None:
        days, codes = encode(split_dates(text)[0])
        counts = np.bincount(codes, minlength=len(days))
        for code, day in enumerate(days.to_pylist()):
            day_first, month_first = dates.read_day(day, True), dates.read_day(day, False)
            if day_first or month_first:
                self._counts["dates"] += int(counts[code])
            if day_first == month_first:
                continue
            kind = "either" if day_first and month_first else "day" if day_first else "month"
            if kind not in self._witnesses:
                self._witnesses[kind] = int(lines[(codes == code).argmax()]), day

    def _mostly_dates(self) -> bool:
        return bool(self._counts["dates"] >= self._units.sum())

    def _mostly(self, unit: str) -> bool:
        return bool(self._counts[unit] >= _CLEAR_MAJORITY * self._units.sum() > 0)

    def _unit(self) -> str:
        unix_unit = numbers.UNIX_UNITS[self._units.argmax()]
        if self._mostly_dates():
            return unix_unit
        if self._mostly("compact"):
            return "compact"
        if self._mostly("serial"):
            if self._has_fractions or "date" in self._header:
                return "serial"
            raise self._unclear("number", "a spreadsheet's date or seconds", "serial", "s")
        if self._mostly("year") and not self._has_fractions:
            if "year" in self._header or "date" in self._header:
                return "year"
            raise self._unclear("number", "a year or seconds", "year", "s")
        if self._mostly("small") and (named := sorted(self._words & _UNIT_OF_WORD.keys())):
            unit = _UNIT_OF_WORD[named[0]]
            noun = {"days": "a day", "year": "a year", "ms": "milliseconds"}.get(unit, unit)
            raise self._unclear("number", f"{noun} or seconds", unit, "s")
        return unix_unit

    def _order(self) -> str | None:
        day, month = self._witnesses.get("day"), self._witnesses.get("month")
        if day and month:
            raise InputError(
                f"{self._place(day[0])}: '{shown(day[1])}' has the day first, but "
                f"'{shown(month[1])}' at {self._place(month[0])} has the month first. Correct "
                "one, or give --time-format day-first or --time-format month-first."
            )
        if day or month:
            return "day-first" if day else "month-first"
        if "either" in self._witnesses:
            raise self._unclear("either", "day-first or month-first", "day-first", "month-first")
        return None

    def _unclear(self, witness: str, readings: str, one: str, other: str) -> InputError:
        line, value = self._witnesses[witness]
        names = {**numbers.UNIT_NAMES, "s": "seconds", "ms": "milliseconds"}
        return ChoiceError(
            f"{self._place(line)}: '{shown(value)}' is ambiguous: it could be {readings}, and the "
            f"rest of the column does not say. Give --time-format {one} or --time-format {other}.",
            {f"For {names.get(form, form)}:": [f"time_format={form}"] for form in (one, other)},
        )
