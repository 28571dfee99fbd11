"""What an analyst has said of an actor."""

import logging
from collections.abc import Container, Mapping
from typing import NamedTuple

from cotiles.errors import InputError
from cotiles.stream.interactions import ActorId

CONFIRMED = "confirmed"
DISMISSED = "dismissed"

log = logging.getLogger(__name__)


class ActorVerdict(NamedTuple):
    """An analyst's judgement of one actor.

    Attributes:
        value: `confirmed` or `dismissed`.
        note: What the analyst wrote with it, if anything.
        at: The instant of the stream up to which the analyst could see, in microseconds. A verdict
            with none covers everything.
    """

    value: str
    note: str | None = None
    at: int | None = None


Verdicts = Mapping[ActorId, ActorVerdict]


def verdict_meant(written: object) -> str | None:
    """Return `confirmed` or `dismissed` whatever its case and padding, and None for all else."""
    value = written.strip().lower() if isinstance(written, str) else None
    return value if value in (CONFIRMED, DISMISSED) else None


def require_verdict(written: object) -> str:
    """Do as `verdict_meant` does, but raise an `InputError` for what is no verdict."""
    value = verdict_meant(written)
    if value is None:
        raise InputError(
            f"{str(written)[:40]!r} is not a verdict. Write {CONFIRMED} or {DISMISSED}."
        )
    return value


def spellings_of(actor: ActorId) -> list[ActorId]:
    """List the ids that an id in a table of verdicts may stand for, the likeliest first.

    A file has only text, which may mean a number, and mail addresses are read in lower case.
    """
    text = str(actor)
    spellings = [actor, text]
    if text.removeprefix("-").isdecimal() and len(text) < 19 and str(int(text)) == text:
        spellings.append(int(text))
    if "@" in text:
        spellings.append(text.lower())
    return list(dict.fromkeys(spellings))


def match_verdicts(verdicts: Verdicts, known: Container[ActorId]) -> dict[ActorId, ActorVerdict]:
    """Return the verdicts on known actors, under the ids that those actors have."""
    matched = {}
    for written, verdict in verdicts.items():
        actor = next((one for one in spellings_of(written) if one in known), None)
        if actor is not None:
            matched[actor] = verdict
    return matched


def check_matches(verdicts: Verdicts, known: Container[ActorId]) -> None:
    """Warn of the verdicts whose id no actor has.

    Raises:
        InputError: That is so of all of them.
    """
    unknown = [one for one in verdicts if not any(name in known for name in spellings_of(one))]
    if not unknown:
        return
    examples = ", ".join(repr(str(actor)[:40]) for actor in unknown[:3])
    if len(unknown) == len(verdicts):
        raise InputError(
            f"None of the verdicts is on an actor of this data. Their ids are like {examples}. "
            "Spell them as the interactions do."
        )
    log.warning(
        "Left out: %s of %s verdicts, whose ids no actor has, such as %s.",
        f"{len(unknown):,}",
        f"{len(verdicts):,}",
        examples,
    )
