"""What a step did, and what its user should know."""

import logging
from dataclasses import dataclass
from datetime import datetime

from cotiles.display.words import counted
from cotiles.store.reading.state import Progress
from cotiles.stream.time import to_datetime

_REBUILD = "Run `cotiles rebuild` to recompute from all that the graph now holds."
_REPLAY = "`cotiles run` or the service's verify job replays from the start to mend that."
_HISTORICAL = (
    "The interactions are all long past, so the clock follows them and not the time of day. "
    'Set clock = "wall" to let them expire.'
)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    """What one step did, and how the graph stood after it. `Graph.process` returns one.

    Attributes:
        interactions: How many this step applied for the first time, less those that it found
            deleted.
        windows_closed: How many windows this step closed.
        replayed: Whether a late, deleted or edited interaction made this step replay part or all
            of the history.
        actors_written: How many actors this step wrote results on.
        deleted: How many expired interactions this step deleted from the graph.
        clock: The instant up to which interactions have been applied; None before the first.
        live_interactions: How many interactions have not yet expired.
        too_old: How many arrived or went too late, being older than the kept history.
        unreadable: How many were left out for lack of a readable timestamp or of an actor.
        ahead: How many are dated in the future, and wait for their time.
        notices: Each reason why the results may not be what you expect, with its remedy.

    Example:
        With the `graph` of the example of `Graph`:

        >>> outcome = graph.process()
        >>> outcome.live_interactions, outcome.unreadable
        (4, 0)
    """

    interactions: int = 0
    windows_closed: int = 0
    replayed: bool = False
    actors_written: int = 0
    deleted: int = 0
    clock: datetime | None = None
    live_interactions: int = 0
    too_old: int = 0
    unreadable: int = 0
    ahead: int = 0
    notices: tuple[str, ...] = ()


class NoticeLog:
    """Logs a notice when its subject comes up, and not again at every step."""

    def __init__(self) -> None:
        self.is_historical = False
        """Whether the `auto` clock is following old interactions instead of the time of day."""
        self._told: set[str] = set()

    def tell(self, progress: Progress) -> None:
        """Log the notices that apply now and did not apply at the last call."""
        found = notices(progress)
        if self.is_historical:
            found["historical"] = _HISTORICAL
        for subject, text in found.items():
            if subject not in self._told:
                log.warning("%s", text)
        self._told = set(found)


def outcome_of(progress: Progress, **step: int) -> Outcome:
    """Describe the graph after a step, given the fields of `Outcome` that are the step's own."""
    return Outcome(
        **step,  # type: ignore[arg-type]
        clock=None if progress.clock is None else to_datetime(progress.clock),
        live_interactions=progress.live_interactions,
        too_old=progress.too_old,
        unreadable=progress.unreadable + progress.tally.without_actor,
        ahead=progress.ahead,
        notices=tuple(notices(progress).values()),
    )


def notices(progress: Progress) -> dict[str, str]:
    """Return each reason why the results may not be what the user expects, by its subject."""
    found = {}
    if count := progress.too_old:
        remedy = _REBUILD if progress.only_rebuild_starts_over else _REPLAY
        found["too old"] = (
            f"{counted(count, 'interaction')} arrived or went too late, being older than the kept "
            f"history. {remedy}"
        )
    if progress.unmended:
        cause = "expiry has deleted their interactions"
        if progress.inherited:
            cause = "an older cotiles wrote them"
        found["unmended"] = (
            "Interactions or results older than the kept history were edited. The kept windows "
            f"have been replayed, but the earlier ones cannot be, because {cause}. {_REBUILD}"
        )
    if count := progress.unreadable:
        found["unreadable"] = (
            f"Left out: {counted(count, 'relationship')} with a missing or unreadable timestamp. "
            "`cotiles status` shows examples. Give each a datetime, epoch number or ISO text."
        )
    if count := progress.tally.without_actor:
        found["without actor"] = (
            f"Left out: {counted(count, 'relationship')} with an end that is not an actor or has "
            "no text or integer id. Check actor_labels and id_property."
        )
    if count := progress.ahead:
        found["ahead"] = (
            f"Held back until their time comes: {counted(count, 'interaction')} dated in the "
            "future. If the date is false, correct it or delete the relationship."
        )
    if count := progress.misspelt_verdicts:
        found["misspelt verdicts"] = (
            f"Left out: {counted(count, 'verdict')} spelled neither confirmed nor dismissed. "
            "`cotiles review list` says on whom. If your application uses the property `verdict` "
            "for something else, give the names of cotiles a --prefix."
        )
    if progress.on_wall and progress.latest is not None and not progress.live_interactions:
        found["expired"] = (
            f"Nothing is live: the latest interaction, of {to_datetime(progress.latest):%Y-%m-%d}, "
            "has expired by the wall clock. For historical data, run `cotiles rebuild` and set "
            'clock = "event".'
        )
    return found
