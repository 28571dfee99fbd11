"""Which column is which: as the user says, by header, or by position."""

import logging
from collections.abc import Callable, Container

from cotiles.errors import InputError
from cotiles.readers import headers
from cotiles.readers.headers import is_calendar_time, is_number
from cotiles.readers.table import Columns, Table, shown
from cotiles.readers.values.cells import as_text
from cotiles.readers.values.dates import read_clock
from cotiles.settings.input import InputSettings

_FLAGGED = ("source", "target", "time", "labels", "text", "item", "amount")
_SAMPLE_ROWS = 300

Parts = dict[str, int]

log = logging.getLogger(__name__)


def find_columns(
    table: Table, settings: InputSettings, timeless: bool = False, extra: str | None = None
) -> Columns:
    """Raises `InputError`, naming the flag to give, rather than choose between two readings."""
    sample = _Sample(table)
    flags = {part: name for part in _FLAGGED if (name := getattr(settings, part)) is not None}
    if settings.participants is not None:
        if flags.keys() & {"source", "target", "item"}:
            raise InputError(
                "--participants takes the place of --source, --target and --item. Leave those out."
            )
        flags["source"] = settings.participants
    unlabelled = flags.get("labels", "").lower() == "none"
    if unlabelled:
        del flags["labels"]
    if "item" in flags and "target" in flags:
        raise InputError("--item takes the place of --target. Give only one of them.")
    parts = {part: sample.locate(name, f"--{part}") for part, name in flags.items()}
    by_number = any(
        name.isdecimal() and name not in (table.header or ()) for name in flags.values()
    )
    unwanted = {"labels"} if unlabelled or "text" in parts else set()
    unwanted |= {"target"} if "item" in parts else set()
    if settings.participants is not None:
        parts["target"] = parts["source"]

    if table.columns:
        fixed = {part: at for part, at in table.columns._asdict().items() if at is not None}
        unwanted |= {"text"} if unlabelled or "labels" in parts else set()
        parts = {part: at for part, at in fixed.items() if part not in unwanted} | parts
    else:
        if not by_number:
            parts |= _guess(sample, parts, unwanted, timeless)
        parts |= _companions(sample, parts)
    _check(sample, parts, timeless, by_number, settings.participants is not None)
    if "item" in parts and (extra is not None or "sign" in parts or "amount" in parts):
        problem = "pairs made from items have no row of their own to remove or to read a column of"
        raise sample.refusal(problem, "Give rows of source and target")
    return Columns(**parts, extra=None if extra is None else sample.locate(extra, "the flag"))


