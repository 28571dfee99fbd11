"""Brings the model in memory up to the clock, and saves the windows that close on the way.

One advance has four stages:

1. Look for interactions that came or went behind the clock (`late_data.py`).
2. If there are any, rewind to a mark before them (`rewinding.py`).
3. Read on as far as the clock says (`clock.py`), and write each window that closes.
4. Save the progress and the new checkpoints in one transaction (`ledger.py`).

A service leaves a large window to be written later, and a later advance saves it (`postponed.py`).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from cotiles.pipeline.clock import Clock
from cotiles.pipeline.late_data import LateData
from cotiles.pipeline.ledger import Ledger
from cotiles.pipeline.postponed import PostponedWindow, is_worth_postponing
from cotiles.pipeline.rewinding import Rewinder
from cotiles.pipeline.survey import Depth
from cotiles.pipeline.verification import Verification
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease
from cotiles.store.locking.writer import writing
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.replay import Closed, Replay
from cotiles.store.reading.state import Mark, Progress, StoredState
from cotiles.store.writeback.history import Closing, NewCheckpoint
from cotiles.stream.time import span_micros, to_micros

Report = Callable[[int, int], None]
"""A callback that is told how many interactions are done, and how many there are."""


@dataclass(frozen=True)
class Advance:
    """What moving the model did. `Outcome` describes the fields."""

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
    """Keeps the model in step with the stream.

    It is valid while the lease is held and nothing has failed. After that, make another.

    Args:
        lease: The model's lease, which the caller holds.
        state: What the graph held when the lease was taken.
        settings: The model's settings.
        processing: The settings of the pipeline.
        long_lived: Whether there will be further steps. It then keeps copies of the model, so that
            a late interaction costs little, and postpones large windows.
        report: Is told of the progress whenever a window closes.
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
        self._lease = lease
        self._store = lease.store
        self._report = report
        self._long_lived = long_lived
        self.settings = settings
        self.ledger = Ledger(lease, state, settings, processing)
        self._rewinder = Rewinder(lease.store, self.ledger, settings, keeps_copies=long_lived)
        self._late_data = LateData(lease.store, self.ledger, self._rewinder, settings, processing)
        self._verification: Verification | None = None
        self.postponed: PostponedWindow | None = None
        """The window that has closed since the last checkpoint, if it was left to a scoring."""
        self.revision = 0
        """Goes up whenever the results become out of date, so that a running scoring can tell."""
        # The previous holder of the lease may have crashed while it wrote a window.
        self.ledger.take_back_unsaved_windows()

    @property
    def replay(self) -> Replay | None:
        """The model with what it has read, or None before the first advance."""
        return self._rewinder.replay

    @property
    def window_start(self) -> int:
        """The instant at which the open window began, in microseconds."""
        open_window = self.ledger.progress.open_window or 0
        return self._first_window_start + open_window * span_micros(self.settings.window)

    def advance(self, clock: Clock, depth: Depth, replay_after: int | None = None) -> Advance:
        """Replay from before any late change, apply what is new, and save the windows it closes.

        Args:
            clock: Says how far to go.
            depth: How closely to look for late changes in the kept history.
            replay_after: An instant after which a verification has found an edit.
        """
        before = self.ledger.progress
        is_first = before.clock is None
        reader = StreamReader(self._store, self._counts_at_marks())
        start = None if is_first else self._late_data.find(reader, depth)
        if replay_after is not None:
            earliest = replay_after if start is None else min(replay_after, start.clock)
            start = self._rewinder.mark_before(earliest)
            # After an edit, the counts at the marks may no longer hold.
            reader = StreamReader(self._store)

        windows_closed = self._apply_and_save(reader, clock, before, start)
        while start is not None and self._must_go_further_back(start, clock):
            start = self._rewinder.mark_before(start.clock - 1)
            windows_closed = self._apply_and_save(reader, clock, before, start)

        if is_first or replay_after is not None:
            # This only brings the counts of unreadable and too old relationships up to date.
            self._late_data.find(StreamReader(self._store), Depth.COUNT)
        interactions = self.ledger.progress.tally.rows - before.tally.rows
        return Advance(interactions, windows_closed, replayed=start is not None)

    def begin_verification(self) -> Verification:
        """Start a pass over the graph, which is told of every rewind until the next one starts."""
        marks = self._rewinder.marks()
        self._verification = Verification(self._store, self.ledger, self.settings, marks)
        return self._verification

    def distrust_results(self) -> None:
        """Make the next scoring compare all results, and keep a running one from counting."""
        self.revision += 1
        self.ledger.save(scored=False)

    @property
    def _first_window_start(self) -> int:
        start = self.replay.model.settings.start if self.replay else None
        return to_micros(start) if start else 0

    def _counts_at_marks(self) -> dict[int, int]:
        """Return how many relationships lie up to each mark, which spares the reader queries."""
        progress = self.ledger.progress
        if progress.clock is None:
            return {}
        marks = [*self._rewinder.marks(), Mark(progress.clock, progress.tally)]
        return {mark.clock: mark.tally.rows + progress.drift for mark in marks}

    def _must_go_further_back(self, start: Mark, clock: Clock) -> bool:
        """Tell whether the replay from this mark has left an event clock too far on.

        Such a clock stands at the latest interaction. If all those after the mark were deleted,
        the latest one lies before the mark.
        """
        met_nothing = self.replay is not None and self.replay.latest is None
        return met_nothing and not clock.on_wall and self._rewinder.has_mark_before(start)

    def _apply_and_save(
        self, reader: StreamReader, clock: Clock, before: Progress, start: Mark | None
    ) -> int:
        """Do stages 2 to 4, and return how many windows closed."""
        windows_closed, created = self._apply(reader, clock, before, start)
        # We try again only once, so that a writer who keeps adding to the past cannot hold us.
        if self._late_data.would_be_lost(reader, created, clock.ahead):
            self._take_back_unsaved_windows()
            windows_closed, created = self._apply(reader, clock, before, self._rewinder.oldest_mark)
        if created:
            self.postponed = None
        self._save(created, clock, rewound=start is not None)
        return windows_closed

    def _apply(
        self, reader: StreamReader, clock: Clock, before: Progress, start: Mark | None
    ) -> tuple[int, list[NewCheckpoint]]:
        """Return how many windows closed, and the checkpoints that are yet to be saved."""
        if start is not None:
            if self._verification:
                self._verification.skip_after(start)
            if self.postponed and start.clock <= self.postponed.closed.snapshot.clock:
                self._take_back_unsaved_windows()
            self._rewinder.rewind(start)
        windows = self._read_on(reader, clock, before)
        first_two = list(islice(windows, 2))
        if not first_two:
            return 0, self.postponed.to_save if self.postponed else []
        self.ledger.save(scored=False)
        if self.postponed:
            # The scorings have not kept up, so the windows are written together, here and now.
            overdue = self.postponed.closed
            self._take_back_unsaved_windows()
            count, created = self._write(chain([overdue], first_two, windows), reader.total)
            return count - 1, created
        if self._long_lived and len(first_two) == 1 and is_worth_postponing(first_two[0]):
            self.postponed = PostponedWindow(self._lease, self.ledger, first_two[0])
            return 1, []
        return self._write(chain(first_two, windows), reader.total)

    def _write(self, windows: Iterator[Closed], total: int) -> tuple[int, list[NewCheckpoint]]:
        """Write these windows, and return how many they were, with their checkpoints."""
        with writing(self._lease) as writer:
            closing = Closing(self._store, writer, self.ledger.last_checkpoint, self.ledger.history)
            for closed in windows:
                closing.add(closed)
                if self._report:
                    self._report(closed.tally.rows, total)
            return closing.count, closing.finish()

    def _take_back_unsaved_windows(self) -> None:
        self.postponed = None
        self.ledger.take_back_unsaved_windows()

    def _read_on(self, reader: StreamReader, clock: Clock, before: Progress) -> Iterator[Closed]:
        """Feed the model, and yield each window that closes."""
        replay = self.replay
        if replay is None:
            replay = self._rewinder.restore()
            if before.clock is not None:
                yield from replay.move_to(reader, before.clock)
                # These changes were written before the restart, so do not write them again.
                replay.model.forget_changes()
        yield from clock.drive(replay, reader, before)

    def _save(self, created: list[NewCheckpoint], clock: Clock, *, rewound: bool) -> None:
        replay = self.replay
        assert replay is not None
        saved = self.ledger.progress
        open_window = self._open_window(replay)
        has_changed = (
            rewound
            or bool(created)
            or replay.tally != saved.tally
            or replay.model.live_interactions != saved.live_interactions
            or open_window != saved.open_window
        )
        if has_changed:
            self.revision += 1
        self.ledger.save_with_checkpoints(
            created,
            tally=replay.tally,
            live_interactions=replay.model.live_interactions,
            open_window=open_window,
            clock=replay.model.clock,
            latest=saved.latest if replay.latest is None else replay.latest,
            on_wall=clock.on_wall,
            ahead=clock.ahead,
            scored=saved.scored and not has_changed,
        )
        self._rewinder.drop_old_copies()

    def _open_window(self, replay: Replay) -> int | None:
        if replay.model.clock is None:
            return None
        elapsed = replay.clock - self._first_window_start
        return max(elapsed // span_micros(self.settings.window), 0)
