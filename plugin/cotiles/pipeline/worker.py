"""The pieces of work from which the processor's steps are put together."""

import time
from functools import cached_property

from cotiles.engine.snapshot import Snapshot
from cotiles.pipeline.clock import Clock
from cotiles.pipeline.derivation import Derivation
from cotiles.pipeline.erasure import erase_vanished, has_vanished
from cotiles.pipeline.erasure.traces import checkpointed_actors
from cotiles.pipeline.expiry import delete_expired
from cotiles.pipeline.outcome import NoticeLog
from cotiles.pipeline.rolling import RollingCheck
from cotiles.pipeline.survey import Depth
from cotiles.pipeline.tracker import Advance, Tracker
from cotiles.pipeline.verification import FoundEdit
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.loading import is_loading
from cotiles.store.locking.lease import Lease
from cotiles.store.locking.writer import writing
from cotiles.store.reading.pruning import may_replay_from_the_start
from cotiles.store.reading.state import replayable
from cotiles.store.times import EARLIEST, LATEST
from cotiles.store.writeback.memberships import WriteBack
from cotiles.store.writeback.scores import ActorRow, claim_scored_features
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import span_micros

_POLL_SECONDS = 0.5


class Worker:
    """Holds all that is remembered between steps: the model, and what was written of it.

    That memory is true only while the lease is held and nothing has failed, so the `Supervisor`
    throws the whole worker away otherwise. Methods that write must be called inside a turn.

    Args:
        lease: The model's lease, which the caller holds.
        tracker: Holds the model.
        processing: The settings of the pipeline.
        notices: Is told when the clock follows old interactions instead of the time of day.
        service: Whether there will be further steps, to which work can be left.
    """

    def __init__(
        self,
        lease: Lease,
        tracker: Tracker,
        processing: ProcessingSettings,
        notices: NoticeLog,
        *,
        service: bool,
    ) -> None:
        self._lease = lease
        self._store = lease.store
        self._processing = processing
        self._notices = notices
        self._service = service
        self.tracker = tracker
        self.ledger = tracker.ledger
        self.writeback = WriteBack(lease.store, spreads_moves=service)
        self.rolling_check = RollingCheck(lease.store, tracker, self.writeback)
        self.derivation = Derivation(lease)
        self.is_outdated = False
        """Whether an erasure has rewritten the graph's record, which must then be read anew."""

    def advance(
        self, depth: Depth, *, single_run: bool = False, replay_after: int | None = None
    ) -> Advance:
        """Bring the model up to the clock, unless a load is under way.

        Args:
            depth: How closely to look for late changes in the kept history.
            single_run: Whether this is `cotiles run`, for which `auto` means the event clock.
            replay_after: An instant after which a verification has found an edit.
        """
        if self.must_leave_to_a_load():
            return Advance()
        # Deriving comes first, or the clock would pass new events and make them all late.
        replaced_after = self.derivation.catch_up()
        if replaced_after is not None and self._has_applied_after(replaced_after):
            replay_after = min(replaced_after, LATEST if replay_after is None else replay_after)
        if self._has_other_queue_size():
            self.tracker.distrust_results()
            # A replay would give a history of format 1 other communities, so that one stays.
            if not self.ledger.progress.inherited:
                kept_after = replayable(self.ledger.checkpoints)[0].clock
                replay_after = min(kept_after, LATEST if replay_after is None else replay_after)
        kind = self._processing.clock
        if single_run and kind == "auto":
            kind = "event"
        clock = Clock(kind, span_micros(self._processing.lateness))
        advance = self.tracker.advance(clock, depth, replay_after)
        self.ledger.save(queue_size=self.tracker.settings.queue_size)
        if advance.windows_closed or advance.replayed:
            # Closing or undoing a window writes communities without the write-back knowing.
            self.writeback.forget_communities()
        has_begun = self.ledger.progress.clock is not None
        self._notices.is_historical = kind == "auto" and has_begun and not clock.on_wall
        return advance

    @property
    def has_put_off_writes(self) -> bool:
        """Whether ticks have left a closed window, or the moves of many actors, to later steps."""
        return self.tracker.postponed is not None or self.writeback.has_waiting_moves

    @cached_property
    def scored_features(self) -> list[str]:
        """Those of the `SCORED_FEATURES` that are ours to write. The first use claims them."""
        return claim_scored_features(self._lease)

    def must_leave_to_a_load(self) -> bool:
        """Tell a service to come back in its next step if a load is running. A command waits.

        A file is seldom in time order, and half of one would move the clock past the rest.
        """
        while is_loading(self._store):
            if self._service:
                return True
            time.sleep(_POLL_SECONDS)
        return False

    def write_changes(self) -> list[ActorId]:
        """Write the memberships and scores of the actors that were touched, and list them."""
        replay = self.tracker.replay
        clock = self.ledger.progress.clock
        if replay is None or clock is None:
            return []
        with writing(self._lease) as writer:
            return self.writeback.changes(writer, replay.model, clock, self.tracker.window_start)

    def write_all_memberships(self) -> tuple[Snapshot | None, set[ActorId]]:
        """Begin a scoring, by making every membership and community equal to the model's.

        Returns:
            The snapshot to score, which is None for an empty stream, and the actors written.
        """
        assert self.tracker.replay is not None
        model = self.tracker.replay.model
        self.ledger.save(scored=False, scorings=self.ledger.progress.scorings + 1)
        snapshot = None if model.clock is None else model.snapshot()
        with writing(self._lease) as writer:
            written = self.writeback.everything(writer, snapshot, self.ledger.last_checkpoint)
        model.forget_changes()
        return snapshot, set(written)

    def write_scores(self, rows: list[ActorRow], snapshot: Snapshot) -> set[ActorId]:
        """Write some rows of a snapshot's scores, and return the actors that were written."""
        # Other steps have run since the snapshot, and an actor may have become inactive.
        rows = [row for row in rows if self.writeback.is_active(row.id)]
        clock = self.ledger.progress.clock or snapshot.clock
        with writing(self._lease) as writer:
            return set(self.writeback.scores.write(writer, rows, clock))

    def delete_expired(self) -> int:
        """Delete the expired interactions if the settings say so, and return how many went."""
        if self._processing.on_expiry != "delete":
            return 0
        deleted = delete_expired(self._lease)
        self.ledger.note_deleted(deleted)
        return deleted

    def mend(self, edit: FoundEdit, *, single_run: bool) -> Advance:
        """Replay if the edit calls for it, and leave the rest to the scoring that must follow."""
        self.tracker.distrust_results()
        self.writeback.forget_everything()
        if has_vanished(self._store):
            return self._erase_vanished(single_run=single_run)
        if edit.replay_after is None:
            return Advance()
        return self.advance(Depth.COUNT, single_run=single_run, replay_after=edit.replay_after)

    def _has_other_queue_size(self) -> bool:
        progress = self.ledger.progress
        is_same = progress.queue_size in (None, self.tracker.settings.queue_size)
        return progress.clock is not None and not is_same

    def _has_applied_after(self, instant: int) -> bool:
        clock = self.ledger.progress.clock
        return clock is not None and instant < clock

    def _erase_vanished(self, *, single_run: bool) -> Advance:
        """Take out of the results the ids that were deleted, renamed or merged away."""
        # The replay takes the ids out of the checkpoints, but other records may still hold them.
        known = checkpointed_actors(self._store)
        advance = Advance(replayed=True)
        if may_replay_from_the_start(self._store):
            # After a replay from the origin, even the community ids are those of `analyze`.
            advance = self.advance(Depth.COUNT, single_run=single_run, replay_after=EARLIEST)
        self.is_outdated = erase_vanished(self._lease, known)
        return advance
