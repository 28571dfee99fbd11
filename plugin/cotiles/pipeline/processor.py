"""The steps that keep a graph's results true, for a single run or for a service."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from itertools import chain
from typing import Self

from cotiles.engine.snapshot import Snapshot
from cotiles.errors import CotilesError
from cotiles.pipeline.clock import Clock
from cotiles.pipeline.erasure import erase_vanished, has_vanished
from cotiles.pipeline.erasure.traces import checkpointed_actors
from cotiles.pipeline.expiry import delete_expired
from cotiles.pipeline.finished import is_finished
from cotiles.pipeline.outcome import Outcome, notices, outcome_of
from cotiles.pipeline.rolling import RollingCheck
from cotiles.pipeline.survey import Depth
from cotiles.pipeline.tracker import Advance, Report, Tracker
from cotiles.pipeline.turns import Turns
from cotiles.pipeline.verification import (
    REWRITE_RESULTS,
    FoundEdit,
    changes_in,
    has_whole_history,
)
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.loading import is_loading
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.locking.lending import ServiceLease
from cotiles.store.locking.writer import BATCH_ROWS, writing
from cotiles.store.reading.snapshots import current_snapshot
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.store.upkeep.install import agreed_settings, install, warn_of_shared_ids
from cotiles.store.upkeep.migrations import outstanding_migrations
from cotiles.store.upkeep.removal import reset
from cotiles.store.writeback.features import retire_forecast
from cotiles.store.writeback.memberships import WriteBack
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import span_micros

_POLL_SECONDS = 0.5
_SCORES_IN_A_TURN = 4 * BATCH_ROWS
_HISTORICAL = (
    "The interactions are all long past, so the clock follows them and not the time of day. "
    'Set clock = "wall" to let them expire.'
)

log = logging.getLogger(__name__)


class Processor:
    """Every step first brings the model up to the clock, so their order does not matter.

    It holds the lease and the model from its first step until it is closed. After any failure it
    forgets both what it held and what it wrote, and the next step carries on from the graph.

    Steps may be called from several threads, and take turns. `score` holds no turn while it
    computes and only short ones while it writes, so that the others need not wait for it.
    """

    def __init__(
        self,
        store: Store,
        model: ModelSettings,
        processing: ProcessingSettings,
        *,
        service: bool = False,
        report: Report | None = None,
    ) -> None:
        self._store, self._given, self._processing = store, model, processing
        self._service, self._report = service, report
        self._lease: Lease
        if service:
            self._lease = ServiceLease(store, model_lease(store), processing.lease, self._idle)
        else:
            self._lease = Lease(store, model_lease(store), "command", processing.lease)
        self._first_generation: str | None = None
        self._scorings = Turns()
        self._turns = Turns()
        self._tracker: Tracker | None = None
        self._writeback = WriteBack(store)
        self._rolling_check: RollingCheck | None = None
        self._told: set[str] = set()
        self._is_historical = False

    def propagate(self) -> Outcome:
        """Apply what is new and what has expired, and write the memberships that changed."""
        with self._step() as tracker:
            advance = self._advance(tracker, Depth.COUNT)
            return self._outcome(tracker, advance, self._write_changes(tracker))

    def expire(self) -> Outcome:
        """As `propagate`, and delete what has expired if the settings say so."""
        with self._step() as tracker:
            advance = self._advance(tracker, Depth.COUNT)
            written = self._write_changes(tracker)
            return self._outcome(tracker, advance, written, self._delete(tracker))

    def score(self) -> Outcome:
        """Check the kept history for changes, and make every property that of the clock."""
        with self._scorings.take():
            return self._score(Depth.TIMES)

    def verify(self) -> Outcome:
        """Look for edits to the interactions and to the results, and mend them.

        A service reads a bounded part of the graph, and goes on from there in its next step.
        A command reads all of it.
        """
        with self._scorings.take():
            return self._verify_part() if self._service else self._verify_all(once=False)

    def process(self) -> Outcome:
        """Do all steps, by default on the event clock. With nothing new, no result is written."""
        if progress := self._finished():
            self._tell(progress)
            return outcome_of(progress)
        return self._verify_all(once=True)

    def rebuild(self) -> Outcome:
        """Forget all results, and process the whole stream under this processor's settings."""
        self._tracker = None
        if read_state(self._store) is not None:
            self._hold()
            reset(self._lease)
        return self.process()

    def snapshot(self) -> Snapshot:
        """The open window as of the last step."""
        replay = self._tracker.replay if self._tracker and self._lease.held else None
        if replay is None or replay.model.clock is None:
            return current_snapshot(self._store)
        return replay.model.snapshot()

    def close(self) -> None:
        self._tracker = None
        self._lease.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    @contextmanager
    def _step(self, continuing: Tracker | None = None) -> Iterator[Tracker]:
        with self._turns.take():
            if continuing not in (None, self._tracker):
                raise CotilesError("Another step failed meanwhile. The next scoring carries on.")
            tracker = self._tracker if continuing or self._lease.held else None
            # It is put back only if the step succeeds, so that a failure makes the next start anew.
            self._tracker = None
            tracker = tracker or self._start()
            yield tracker
            self._tracker = None if tracker.is_outdated else tracker

    @contextmanager
    def _idle(self) -> Iterator[None]:
        """Wait until no step is under way, and forget the model, which a command may now change."""
        with self._scorings.take(), self._turns.take():
            self._tracker = None
            yield

    def _wanted_settings(self) -> ModelSettings:
        """The settings that were given, which for a service give way to those of a rebuild."""
        state = read_state(self._store) if self._service else None
        if state is None or state.settings is None:
            return self._given
        self._first_generation = self._first_generation or state.generation
        return self._given if state.generation == self._first_generation else state.settings

    def _hold(self) -> None:
        if not self._lease.renew():
            self._lease.acquire()

    def _start(self) -> Tracker:
        install(self._store, self._wanted_settings())
        self._hold()
        if (self._store.model_node() or {}).get("erasing"):  # An erasure was interrupted.
            erase_vanished(self._lease)
        if (state := read_state(self._store)) is None:  # It was uninstalled while we waited.
            return self._start()
        self._first_generation = self._first_generation or state.generation
        settings = agreed_settings(self._store, state, self._wanted_settings())
        if settings.model_dump() != (state.settings and state.settings.model_dump()):
            self._lease.write("store/model/set", values={"settings": settings.model_dump_json()})
        self._writeback = WriteBack(self._store)
        self._rolling_check = None
        warn_of_shared_ids(self._store)
        return Tracker(
            self._lease,
            state,
            settings,
            self._processing,
            long_lived=self._service,
            report=self._report,
        )

    def _advance(
        self, tracker: Tracker, depth: Depth, *, once: bool = False, replay_after: int | None = None
    ) -> Advance:
        if self._must_leave_to_a_load():
            return Advance()
        kind = "event" if once and self._processing.clock == "auto" else self._processing.clock
        clock = Clock(kind, span_micros(self._processing.lateness))
        advance = tracker.advance(clock, depth, replay_after)
        if advance.windows_closed or advance.replayed:
            self._writeback.forget_communities()
        has_begun = tracker.progress.clock is not None
        self._is_historical = kind == "auto" and has_begun and not clock.on_wall
        return advance

    def _must_leave_to_a_load(self) -> bool:
        """A command waits for a running load, and a service comes back in its next step.

        A file is seldom in time order, and half of one would move the clock past the rest.
        """
        while is_loading(self._store):
            if self._service:
                return True
            time.sleep(_POLL_SECONDS)
        return False

    def _write_changes(self, tracker: Tracker) -> int:
        if tracker.replay is None or (clock := tracker.progress.clock) is None:
            return 0
        changes = tracker.replay.model.take_changes()
        with writing(self._lease) as writer:
            return len(self._writeback.changes(writer, changes, clock, tracker.window_start))

    def _verify_all(self, *, once: bool) -> Outcome:
        """Mend the history, compare every result with the model, and record what is there then."""
        advance = Advance()
        with self._step() as tracker:
            if self._must_leave_to_a_load():
                return self._outcome(tracker, advance, 0)
            changes = changes_in(tracker.begin_verification().of_history())
            for change in chain(changes, [REWRITE_RESULTS]):
                advance = advance.then(self._mend(tracker, change, once=once))
                if tracker.is_outdated:
                    break
        outcome = self._score(Depth.COUNT, once=once, earlier=advance)
        with self._step() as tracker:
            tracker.save(**tracker.begin_verification().record_of_new_results())
        return outcome

    def _verify_part(self) -> Outcome:
        """Go on with the rolling check, and score at once if it finds something to mend."""
        with self._step() as tracker:
            advance = self._advance(tracker, Depth.COUNT)
            written = self._write_changes(tracker)
            if self._must_leave_to_a_load():
                return self._outcome(tracker, advance, written)
            if self._rolling_check is None:
                self._rolling_check = RollingCheck(self._store, tracker, self._writeback)
            change = self._rolling_check.next_change(self._processing.verify_rows)
            if change is None:
                return self._outcome(tracker, advance, written)
            advance = advance.then(self._mend(tracker, change, once=False))
        return self._score(Depth.COUNT, earlier=advance)

    def _mend(self, tracker: Tracker, change: FoundEdit, *, once: bool) -> Advance:
        """Replay if the change calls for it, and leave the rest to the scoring that must follow."""
        tracker.distrust_results()
        self._writeback.forget_everything()
        if has_vanished(self._store):
            return self._erase_vanished(tracker, once=once)
        if change.replay_after is None:
            return Advance()
        return self._advance(tracker, Depth.COUNT, once=once, replay_after=change.replay_after)

    def _erase_vanished(self, tracker: Tracker, *, once: bool) -> Advance:
        """Take out of the results the ids that were deleted, renamed or merged away."""
        # The replay takes the ids out of the checkpoints, but other records may still hold them.
        known = checkpointed_actors(self._store)
        advance = Advance(replayed=True)
        if has_whole_history(self._store):  # Then even the community ids can be those of `analyze`.
            advance = self._advance(tracker, Depth.COUNT, once=once, replay_after=EARLIEST)
        tracker.is_outdated = erase_vanished(self._lease, known)
        return advance

    def _score(
        self, depth: Depth, *, once: bool = False, earlier: Advance | None = None
    ) -> Outcome:
        """Write the memberships in one turn, and then the scores in as many as they take."""
        with self._step() as tracker:
            advance = (earlier or Advance()).then(self._advance(tracker, depth, once=once))
            if tracker.replay is None:
                return self._outcome(tracker, advance, 0)
            actors = self._store.value("store/actors/count")
            clock, revision = tracker.progress.clock, tracker.revision
            retire_forecast(self._lease, clock, span_micros(tracker.settings.window))
            is_scored = tracker.progress.scored and actors == tracker.progress.actors
            snapshot, written = (None, set()) if is_scored else self._write_memberships(tracker)
        if snapshot:
            written |= self._write_scores(tracker, snapshot)
        with self._step(continuing=tracker):
            tracker.save(scored=tracker.revision == revision, scored_clock=clock, actors=actors)
            deleted = self._delete(tracker) if once else 0
            return self._outcome(tracker, advance, len(written), deleted)

    def _write_memberships(self, tracker: Tracker) -> tuple[Snapshot | None, set[ActorId]]:
        assert tracker.replay is not None
        tracker.save(scored=False, scorings=tracker.progress.scorings + 1)
        model = tracker.replay.model
        snapshot = None if model.clock is None else model.snapshot()
        with writing(self._lease) as writer:
            written = self._writeback.everything(writer, snapshot, tracker.last_checkpoint)
        model.forget_changes()
        return snapshot, set(written)

    def _write_scores(self, tracker: Tracker, snapshot: Snapshot) -> set[ActorId]:
        writeback, written = self._writeback, set[ActorId]()
        rows = writeback.scores.differing(snapshot)
        for first in range(0, len(rows), _SCORES_IN_A_TURN):
            with self._step(continuing=tracker), writing(self._lease) as writer:
                part = rows[first : first + _SCORES_IN_A_TURN]
                part = [row for row in part if writeback.is_active(row[0])]
                writeback.scores.write(writer, part, tracker.progress.clock or snapshot.clock)
                written.update(row[0] for row in part)
        return written

    def _delete(self, tracker: Tracker) -> int:
        deleted = delete_expired(self._lease) if self._processing.on_expiry == "delete" else 0
        was = tracker.progress
        counts = {"drift": was.drift - deleted, "deleted": was.deleted + deleted}
        tracker.progress = was.model_copy(update=counts)
        return deleted

    def _finished(self) -> Progress | None:
        """The graph's progress, if processing would change nothing. This takes no lease."""
        state = read_state(self._store)
        if state is None or state.clock is None or outstanding_migrations(self._store):
            return None
        agreed_settings(self._store, state, self._given)
        return state.progress if is_finished(self._store, state, self._processing) else None

    def _outcome(
        self, tracker: Tracker, advance: Advance, written: int, deleted: int = 0
    ) -> Outcome:
        self._tell(tracker.progress)
        return outcome_of(
            tracker.progress, **asdict(advance), actors_written=written, deleted=deleted
        )

    def _tell(self, progress: Progress) -> None:
        """Log a notice when its subject comes up, not at every tick."""
        found = notices(progress) | ({"historical": _HISTORICAL} if self._is_historical else {})
        for subject, text in found.items():
            if subject not in self._told:
                log.warning("%s", text)
        self._told = set(found)
