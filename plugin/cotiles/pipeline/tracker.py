"""Keeps the model in memory in step with the stream, and the graph's record of it in step too."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from cotiles.pipeline.clock import Clock
from cotiles.pipeline.survey import Depth, Findings, change_between, survey
from cotiles.pipeline.verification import Verification, has_whole_history
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease
from cotiles.store.locking.writer import writing
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.replay import Closed, Replay
from cotiles.store.reading.rows import Tally
from cotiles.store.reading.state import ORIGIN, Mark, Progress, StoredState, replayable
from cotiles.store.times import EARLIEST
from cotiles.store.writeback.history import Closing, forget_scores, take_back
from cotiles.stream.time import span_micros, to_datetime, to_micros

Report = Callable[[int, int], None]
"""Hears how many interactions are done, and of how many."""


@dataclass(frozen=True)
class Advance:
    interactions: int = 0
    windows_closed: int = 0
    replayed: bool = False

    def then(self, later: "Advance") -> "Advance":
        """Combine this advance with one that followed it."""
        return Advance(
            self.interactions + later.interactions,
            self.windows_closed + later.windows_closed,
            self.replayed or later.replayed,
        )


class Tracker:
    """Valid while the lease is held and nothing has failed. After that, make another.

    A `long_lived` one keeps copies of the model, so that a late row costs little.
    """

    def __init__(
        self,
        lease: Lease,
        state: StoredState,
        settings: ModelSettings,
        processing: ProcessingSettings,
        *,
        long_lived: bool,
        report: Report | None,
    ) -> None:
        self._lease, self._store = lease, lease.store
        self.settings, self._processing = settings, processing
        self.progress, self._checkpoints = state.progress, state.checkpoints
        self._history = history_of(state.progress, processing)
        self._long_lived, self._report = long_lived, report
        self.replay: Replay | None = None
        self.revision = 0
        """Goes up with every advance that changes the model."""
        self.is_outdated = False
        """Set when something else has rewritten the graph's record, so that it is read anew."""
        self._verification: Verification | None = None
        take_back(lease, self.last_checkpoint)

    @property
    def checkpoints(self) -> list[Mark]:
        """The checkpoints that the graph holds, the oldest first."""
        return self._checkpoints

    @property
    def last_checkpoint(self) -> Mark:
        return self._checkpoints[-1] if self._checkpoints else ORIGIN

    @property
    def window_start(self) -> int:
        """The instant at which the open window began, in microseconds."""
        return self._first_start + (self.progress.open_window or 0) * self._window

    def advance(self, clock: Clock, depth: Depth, replay_after: int | None = None) -> Advance:
        """Replay from before any late change, apply what is new, and save the windows it closes.

        Args:
            clock: Says how far to go.
            depth: How closely to look for late changes in the kept history.
            replay_after: An instant after which a verification has found a change.
        """
        before = self.progress
        marks = [] if before.clock is None else [*self._marks(), Mark(before.clock, before.tally)]
        reader = StreamReader(self._store, {m.clock: m.tally.rows + before.drift for m in marks})
        start = None if before.clock is None else self._survey(reader, depth)
        if replay_after is not None:
            start = self._mark_before(min(replay_after, start.clock) if start else replay_after)
            reader = StreamReader(self._store)  # The marks' counts may no longer hold.
        closed = self._run(reader, clock, before, start)
        # Its last interaction may have been deleted, and then an event clock lies further back.
        while start and not clock.on_wall and self._is_empty_since(start):
            start = self._mark_before(start.clock - 1)
            closed = self._run(reader, clock, before, start)
        if before.clock is None or replay_after is not None:
            self._survey(StreamReader(self._store), Depth.COUNT)
        return Advance(self.progress.tally.rows - before.tally.rows, closed, start is not None)

    def begin_verification(self) -> Verification:
        """Start a pass over the graph, which is told of every replay until the next one starts."""
        self._verification = Verification(self._store, self, self.settings, self._marks())
        return self._verification

    def distrust_results(self) -> None:
        """Make the next scoring compare all results, and keep a running one from counting."""
        self.revision += 1
        self.save(scored=False)

    def save(self, created: list[dict[str, Any]] | None = None, **changes: Any) -> None:
        """Change the progress in the graph too, with the checkpoints, in one transaction."""
        progress = self.progress.model_copy(update=changes)
        if not progress.scored:
            progress = progress.model_copy(update={"results_checksum": None})
        if progress != self.progress or created is not None:
            new = {checkpoint["window"] for checkpoint in created or ()}
            kept = [mark.window for mark in self._checkpoints if mark.window not in new]
            values = progress.stored() | {"liveAfter": self._live_after(progress.clock)}
            self._lease.write(
                "store/model/save", values=values, kept=kept, checkpoints=created or []
            )
            self.progress = progress

    @property
    def _window(self) -> int:
        return span_micros(self.settings.window)

    @property
    def _first_start(self) -> int:
        start = self.replay.model.settings.start if self.replay else None
        return to_micros(start) if start else 0

    def _live_after(self, clock: int | None) -> datetime | None:
        """Lets a query tell the live interactions from the expired."""
        instant = EARLIEST if clock is None else clock - span_micros(self.settings.ttl)
        return to_datetime(instant) if instant > EARLIEST else None

    def _marks(self) -> list[Mark]:
        copies = (self.replay and self.replay.copies) or []
        return sorted([*copies, *replayable(self._checkpoints)], key=lambda mark: mark.clock)

    def _mark_before(self, instant: int) -> Mark:
        """The latest mark from which a replay takes in all that follows the instant.

        If expiry has deleted what that needs, this records so and returns the oldest mark.
        """
        if earlier := [mark for mark in self._marks() if mark.clock <= instant]:
            return earlier[-1]
        if has_whole_history(self._store):
            return ORIGIN
        self.save(unmended=True)
        return self._marks()[0]

    def _is_empty_since(self, start: Mark) -> bool:
        """Whether the replay from this mark met no interaction, and could start further back."""
        if self.replay is None or self.replay.latest is not None or start == ORIGIN:
            return False
        return start.clock > self._marks()[0].clock or has_whole_history(self._store)

    def _survey(self, reader: StreamReader, depth: Depth) -> Mark | None:
        """Records what is outside the kept history, and returns the mark to replay from, if any."""
        marks, progress = self._marks(), self.progress
        unexplained = reader.total != progress.accounted
        recheck = sum(mark.model is not None for mark in marks) if unexplained else 0
        findings = survey(reader, marks, progress, depth, recheck)
        too_old = self._too_old(findings)
        self.save(
            drift=findings.drift, unreadable=findings.unreadable, too_old=progress.too_old + too_old
        )
        # A restart would read such a row as live at the last checkpoint, so we must agree with it.
        if too_old and self.last_checkpoint.clock - span_micros(self.settings.ttl) < marks[0].clock:
            return marks[0]
        return findings.rewind_to

    def _too_old(self, findings: Findings) -> int:
        change = findings.drift - self.progress.drift
        return max(change, 0) if self._processing.on_expiry == "delete" else abs(change)

    def _run(self, reader: StreamReader, clock: Clock, before: Progress, start: Mark | None) -> int:
        closed, created = self._apply(reader, clock, before, start)
        # Once only, so that a writer who keeps adding to the past cannot hold a step for ever.
        if self._would_lose_a_change(reader, clock, created):
            take_back(self._lease, self.last_checkpoint)
            closed, created = self._apply(reader, clock, before, self._marks()[0])
        self._commit(created, clock, changed=bool(start or created))
        return closed

    def _would_lose_a_change(
        self, reader: StreamReader, clock: Clock, created: list[dict[str, Any]]
    ) -> bool:
        """Whether the windows that are about to leave the kept history differ from what was read.

        A row can commit while we read, or be hidden from a survey by others' writes.
        """
        assert self.replay is not None
        kept = [*self._checkpoints, *map(_mark_of, created)][-self._history - 1 :]
        oldest, next_oldest = self._marks()[0], replayable(kept)[0]
        read = self.progress.model_copy(update={"tally": self.replay.tally, "ahead": clock.ahead})
        return (
            next_oldest.clock > oldest.clock
            and reader.recount() != read.accounted
            and change_between(reader, oldest, next_oldest) is not None
        )

    def _apply(
        self, reader: StreamReader, clock: Clock, before: Progress, start: Mark | None
    ) -> tuple[int, list[dict[str, Any]]]:
        """Returns how many windows closed, and the checkpoints that are yet to be saved."""
        if start is not None:
            self._rewind(start)
        with writing(self._lease) as writer:
            closing = Closing(self._store, writer, self.last_checkpoint, self._history)
            for closed in self._stream(reader, clock, before):
                self.save(scored=False)
                closing.add(closed)
                if self._report:
                    self._report(closed.tally.rows, reader.total)
            return closing.count, closing.finish()

    def _stream(self, reader: StreamReader, clock: Clock, before: Progress) -> Iterator[Closed]:
        if self.replay is None:
            self.replay = self._replay_from(self.last_checkpoint, [])
            if before.clock is not None:
                yield from self.replay.move_to(reader, before.clock)
                # These changes were written before the restart, so do not write them again.
                self.replay.model.forget_changes()
        yield from clock.drive(self.replay, reader, before)

    def _replay_from(self, mark: Mark, copies: list[Mark]) -> Replay:
        replay = Replay.from_mark(self._store, self.settings, mark)
        replay.copies = copies if self._long_lived else None
        return replay

    def _rewind(self, mark: Mark) -> None:
        if self._verification:
            self._verification.skip_after(mark)
        earlier = [one for one in self._marks() if one.clock <= mark.clock]
        kept = [one for one in earlier if one.window is not None]
        if kept != self._checkpoints:
            self._checkpoints = kept
            last = self.last_checkpoint
            # A replay from the first interaction leaves nothing before its history to account for.
            position = {"clock": last.clock} if kept else {"clock": None, "drift": 0, "too_old": 0}
            rewrites = self.progress.rewrites + 1
            self.save([], **position, tally=last.tally, scored=False, rewrites=rewrites)
            take_back(self._lease, last)
        self.replay = None  # Frees the model before another is made.
        self.replay = self._replay_from(mark, [one for one in earlier if one.model is not None])

    def _commit(self, created: list[dict[str, Any]], clock: Clock, *, changed: bool) -> None:
        assert self.replay is not None
        replay, was = self.replay, self.progress
        shrunk = self._keep([*self._checkpoints, *map(_mark_of, created)])
        window = max((replay.clock - self._first_start) // self._window, 0)
        state = {
            "tally": replay.tally,
            "live_interactions": replay.model.live_interactions,
            "open_window": None if replay.model.clock is None else window,
        }
        changed |= any(getattr(was, key) != value for key, value in state.items())
        self.revision += changed
        self.save(
            created if created or shrunk else None,
            **state,
            clock=replay.model.clock,
            latest=was.latest if replay.latest is None else replay.latest,
            on_wall=clock.on_wall,
            ahead=clock.ahead,
            history=self._history,
            scored=was.scored and not changed,
        )

    def _keep(self, checkpoints: list[Mark]) -> bool:
        """Keep the scored windows and the one before, from which the first of them is replayed."""
        assert self.replay is not None
        previous, self._checkpoints = self._checkpoints, checkpoints[-self._history - 1 :]
        if previous and (self._checkpoints != previous or self.progress.history != self._history):
            first_scored = self._checkpoints[-self._history :][0]
            forget_scores(self._lease, previous[0].window or 0, first_scored.window or 0)
        if self.replay.copies:
            oldest = replayable(self._checkpoints)[0].clock
            self.replay.copies = [copy for copy in self.replay.copies if copy.clock > oldest]
        return self._checkpoints != previous


def _mark_of(checkpoint: dict[str, Any]) -> Mark:
    return Mark(checkpoint["clock"], Tally(*checkpoint["tally"]), checkpoint["window"])


def history_of(progress: Progress, processing: ProcessingSettings) -> int:
    """The graph remembers it, unless the user gives another."""
    remembered = None if "history" in processing.model_fields_set else progress.history
    return remembered or processing.history
