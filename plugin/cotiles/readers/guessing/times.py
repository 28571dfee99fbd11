"""Guessing the column of the time, and the column of the time of day that completes a date."""

from cotiles.errors import ChoiceError
from cotiles.readers import headers
from cotiles.readers.guessing.actors import called
from cotiles.readers.guessing.sample import Parts, Sample, is_written_date

_START_WORDS = frozenset(("start", "started", "begin"))
_LATER_WORDS = frozenset(
    ("end", "ended", "stop", "finish", "answer", "read", "updated", "modified", "closed", "birth")
)
_DURATION_WORDS = frozenset(
    ("duration", "talk", "hold", "ring", "wait", "elapsed", "length", "total", "response", "spent")
)
_CLOCK_STEMS = ("time", "hour", "clock", "start", "begin", "zeit", "hora", "heure")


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
        days = [at for at in free if sample.mostly(at, _is_day)]
        days = _best(sample, days, time) or days
        if len(days) > 1:
            raise _which_pair(sample, [(day, time) for day in days])
        return {"time": days[0], "clock": time} if days else {}
    if not sample.mostly(time, _is_day):
        return {}
    clocks = [at for at in free if sample.holds_clocks(at) and _may_be_clock(sample, at, time)]
    clocks = _best(sample, clocks, time)
    if len(clocks) > 1:
        raise _which_pair(sample, [(time, clock) for clock in clocks])
    return {"clock": clocks[0]} if clocks else {}


def _is_day(cell: str) -> bool:
    return is_written_date(cell) and ":" not in cell


def _may_be_clock(sample: Sample, position: int, day: int) -> bool:
    if not sample.table.header:
        return abs(position - day) == 1
    name = sample.table.header[position].lower()
    is_duration = sample.words(position) & _DURATION_WORDS
    return any(stem in name for stem in _CLOCK_STEMS) and not is_duration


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
