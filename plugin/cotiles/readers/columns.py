"""Which column is which: as the user says, by header, or by position."""

import logging

from cotiles.errors import InputError
from cotiles.readers import headers
from cotiles.readers.guessing import actors, times
from cotiles.readers.guessing.actions import find_action, holds_signs
from cotiles.readers.guessing.positions import by_position
from cotiles.readers.guessing.sample import Parts, Sample
from cotiles.readers.table import Columns, Table, shown
from cotiles.settings.input import InputSettings

_FLAGGED = ("source", "target", "time", "labels", "text", "item", "amount")
_LIST_WORDS = frozenset(("authors", "participants", "attendees", "members"))

log = logging.getLogger(__name__)


def find_columns(
    table: Table, settings: InputSettings, timeless: bool = False, extra: str | None = None
) -> Columns:
    """Raises `InputError`, naming the flag to give, rather than choose between two readings."""
    sample = Sample(table)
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
    if "+" in (time := flags.get("time", "")) and time not in (table.header or ()):
        flags["time"], _, flags["clock"] = time.partition("+")
    parts = {
        part: sample.locate(name, "--time" if part == "clock" else f"--{part}")
        for part, name in flags.items()
    }
    if settings.action is not None and settings.action.lower() != "none":
        parts["sign"] = sample.locate(settings.action, "--action")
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
        if settings.action is None:
            parts |= find_action(sample, _unused(sample, parts))
    _check(sample, parts, timeless, by_number, settings.participants is not None)
    if "item" in parts and (extra is not None or "sign" in parts or "amount" in parts):
        problem = "pairs made from items have no row of their own to remove or to read a column of"
        raise sample.refusal(problem, "Give rows of source and target")
    return Columns(**parts, extra=None if extra is None else sample.locate(extra, "the flag"))


def _guess(sample: Sample, given: Parts, unwanted: set[str], timeless: bool) -> Parts:
    """The parts that the user left open: by header, then by elimination, or else by position."""
    parts = given | actors.ends_by_name(sample, given)
    if "time" not in parts:
        parts |= times.time_by_name(sample, parts)
    if "labels" not in parts and "labels" not in unwanted:
        named = (actors.called(sample, names, parts) for names in headers.NAMES["labels"])
        if found := next(filter(None, named), None):
            labels = sample.only(found, "labels")
            if not holds_signs(sample, labels):
                parts["labels"] = labels
    if not parts.keys() - {"sign"}:
        return {part: at for part, at in _by_position(sample).items() if part not in unwanted}
    if "time" not in parts:
        parts |= times.time_by_values(sample, _unused(sample, parts), timeless)
    free = _unused(sample, parts | _companions(sample, parts))
    free = [at for at in free if sample.cells[at] and not holds_signs(sample, at)]
    parts |= actors.ends_by_elimination(sample, parts, free)
    actors.check_lone_ends(sample, parts, guessed=parts.keys() - given.keys())
    return parts


def _by_position(sample: Sample) -> Parts:
    found = by_position(sample)
    if (header := sample.table.header) and not all(map(headers.is_number, header)):
        log.warning(
            "%s: '%s' is taken for a header, but its names are not known, so the columns are "
            "read by position.",
            sample.table.name,
            shown(", ".join(header)),
        )
    return found


def _unused(sample: Sample, parts: Parts) -> list[int]:
    return [at for at in sample.positions if at not in parts.values()]


def _companions(sample: Sample, parts: Parts) -> Parts:
    """The column that completes the time, which is never left out."""
    if "time" not in parts or "clock" in parts:
        return {}
    return times.day_and_clock(sample, parts["time"], _unused(sample, parts))


def _likely_readings(sample: Sample, parts: Parts, missing: list[str]) -> list[Parts]:
    """Ways to fill in the missing parts with columns whose values fit."""
    readings = [{}] if missing == ["time"] else actors.likely_ends(sample, parts)
    if "time" not in missing:
        return readings
    dated = [at for at in _unused(sample, parts) if sample.holds_times(at)][:3]
    return [ends | {"time": at} for ends in readings[:1] for at in dated if at not in ends.values()]


def _check(sample: Sample, parts: Parts, timeless: bool, by_number: bool, is_group: bool) -> None:
    needed = ["source"] if "item" in parts or is_group else ["source", "target"]
    if "item" in parts or not timeless:
        needed.append("time")
    if missing := [part for part in needed if part not in parts]:
        remedy = f"Give {' and '.join(f'--{part}' for part in missing)}"
        if by_number:
            remedy += ": once a column is given by number, no other is guessed"
        elif "target" in missing:
            remedy += ", or --item if the rows pair actors with items"
            remedy += ", or --participants if one column lists several actors"
        problem = f"found no {' and no '.join(missing)} column"
        choices = sample.offer(_likely_readings(sample, parts, missing))
        if "target" in missing:
            lists = [at for at in sample.positions if sample.words(at) & _LIST_WORDS]
            choices |= sample.offer([{"participants": at} for at in lists])
        raise sample.question(problem, remedy, choices)
    if len({parts[part] for part in needed}) < len(needed):
        remedy = "Check the column flags, or give --participants if a column lists several actors"
        raise sample.refusal(f"{' and '.join(needed)} must be different columns", remedy)
    if shared := [part for part in needed if parts[part] == parts.get("amount")]:
        raise sample.refusal(f"the amount's column is also the {shared[0]}", "Check --amount")
