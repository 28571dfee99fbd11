"""The changes over a period, in a graph or in a stream with no database."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cotiles.display.progress import progress
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.queries.changes.comparison import Development, compare
from cotiles.queries.past import recalled
from cotiles.settings.model import ModelSettings
from cotiles.store.answer import Answer
from cotiles.store.past.recollection import Passage, Recollection
from cotiles.store.past.store import PastStore
from cotiles.store.reading.snapshots import TooEarlyError, processed_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import span_micros, to_datetime

_COLUMNS = ["kind", "communityId", "otherId", "actors", "sentence"]


class PeriodChanges(NamedTuple):
    """What changed after the instant `since`, up to and including `until`."""

    since: int
    until: int
    developments: list[Development]

    def as_answer(self, limit: int | None = None) -> Answer:
        """Return a row for each change, or for the most important ones."""
        chosen = self.developments[: limit or None]
        return Answer(_COLUMNS, [dict(zip(_COLUMNS, each, strict=False)) for each in chosen])


def changes_in_graph(
    store: Store,
    since: int | None = None,
    until: int | None = None,
    recall: Callable[[Store, int], PastStore] = recalled,
) -> PeriodChanges:
    """Compare two instants of a graph. Nothing is written.

    Args:
        store: The model's store.
        since: The earlier instant, by default one window before the later.
        until: The later instant. By default, and at the latest, it is the graph's clock.
        recall: Replays an instant. The explorer passes one that remembers.

    Raises:
        InputError: The period is empty, or what it needs has been deleted.
    """
    _, settings, clock = processed_state(store)
    since, until = _period(since, until, clock, settings)
    after = recall(store, until).then
    before = None
    with suppress(TooEarlyError):
        before = recall(store, since).then
    return PeriodChanges(since, until, compare(before, after))


def changes_in_stream(
    rows: Interactions,
    settings: ModelSettings,
    since: int | None = None,
    until: int | None = None,
    names: DisplayNames | None = None,
) -> PeriodChanges:
    """Do as `changes_in_graph` does, for interactions of which there is at least one."""
    since, until = _period(since, until, int(rows.time.max()), settings)
    if until < (first := int(rows.time.min())):
        raise InputError(f"Nothing had happened by then. Ask for {_spelled(first)} or later.")
    model, passage = Model(settings), Passage({}, history=1)

    def advance(after: int, instant: int) -> Snapshot:
        with progress("Replaying", instant - after) as report:
            for window in model.feed(rows.between(after, instant), instant):
                passage.add(window)
                report(window.clock - after)
        return replace(model.snapshot(), names=names or DisplayNames())

    before = Recollection(advance(first - 1, since)) if since >= first else None
    last = advance(max(since, first - 1), until)
    passage.add(last)
    return PeriodChanges(since, until, compare(before, Recollection(last, lineage=passage.lineage)))


def _period(
    since: int | None, until: int | None, clock: int, settings: ModelSettings
) -> tuple[int, int]:
    until = clock if until is None else min(until, clock)
    if since is None:
        since = max(until - span_micros(settings.window), EARLIEST)
    if since >= until:
        raise InputError(
            f"The period is empty: it begins after {_spelled(since)} and ends at "
            f"{_spelled(until)}. Give an earlier start. A date means its end."
        )
    return since, until


def _spelled(instant: int) -> str:
    return to_datetime(instant).isoformat(timespec="seconds")