class _Sample:
    """The header and the first rows, as text without the blank cells."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.known = [headers.known_name(name) for name in table.header or ()]
        self.cells: list[list[str]] = [[] for _ in self.known]
        if chunk := next(filter(len, table.chunks()), None):
            columns = chunk.cells.slice(0, _SAMPLE_ROWS).columns
            texts = (as_text(column.combine_chunks()).to_pylist() for column in columns)
            self.cells = [[cell.strip() for cell in text if cell.strip()] for text in texts]
        self.positions = range(len(self.cells))

    def mostly(self, position: int, test: Callable[[str], object]) -> bool:
        cells = self.cells[position][:50]
        return 2 * sum(map(bool, map(test, cells))) >= len(cells) > 0

    def overlap(self, one: int, other: int) -> int:
        return len(set(self.cells[one]) & set(self.cells[other]))

    def is_sign(self, position: int) -> bool:
        return self.mostly(position, lambda cell: cell in ("+", "-"))

    def locate(self, name: str, flag: str) -> int:
        header = self.table.header or []
        found = [at for at, title in enumerate(header) if title == name]
        if not found and name.isdecimal():
            found = [at for at in self.positions if str(at + 1) == name]
        elif not found:
            plain = headers.plain_name(name)
            found = [at for at, title in enumerate(header) if headers.plain_name(title) == plain]
        if len(found) != 1:
            problem = "more than one column is called" if found else "there is no column"
            raise self.refusal(
                f"{problem} '{shown(name)}'", f"Give {flag} a header or a number from 1"
            )
        return found[0]

    def refusal(self, problem: str, remedy: str) -> InputError:
        names = self.table.header or [cells[0] if cells else "" for cells in self.cells]
        listed = ", ".join(f"{at} '{shown(name, 30)}'" for at, name in enumerate(names[:30], 1))
        lead = "The columns are" if self.table.header else "There is no header; the columns begin"
        return InputError(f"{self.table.name}: {problem}. {lead}: {listed}. {remedy}.")

    def only(self, candidates: list[int], part: str) -> int:
        if len(candidates) > 1:
            names = " and ".join(self.table.column_name(at) for at in candidates)
            raise self.refusal(f"{names} could each be the {part}", f"Choose with --{part}")
        return candidates[0]


def _guess(sample: _Sample, given: Parts, unwanted: set[str], timeless: bool) -> Parts:
    named = _by_header(sample, given, unwanted)
    if named or given:
        return named | _by_elimination(sample, given | named, timeless)
    found = _by_position(sample)
    if (header := sample.table.header) and not all(map(is_number, header)):
        log.warning(
            "%s: '%s' is taken for a header, but its names are not known, so the columns are "
            "read by position.",
            sample.table.name,
            shown(", ".join(header)),
        )
    return {part: at for part, at in found.items() if part not in unwanted}


def _by_header(sample: _Sample, given: Parts, unwanted: set[str]) -> Parts:
    parts = dict(given)

    def called(names: Container[str | None]) -> list[int]:
        free = [at for at, name in enumerate(sample.known) if at not in parts.values() and name]
        found = [at for at in free if sample.known[at] in names]
        header = sample.table.header or []
        return [at for at in found if headers.plain_name(header[at]) == sample.known[at]] or found

    if not {"source", "target", "item"} & parts.keys():
        pairs = [pair for pair in headers.PAIRS if called(pair[:1]) and called(pair[1:])]
        pairs = [pair for pair in pairs if pair != ("start", "end")] or pairs
        if len(pairs) == 1 or headers.PAIRS[0] in pairs:
            parts["source"] = sample.only(called(pairs[0][:1]), "source")
            parts["target"] = sample.only(called(pairs[0][1:]), "target")
    for part in ("source", "target", "time", "labels"):
        ranks = headers.NAMES[part]
        if part == "source" and "item" in parts:
            ranks = [*ranks, *headers.NAMES["actor"]]
        found = next(filter(None, map(called, ranks)), None)
        if found and part not in parts and part not in unwanted:
            parts[part] = sample.only(found, part)
    return {part: at for part, at in parts.items() if part not in given}


def _by_elimination(sample: _Sample, known: Parts, timeless: bool) -> Parts:
    """Columns with unusual names, where the rest of the header leaves only one reading."""
    parts: Parts = {}
    used = {*known.values(), *_companions(sample, known).values()}
    free = [at for at in sample.positions if at not in used and sample.cells[at]]
    if "time" not in known:
        times = [at for at in free if sample.mostly(at, is_calendar_time)]
        if len(times) == 1 or (times and timeless):
            parts["time"] = sample.only(times, "time")
            free.remove(parts["time"])
    ends = ["source"] if "item" in known else ["source", "target"]
    missing = [part for part in ends if part not in known]
    if missing and len(free) == len(missing):
        found = dict(zip(missing, free, strict=True))
        # `author, paper` are not two actors, so the two columns must have someone in common.
        if len(ends) == 1 or sample.overlap(*((known | found)[part] for part in ends)):
            parts |= found
    return parts


def _by_position(sample: _Sample) -> Parts:
    """`source target time labels`, unless the values show the time to be somewhere else."""
    free = [at for at in sample.positions if at > 0 or not sample.is_sign(at)]
    free = [at for at in free if at == 0 or not sample.mostly(at, read_clock)]
    if len(free) < 3:
        return dict(zip(("source", "target"), free, strict=False))
    time = _time_position(sample, free)
    others = [at for at in free if at != time]
    parts = {"source": others[0], "target": others[1]} | ({} if time is None else {"time": time})
    rest = [at for at in others[2:] if sample.cells[at]]
    if time == free[2] and len(free) > 3:
        parts["labels"] = free[3]
    elif len(rest) == 1 and not sample.mostly(rest[0], is_number):
        parts["labels"] = rest[0]
    if time != free[2] and len(others) > 2 and _has_later_actors(sample, others):
        raise _unclear_positions(sample)
    return parts


def _time_position(sample: _Sample, free: list[int]) -> int | None:
    first, second, third = free[:3]
    dated = [at for at in free if sample.mostly(at, is_calendar_time)]
    time_first = sample.overlap(second, third) > 2 * sample.overlap(first, second) + 1
    if third in dated:
        if first in dated and time_first:
            raise _unclear_positions(sample)
        return third
    if len(dated) == 1 and (dated[0] != second):
        if dated[0] == first and len(free) == 3 and sample.overlap(first, second):
            raise _unclear_positions(sample)
        return dated[0]
    if not sample.mostly(third, is_number):
        if set(dated) - {first, second}:
            raise _unclear_positions(sample)
        return third if sample.mostly(third, lambda cell: cell[0].isdigit()) else None
    # Times that count from zero look like ids, weights and ratings.
    later_counts = [at for at in free[3:] if sample.mostly(at, is_number)]
    variety = len(set(sample.cells[third]))
    if (
        set(dated) - {first, second}
        or any(cell.startswith("-") for cell in sample.cells[third])
        or any(len(set(sample.cells[at])) > variety for at in later_counts)
        or (time_first and _rises(sample.cells[first]) and not _rises(sample.cells[third]))
    ):
        raise _unclear_positions(sample)
    return third


def _has_later_actors(sample: _Sample, others: list[int]) -> bool:
    """Whether the first column looks like a row's own id, before the two actors."""
    first, second, third = others[:3]
    is_key = len(set(sample.cells[first])) == len(sample.cells[first])
    return is_key and sample.overlap(second, third) > 1


