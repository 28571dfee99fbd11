"""Guessing the column of the time, and the column of the time of day that completes a date."""

import logging
import re

from cotiles.errors import ChoiceError
from cotiles.readers import headers
from cotiles.readers.guessing.actors import called
from cotiles.readers.guessing.sample import COMPACT_DAY, Parts, Sample
from cotiles.readers.values.dates import MIDNIGHT

_START_WORDS = frozenset(("start", "started", "begin"))
_LATER_WORDS = frozenset(
    ("end", "ended", "stop", "finish", "answer", "read", "updated", "modified", "closed", "birth")
)
_DURATION_WORDS = frozenset(
    ("duration", "talk", "hold", "ring", "wait", "elapsed", "length", "total", "response", "spent")
)
_HHMMSS = re.compile(r"([01]\d|2[0-3])[0-5]\d[0-5]\d$")
_CLOCK_STEMS = ("time", "hour", "clock", "start", "begin", "zeit", "hora", "heure")

log = logging.getLogger(__name__)


def time_by_name(sample: Sample, used: Parts) -> Parts:
    """The column with the best name for a time. The user is asked if its values speak against."""
    ranks = [found for names in headers.NAMES["time"] if (found := called(sample, names, used))]
    if not ranks:
        return {}
    time = sample.only(ranks[0], "time")
    if not sample.cells[time] and any(map(sample.holds_times, sample.positions)):
        raise sample.refusal(
            f"{sample.table.column_name(time)} is empty while another holds times, so the header "
            "may not fit the rows",
            "Give the columns' numbers with --source, --target and --time",
        )
    if sample.holds_times(time) or not sample.mostly(time, headers.is_number):
        return {"time": time}
    # Small numbers under `time` may be a duration, if another column has real times.
    rivals = [at for found in ranks[1:] for at in found if sample.holds_times(at)]
    if len(rivals) == 1 and _holds_days(sample, rivals[0]) and sample.mostly(time, _HHMMSS.match):
        return {"time": rivals[0], "clock": time}
    return {"time": sample.only([*rivals, time], "time")}


def time_by_values(sample: Sample, free: list[int], is_optional: bool) -> Parts:
    """The one unused column that holds times, or the one among several that is their start.

    Where a time is optional, several candidates raise a question, lest all be passed over.
    """
    times = [at for at in free if sample.holds_times(at)]
    starts = [at for at in times if sample.words(at) & _START_WORDS]
    if len(starts) == 1:
        return {"time": starts[0]}
    if len(times) == 1 or (times and is_optional):
        return {"time": sample.only(times, "time")}
    return {}


def day_and_clock(sample: Sample, time: int, free: list[int]) -> Parts:
    """The two columns of a time whose date and time of day are kept apart, wherever they stand."""
    if sample.holds_clocks(time):
        days = [at for at in free if _holds_days(sample, at)]
        days = _best(sample, days, time) or days
        if len(days) > 1:
            raise _which_pair(sample, [(day, time) for day in days])
        return {"time": days[0], "clock": time} if days else {}
    if not _holds_days(sample, time):
        return {}
    clocks = [at for at in free if sample.holds_clocks(at)]
    possible = [at for at in clocks if not sample.words(at) & _DURATION_WORDS]
    clocks = _best(sample, [at for at in possible if _may_be_clock(sample, at, time)], time)
    if possible and not clocks:
        log.warning(
            "%s: %s looks like a time of day, but is not read. If it belongs to the date, give "
            "--time '%s+%s'.",
            sample.table.name,
            sample.table.column_name(possible[0]),
            sample.flag_value(time),
            sample.flag_value(possible[0]),
        )
    if len(clocks) > 1:
        raise _which_pair(sample, [(time, clock) for clock in clocks])
    return {"clock": clocks[0]} if clocks else {}


def _holds_days(sample: Sample, position: int) -> bool:
    """Whether the column holds dates with no time of day, or all at midnight."""
    if any(":" in re.sub(MIDNIGHT, "", cell) for cell in sample.cells[position]):
        return False
    is_compact = sample.mostly(position, COMPACT_DAY.fullmatch) and sample.holds_times(position)
    return is_compact or sample.holds_dates(position)


def _may_be_clock(sample: Sample, position: int, day: int) -> bool:
    if not sample.table.header:
        return abs(position - day) == 1
    name = sample.table.header[position].lower()
    return any(stem in name for stem in _CLOCK_STEMS)


def _best(sample: Sample, candidates: list[int], partner: int) -> list[int]:
    """The candidates for the same event as their partner: `End Date` goes with `End Time`."""
    event = sample.words(partner) & _LATER_WORDS
    candidates = [at for at in candidates if sample.words(at) & _LATER_WORDS == event]
    starts = [at for at in candidates if sample.words(at) & _START_WORDS]
    candidates = starts or candidates
    return [at for at in (partner + 1, partner - 1) if at in candidates][:1] or candidates


def _which_pair(sample: Sample, pairs: list[tuple[int, int]]) -> ChoiceError:
    choices = {}
    for day, clock in pairs:
        offer = f"For {sample.table.column_name(day)} with {sample.table.column_name(clock)}:"
        choices[offer] = [f"time={sample.flag_value(day)}+{sample.flag_value(clock)}"]
    return sample.question(
        "the date and the time of day could be joined in several ways",
        "Give both with --time DATE+CLOCK",
        choices,
    )
