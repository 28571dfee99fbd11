"""A column of times as instants, once its format is known."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.readers.values import dates, numbers
from cotiles.readers.values.cells import (
    Fault,
    as_text,
    cast_or_none,
    encode,
    lengths,
    matches,
    to_numpy,
)
from cotiles.stream.time import SECOND

_ROUNDED = r"^\d[.,]\d{1,5}[eE]\+?(?:09|9|1\d)$"
_NO_OFFSET = np.iinfo(np.int64).min
_ZONE_STEP = 15 * 60 * SECOND  # clocks change only on a quarter of an hour


@dataclass(frozen=True)
class TimeFormat:
    unit: str = "s"
    """What the numbers are: a key of `numbers.UNIT_NAMES`."""
    day_first: bool = True
    zone: tzinfo = UTC
    unit_given: bool = False
    """Otherwise it is the column's, and a number that looks like another unit is a fault."""
    mostly_dates: bool = False
    description: str = field(default="", compare=False)


class Instants(NamedTuple):
    local: NDArray[np.int64]
    offset: NDArray[np.int64]
    valid: NDArray[np.bool_]


class TimeCells(NamedTuple):
    """A column sorted by what its cells hold. `instants` are those that need no format."""

    column: pa.Array
    is_number: NDArray[np.bool_]
    numbers: NDArray
    instants: Instants | None = None
    text: pa.Array | None = None
    """Every cell, where any is neither a plain number nor an instant."""


def sort_cells(column: pa.Array) -> TimeCells:
    kind = column.type
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        return _of_timestamps(column, column)
    if pa.types.is_integer(kind) or pa.types.is_floating(kind):
        present = ~to_numpy(column.is_null(nan_is_null=True))
        wide = pa.int64() if pa.types.is_integer(kind) else pa.float64()
        return TimeCells(column, present, to_numpy(column.filter(present).cast(wide, safe=False)))
    text = as_text(column)
    if (integers := cast_or_none(text, pa.int64())) is not None:
        return TimeCells(column, np.ones(len(text), bool), to_numpy(integers))
    for zone in (None, "UTC"):
        if (stamps := cast_or_none(text, pa.timestamp("us", zone))) is not None:
            return _of_timestamps(column, stamps)
    return _of_mixed_text(column, pc.utf8_trim_whitespace(text))


def split_dates(text: pa.Array) -> tuple[pa.Array, pa.Array]:
    """The days and the times of day. Each has few distinct values, however long the column."""
    if pc.any(pc.match_substring_regex(text, r"^\w{3} \w{3} ")).as_py():
        text = pc.replace_substring_regex(text, *dates.YEAR_AFTER_CLOCK)
    parts = pc.extract_regex(text, dates.DAY_AND_CLOCK)
    return parts.field("day"), parts.field("clock")


