"""What an analyst has said of an actor."""

from collections.abc import Container, Mapping
from typing import NamedTuple

from cotiles.stream.interactions import ActorId

CONFIRMED = "confirmed"
DISMISSED = "dismissed"


class Verdict(NamedTuple):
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


Verdicts = Mapping[ActorId, Verdict]


def verdict_meant(written: object) -> str | None:
    """Return `confirmed` or `dismissed` whatever its case and padding, and None for all else."""
    value = written.strip().lower() if isinstance(written, str) else None
    return value if value in (CONFIRMED, DISMISSED) else None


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


def match_verdicts(verdicts: Verdicts, known: Container[ActorId]) -> dict[ActorId, Verdict]:
    """Return the verdicts on known actors, under the ids that those actors have."""
    matched = {}
    for written, verdict in verdicts.items():
        actor = next((one for one in spellings_of(written) if one in known), None)
        if actor is not None:
            matched[actor] = verdict
    return matched