def _rises(cells: list[str]) -> bool:
    values = [float(cell.replace(",", ".")) for cell in cells if is_number(cell)]
    return len(values) > 1 and values == sorted(values)


def _unclear_positions(sample: _Sample) -> InputError:
    return sample.refusal(
        "the values do not show which columns are the actors and the time",
        "Give their numbers with --source, --target and --time",
    )


def _companions(sample: _Sample, parts: Parts) -> Parts:
    """Columns that change what the others mean, and so are never left out."""
    free = [at for at in sample.positions if at not in parts.values()]
    found: Parts = {}
    named = [at for at, name in enumerate(sample.known) if name in headers.NAMES["sign"][0]]
    signs = [at for at in free if at == 0 or at in named]
    if signs := [at for at in signs if sample.is_sign(at)]:
        found["sign"] = signs[0]
    if (time := parts.get("time")) is None:
        return found
    beside = [at for at in (time + 1, time - 1) if at in free]
    if sample.mostly(time, read_clock):
        if days := [at for at in beside if sample.mostly(at, _is_day)]:
            found |= {"time": days[0], "clock": time}
    elif sample.mostly(time, _is_day):
        clocks = [at for at in beside if sample.mostly(at, read_clock)]
        if clocks and (not sample.table.header or _names_a_time(sample.table.header[clocks[0]])):
            found["clock"] = clocks[0]
    return found


def _is_day(cell: str) -> bool:
    return is_calendar_time(cell) and not is_number(cell) and ":" not in cell


def _names_a_time(header: str) -> bool:
    return any(word in header.lower() for word in ("time", "hour", "clock"))


def _check(sample: _Sample, parts: Parts, timeless: bool, by_number: bool, is_group: bool) -> None:
    needed = ["source"] if "item" in parts or is_group else ["source", "target"]
    if "item" in parts or not timeless:
        needed.append("time")
    if missing := [part for part in needed if part not in parts]:
        remedy = f"Give {' and '.join(f'--{part}' for part in missing)}"
        if by_number:
            remedy += ": once a column is given by number, no other is guessed"
        elif "target" in missing:
            remedy += ", or --item if the rows pair actors with items"
        raise sample.refusal(f"found no {' and no '.join(missing)} column", remedy)
    if len({parts[part] for part in needed}) < len(needed):
        raise sample.refusal(
            f"{' and '.join(needed)} must be different columns", "Check the column flags"
        )
    if shared := [part for part in needed if parts[part] == parts.get("amount")]:
        raise sample.refusal(f"the amount's column is also the {shared[0]}", "Check --amount")