def join_day_and_clock(days: pa.Array, clocks: pa.Array) -> pa.Array:
    """One text for each time that is kept in two columns, even as `20240301` and `090000`."""
    day_text = pc.replace_substring_regex(as_text(days), dates.MIDNIGHT, "")
    day_text = pc.replace_substring_regex(day_text, r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3")
    clock_text = pc.replace_substring_regex(as_text(clocks), r"^(\d\d?)(\d\d)(\d\d)$", r"\1:\2:\3")
    return pc.binary_join_element_wise(day_text, clock_text, " ")


def read_times(cells: TimeCells, form: TimeFormat) -> tuple[NDArray[np.int64], list[Fault]]:
    column = cells.column
    times, valid = np.zeros(len(column), np.int64), np.zeros(len(column), bool)
    faults = []
    if len(cells.numbers):
        rows = slice(None) if cells.is_number.all() else cells.is_number
        times[rows], valid[rows] = _read_numbers(cells.numbers, form)
        faults += _unit_faults(cells, form)
    if pa.types.is_float32(column.type):
        problem = "the time is a 32-bit float, which has lost digits"
        faults.append(Fault(np.abs(to_numpy(column)) >= 2**24, problem, "Keep it in 64 bits"))
    if cells.instants:
        times, valid = _in_utc(cells.instants, form.zone)
    elif cells.text is not None:
        rest = ~cells.is_number
        instants = _read_dates(cells.text.filter(rest), form.day_first)
        times[rest], valid[rest] = _in_utc(instants, form.zone)
        problem = "the time was rounded by a spreadsheet"
        faults.append(Fault(matches(cells.text, _ROUNDED), problem, "Export all of its digits"))
    if not valid.all():
        blank = lengths(pc.utf8_trim_whitespace(as_text(column))) == 0
        remedy = "Write it as 2024-03-01T09:00:00Z or as Unix seconds"
        faults.append(Fault(blank, "the time is missing", "Fill it in"))
        faults.append(Fault(~valid, "the time cannot be read", remedy))
    return times, faults


def _of_timestamps(column: pa.Array, stamps: pa.Array) -> TimeCells:
    if pa.types.is_date(stamps.type):
        stamps = stamps.cast(pa.timestamp("ms"))
    ticks = to_numpy(stamps.cast(pa.int64()).fill_null(0))
    local, valid = numbers.convert(ticks, stamps.type.unit)
    offset = np.broadcast_to(np.int64(0 if stamps.type.tz else _NO_OFFSET), len(stamps))
    instants = Instants(local, offset, valid & to_numpy(stamps.is_valid()))
    return TimeCells(column, np.zeros(len(column), bool), np.empty(0, np.int64), instants)


def _of_mixed_text(column: pa.Array, text: pa.Array) -> TimeCells:
    if (grouped := matches(text, numbers.GROUPED)).any():
        plain = [_without_grouping(cell) for cell in text.filter(grouped).to_pylist()]
        text = pc.replace_with_mask(text, pa.array(grouped), pa.array(plain, text.type))
    is_number = matches(text, numbers.NUMBER) & ~matches(text, numbers.GROUPED_OR_DECIMAL)
    digits = text.filter(is_number)
    values = cast_or_none(digits, pa.int64())
    if values is None:
        values = pc.replace_substring(digits, ",", ".").cast(pa.float64())
    return TimeCells(column, is_number, to_numpy(values), text=text)


def _without_grouping(number: str) -> str:
    return number.replace(number.lstrip("0123456789")[0], "")


def _read_numbers(values: NDArray, form: TimeFormat) -> numbers.Converted:
    micros, valid = numbers.convert(values, form.unit)
    if form.unit in (*numbers.UNIX_UNITS, *numbers.COUNTED_UNITS):
        return micros, valid
    return _in_utc(Instants(micros, np.full(len(micros), _NO_OFFSET), valid), form.zone)


def _unit_faults(cells: TimeCells, form: TimeFormat) -> list[Fault]:
    if form.unit_given or form.unit not in numbers.UNIX_UNITS:
        return []
    strays = numbers.unix_unit_of(cells.numbers) != numbers.UNIX_UNITS.index(form.unit)
    if form.mostly_dates:
        strays |= cells.numbers < numbers.SMALLEST_UNIX_TIME
    if not strays.any():
        return []
    rows = cells.is_number.copy()
    rows[cells.is_number] = strays
    others = "dates" if form.mostly_dates else numbers.UNIT_NAMES[form.unit]
    problem = f"the time is unlike the rest of its column, which are {others}"
    return [Fault(rows, problem, "Correct it, or give the unit with --time-format")]


def _read_dates(text: pa.Array, day_first: bool) -> Instants:
    day_text, clock_text = split_dates(text)
    days = _read_distinct(day_text, lambda day: dates.read_day(day, day_first))
    clocks = _read_distinct(
        clock_text, lambda clock: dates.read_clock(clock) if clock else dates.Part(0)
    )
    offset = np.maximum(days.offset, clocks.offset)
    instants = Instants(days.local + clocks.local, offset, days.valid & clocks.valid)
    if pc.any(pc.ends_with(text, "]")).as_py():
        return _in_named_zones(instants, text)
    return instants


def _in_named_zones(instants: Instants, text: pa.Array) -> Instants:
    """Gives an offset to each time that has only the name of its zone, as Neo4j allows."""
    names, codes = encode(pc.extract_regex(text, dates.ZONE_NAME).field("zone").fill_null(""))
    offset = instants.offset.copy()
    for code, name in enumerate(names.to_pylist()):
        rows = (codes == code) & (offset == _NO_OFFSET)
        if rows.any() and (zone := dates.named_zone(name)):
            some = Instants(instants.local[rows], offset[rows], instants.valid[rows])
            offset[rows] = some.local - _in_utc(some, zone)[0]
    return instants._replace(offset=offset)


def _read_distinct(text: pa.Array, read: Callable[[str], dates.Part | None]) -> Instants:
    distinct, codes = encode(text)
    parts = [read(value) for value in distinct.to_pylist()]
    local = [part.local if part else 0 for part in parts]
    offset = [_NO_OFFSET if not part or part.offset is None else part.offset for part in parts]
    valid = np.array([part is not None for part in parts], bool)
    return Instants(
        np.array(local, np.int64)[codes], np.array(offset, np.int64)[codes], valid[codes]
    )


def _in_utc(instants: Instants, zone: tzinfo) -> numbers.Converted:
    local, offset, valid = instants
    valid = valid & (local >= dates.EARLIEST) & (local <= dates.LATEST)
    zoneless = offset == _NO_OFFSET
    offset = np.where(zoneless, 0, offset)
    if zone is not UTC:
        rows = zoneless & valid
        steps, codes = encode(pa.array(local[rows] // _ZONE_STEP))
        offsets = [dates.zone_offset(step * _ZONE_STEP, zone) for step in steps.to_pylist()]
        offset[rows] = np.array(offsets, np.int64)[codes]
    return local - offset, valid
