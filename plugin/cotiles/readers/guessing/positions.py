"""Guessing the columns of a table that has no header, or one of unknown names."""

from cotiles.errors import ChoiceError, InputError
from cotiles.readers import headers
from cotiles.readers.guessing.actions import holds_signs
from cotiles.readers.guessing.actors import likely_ends, may_be_actors
from cotiles.readers.guessing.sample import Parts, Sample
from cotiles.readers.headers import is_number
from cotiles.readers.row import read_time
from cotiles.readers.values.numbers import SMALLEST_UNIX_TIME
from cotiles.stream.time import DAY

_USUAL_WIDTH = 4
_ENOUGH_TO_REPEAT = 10
"""In this many rows, some actor would be expected to appear twice."""


def by_position(sample: Sample) -> Parts:
    """`source target time labels`, unless the values show the time to be somewhere else."""
    free = [at for at in sample.positions if not holds_signs(sample, at)]
    free = [at for at in free if at == 0 or not sample.holds_clocks(at)]
    if len(free) < 3:
        return dict(zip(("source", "target"), free, strict=False))
    time = _time_position(sample, free)
    others = [at for at in free if at != time]
    _check_actors(sample, others, is_usual_order=time == free[2])
    parts = {"source": others[0], "target": others[1]} | ({} if time is None else {"time": time})
    rest = [at for at in others[2:] if sample.cells[at]]
    if time == free[2] and len(free) > 3:
        parts["labels"] = free[3]
    elif len(rest) == 1 and not sample.mostly(rest[0], is_number):
        parts["labels"] = rest[0]
    if "labels" in parts and not _may_be_labels(sample, parts["labels"]):
        del parts["labels"]
    return parts


def _time_position(sample: Sample, free: list[int]) -> int | None:
    first, second, third = free[:3]
    dated = [at for at in free if sample.holds_times(at)]
    time_first = sample.overlap(second, third) > 2 * sample.overlap(first, second) + 1
    if third in dated:
        if first in dated and time_first:
            raise _unclear(sample)
        written = [at for at in free[3:] if sample.holds_dates(at)]
        if written and not sample.holds_dates(third) and not _agree(sample, third, written[0]):
            raise _unclear(sample)
        return third
    # Phone numbers look like Unix times, but dates in text can be nothing else.
    dated = [at for at in dated if sample.holds_dates(at)] or dated
    if len(dated) == 1 and (dated[0] != second):
        if dated[0] == first and len(free) == 3 and sample.overlap(first, second):
            raise _unclear(sample)
        return dated[0]
    if set(dated) - {first, second}:
        raise _unclear(sample)
    if not sample.mostly(third, is_number):
        return third if sample.mostly(third, lambda cell: cell[0].isdigit()) else None
    # Times that count from zero look like ids, weights and ratings.
    later_counts = [at for at in free[3:] if sample.mostly(at, is_number)]
    variety = len(set(sample.cells[third]))
    if (
        any(cell.startswith("-") for cell in sample.cells[third])
        or any(len(set(sample.cells[at])) > variety for at in later_counts)
        or (time_first and _rises(sample.cells[first]) and not _rises(sample.cells[third]))
        or sample.mostly(third, _is_long_number)
        or (sample.words(third) & headers.NO_TIME_WORDS)
    ):
        raise _unclear(sample)
    return third


def _agree(sample: Sample, one: int, other: int) -> bool:
    """Whether two columns begin at about the same time, as a Unix time and its date do."""
    try:
        return abs(read_time(sample.cells[one][0]) - read_time(sample.cells[other][0])) < 2 * DAY
    except InputError:
        return False


def _check_actors(sample: Sample, others: list[int], is_usual_order: bool) -> None:
    """Refuse if the first two of the other columns show signs of being something else."""
    first, second = others[:2]
    if not (may_be_actors(sample, first) and may_be_actors(sample, second)):
        raise _unclear(sample)
    cells = sample.cells[first]
    is_row_id = len(set(cells)) == len(cells)
    is_wide_export = sample.table.header and len(sample.positions) > _USUAL_WIDTH
    is_doubtful = not is_usual_order or (is_row_id and len(cells) >= _ENOUGH_TO_REPEAT)
    if is_wide_export and is_doubtful and not sample.share_actors(first, second):
        raise _unclear(sample)
    has_later_actors = len(others) > 2 and sample.overlap(second, others[2]) > 1
    if not is_usual_order and is_row_id and has_later_actors:
        raise _unclear(sample)


def _may_be_labels(sample: Sample, position: int) -> bool:
    if sample.holds_dates(position) or sample.mostly(position, _is_long_number):
        return False
    is_measure = sample.words(position) & headers.QUANTITY_WORDS
    return not (is_measure and sample.mostly(position, is_number))


def _is_long_number(cell: str) -> bool:
    return cell.isdecimal() and len(cell) >= len(str(SMALLEST_UNIX_TIME))


def _rises(cells: list[str]) -> bool:
    values = [float(cell.replace(",", ".")) for cell in cells if is_number(cell)]
    return len(values) > 1 and values == sorted(values)


def _unclear(sample: Sample) -> ChoiceError:
    """The question, with a command for each column that could be the time."""
    times = [at for at in sample.positions if sample.holds_dates(at)]
    times = times or [at for at in sample.positions if sample.holds_times(at)]
    times = times or [at for at in sample.positions if _rises(sample.cells[at])]
    readings = [
        ends | {"time": at} for at in times[:3] for ends in likely_ends(sample, {"time": at})[:1]
    ]
    return sample.question(
        "the values do not show which columns are the actors and the time",
        "Give their numbers with --source, --target and --time",
        sample.offer(readings),
    )
