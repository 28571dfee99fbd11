"""Verdicts as a graph holds them: `verdict`, `verdictNote` and `verdictAt` on an actor.

They are the user's data. A scoring only dates those that have no time, and nothing else that
cotiles does of its own accord changes or removes them.
"""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches

from cotiles.errors import InputError
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import BATCH_ROWS, writing
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, LATEST, epoch
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import SECOND
from cotiles.stream.verdicts import (
    CONFIRMED,
    DISMISSED,
    ActorVerdict,
    Verdicts,
    check_matches,
    match_verdicts,
    require_verdict,
    spellings_of,
    verdict_meant,
)


@dataclass(frozen=True)
class StoredVerdicts:
    """What the actors of a graph have under `verdict`, in the order of their ids as text.

    Attributes:
        verdicts: Those that are `confirmed` or `dismissed`.
        misspelt: Every other value, as text. These count for nothing.
        undated: The actors whose verdict has no `verdictAt` yet.
    """

    verdicts: dict[ActorId, ActorVerdict] = field(default_factory=dict)
    misspelt: dict[ActorId, str] = field(default_factory=dict)
    undated: set[ActorId] = field(default_factory=set)

    @property
    def digest(self) -> str | None:
        """A value that differs whenever a scoring would, or None if there is no verdict."""
        if not (self.verdicts or self.misspelt):
            return None
        said = [(actor, one.value, one.at) for actor, one in self.verdicts.items()]
        return hashlib.sha256(ascii((said, len(self.misspelt))).encode()).hexdigest()


def read_verdicts(store: Store) -> StoredVerdicts:
    """Read all verdicts. Where nodes that share an id disagree, the latest verdict holds."""
    stored = StoredVerdicts()
    for row in sorted(store.read("store/verdicts/read"), key=_by_id_and_time):
        actor = row["id"]
        if value := verdict_meant(row["verdict"]):
            stored.verdicts[actor] = ActorVerdict(value, row["note"], _instant(row["at"]))
            if row["isUndated"]:
                stored.undated.add(actor)
        else:
            stored.misspelt[actor] = row["verdict"]
    return stored


def date_verdicts(fence: Fence, clock: int | None) -> StoredVerdicts:
    """Give the model's clock to the verdicts that have no time, and return all of them."""
    stored = read_verdicts(fence.store)
    if clock is None or not stored.undated:
        return stored
    with writing(fence) as writer:
        writer.send_rows("store/verdicts/date", list(stored.undated), at=epoch(clock))
    return read_verdicts(fence.store)


def set_verdict(
    store: Store, actors: Iterable[ActorId], verdict: str | None, note: str | None = None
) -> None:
    """Confirm or dismiss actors as of the model's clock, or with None take their verdict back.

    This needs no lease, so it works beside a service. The next scoring applies it.

    Args:
        store: The model's store.
        actors: Their ids as the graph has them, which `queries.lookup.find_actor` gives.
        verdict: `confirmed`, `dismissed` or None.
        note: Why. It takes the place of any earlier note.

    Raises:
        InputError: The verdict is none of those, or an actor's `verdict` is the application's.
    """
    if verdict is None:
        _write(store, dict.fromkeys(actors))
        return
    value = require_verdict(verdict)
    state = read_state(store)
    given = dict.fromkeys(actors, ActorVerdict(value, note or None, state.clock if state else None))
    _refuse_to_overwrite(store, read_verdicts(store), given)
    _write(store, given)


def import_verdicts(store: Store, given: Verdicts) -> int:
    """Add the verdicts of a table to the graph's, and return how many found their actor.

    One that only repeats the graph's keeps the time and the note that it does not give, so the
    same file can be imported again and again. Ids with no actor are left out with a warning.

    Raises:
        InputError: No id has an actor, or an actor's `verdict` is the application's.
    """
    spellings = [one for actor in given for one in spellings_of(actor)]
    known = {row["id"] for row in store.read("queries/find_actor", ids=spellings)}
    check_matches(given, known)
    matched = match_verdicts(given, known)
    stored = read_verdicts(store)
    _refuse_to_overwrite(store, stored, matched)
    changed = {}
    for actor, verdict in matched.items():
        before = stored.verdicts.get(actor)
        if before and before.value == verdict.value:
            at = before.at if verdict.at is None else verdict.at
            verdict = ActorVerdict(verdict.value, verdict.note or before.note, at)
        if verdict != before:
            changed[actor] = verdict
    _write(store, changed)
    return len(matched)


def _refuse_to_overwrite(store: Store, stored: StoredVerdicts, actors: Iterable[ActorId]) -> None:
    """A value that is not even close to a verdict is the application's."""
    for actor in actors:
        value = stored.misspelt.get(actor)
        if value is not None and not get_close_matches(value.lower(), (CONFIRMED, DISMISSED)):
            raise InputError(
                f"Actor {actor!r} has {store.schema.own('verdict')} = {value[:40]!r}, which "
                "cotiles will not write over. Remove it with `cotiles review clear`, or if your "
                "application uses that name, give the names of cotiles a --prefix."
            )


def _write(store: Store, verdicts: Mapping[ActorId, ActorVerdict | None]) -> None:
    rows = []
    for actor, verdict in verdicts.items():
        value, note, at = verdict or (None, None, None)
        rows.append([actor, value, note, None if at is None else epoch(at)])
    for first in range(0, len(rows), BATCH_ROWS):
        store.write("store/verdicts/write", rows=rows[first : first + BATCH_ROWS])


def _instant(at: list[int] | None) -> int | None:
    return None if at is None else min(max(at[0] * SECOND + at[1], EARLIEST), LATEST)


def _by_id_and_time(row: dict) -> tuple:
    is_text = isinstance(row["id"], str)
    return str(row["id"]), is_text, row["at"] is None, row["at"] or [], row["verdict"]
