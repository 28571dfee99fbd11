"""The steps that keep a graph's results true, for a single run or for a service.

This file says in which order things are done. `worker.py` and `scoring.py` do them, and
`supervisor.py` holds the lease and recovers from failures.
"""

from dataclasses import asdict
from itertools import chain
from typing import Self

from cotiles.engine.snapshot import Snapshot
from cotiles.pipeline.finished import is_finished
from cotiles.pipeline.outcome import NoticeLog, Outcome, outcome_of
from cotiles.pipeline.scoring import Scorer
from cotiles.pipeline.supervisor import Supervisor
from cotiles.pipeline.survey import Depth
from cotiles.pipeline.tracker import Advance, Report
from cotiles.pipeline.verification import (
    FRESH_MINUTES,
    REWRITE_RESULTS,
    changes_in,
    is_freshly_verified,
)
from cotiles.pipeline.worker import Worker
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.reading.snapshots import current_snapshot
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.store import Store
from cotiles.store.upkeep.install import agreed_settings
from cotiles.store.upkeep.migrations import outstanding_migrations
from cotiles.store.upkeep.removal import reset


class Processor:
    """Runs the steps of the main job on one model.

    Every step first brings the model up to the clock, so their order does not matter. The lease
    and the model are held from the first step until the processor is closed. After any failure,
    the next step carries on from the graph.

    Steps may be called from several threads, and take turns. `score` holds no turn while it
    computes and only short ones while it writes, so that the others need not wait for it.

    Args:
        store: The model's store.
        model: The model's settings. Those that are left out are as the graph remembers them.
        processing: The settings of the pipeline, such as the clock and what expiry does.
        service: Whether it will take many steps. It then keeps copies of the model, lends its
            lease to commands, and spreads a verification over its steps.
        report: Is told how many interactions are done, and of how many, when a window closes.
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
        self._store = store
        self._given = model
        self._processing = processing
        self.is_service = service
        self._notices = NoticeLog()
        self._supervisor = Supervisor(
            store, model, processing, self._notices, service=service, report=report
        )
        self._scorer = Scorer(self._supervisor, service=service)

    def propagate(self) -> Outcome:
        """Apply what is new and what has expired, and write and rescore the actors it touches."""
        with self._supervisor.turn() as worker:
            advance = worker.advance(Depth.COUNT)
            written = len(worker.write_changes())
            return self._outcome(worker, advance, written)

    def derive(self) -> Outcome:
        """Mend what patterns gave from late, edited and deleted events, and then propagate.

        A service compares a bounded part of the events, and goes on from there in its next step.
        A command compares all of them.
        """
        with self._supervisor.turn() as worker:
            if not self._store.schema.mapping.patterns:
                return self._outcome(worker, Advance())
            if self.is_service:
                worker.derivation.compare_part(self._processing.verify_rows)
            else:
                worker.derivation.compare_all()
            advance = worker.advance(Depth.COUNT)
            written = len(worker.write_changes())
            return self._outcome(worker, advance, written)

    def expire(self) -> Outcome:
        """Do as `propagate` does, and delete what has expired if the settings say so."""
        with self._supervisor.turn() as worker:
            advance = worker.advance(Depth.COUNT)
            written = len(worker.write_changes())
            deleted = worker.delete_expired()
            return self._outcome(worker, advance, written, deleted)

    def score(self) -> Outcome:
        """Check the kept history for changes, and make every property that of the clock."""
        with self._supervisor.scorings.take():
            return self._score(Depth.TIMES)

    def score_and_vouch(self) -> Outcome:
        """Score, and see to it that `status` can call the results up to date.

        This is for a command, which has no rolling check. It reads back what it has scored, and
        reads the history too unless a recent verification will still hold for some minutes.
        """
        if self._needs_verification():
            return self.verify()
        outcome = self.score()
        with self._supervisor.turn() as worker:
            # If nothing had to be scored, the checksum of the last verification stands.
            if worker.ledger.progress.results_checksum is None:
                verification = worker.tracker.begin_verification()
                worker.ledger.save(results_checksum=verification.checksum_of_new_results())
        return outcome

    def verify(self) -> Outcome:
        """Look for edits to the interactions and to the results, and mend them.

        A service reads a bounded part of the graph, and goes on from there in its next step.
        A command reads all of it.
        """
        with self._supervisor.scorings.take():
            return self._verify_part() if self.is_service else self._verify_all(single_run=False)

    def process(self) -> Outcome:
        """Do all steps, by default on the event clock. With nothing new, no result is written."""
        if progress := self._progress_if_finished():
            self._notices.tell(progress)
            return outcome_of(progress)
        return self._verify_all(single_run=True)

    def rebuild(self) -> Outcome:
        """Forget all results, and process the whole stream under this processor's settings."""
        self._supervisor.drop_worker()
        if read_state(self._store) is not None:
            self._supervisor.hold_lease()
            reset(self._supervisor.lease)
        return self.process()

    def snapshot(self) -> Snapshot:
        """Return the open window as of the last step, from memory if it is still there."""
        worker = self._supervisor.worker
        replay = worker.tracker.replay if worker else None
        if replay is None or replay.model.clock is None:
            return current_snapshot(self._store)
        return replay.model.snapshot()

    def close(self) -> None:
        """Free the model and release the lease."""
        self._supervisor.drop_worker()
        self._supervisor.lease.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _needs_verification(self) -> bool:
        """Tell whether a scoring and the last verification would together vouch for too little."""
        state = read_state(self._store)
        # Only a verification finds the late and edited events of patterns.
        if state is None or self._store.schema.mapping.patterns:
            return True
        progress = state.progress
        # A scoring may leave these results alone, although nothing has checked them.
        is_unchecked = progress.scored and progress.results_checksum is None
        return is_unchecked or not is_freshly_verified(progress, FRESH_MINUTES // 2)

    def _verify_all(self, *, single_run: bool) -> Outcome:
        """Mend the history, compare every result with the model, and record what is there then."""
        advance = Advance()
        with self._supervisor.turn() as worker:
            if worker.must_leave_to_a_load():
                return self._outcome(worker, advance)
            worker.derivation.compare_all()
            edits = changes_in(worker.tracker.begin_verification().of_history())
            # The present results are not read here, since the scoring compares them all anyway.
            for edit in chain(edits, [REWRITE_RESULTS]):
                advance = advance.then(worker.mend(edit, single_run=single_run))
                if worker.is_outdated:
                    break
        outcome = self._score(Depth.COUNT, single_run=single_run, earlier=advance)
        with self._supervisor.turn() as worker:
            verification = worker.tracker.begin_verification()
            worker.ledger.save(**verification.record_of_new_results())
        return outcome

    def _verify_part(self) -> Outcome:
        """Go on with the rolling check, and score at once if there is anything to mend or write."""
        with self._supervisor.turn() as worker:
            advance = worker.advance(Depth.COUNT)
            written = len(worker.write_changes())
            if worker.must_leave_to_a_load():
                return self._outcome(worker, advance, written)
            if not worker.has_put_off_writes:
                edit = worker.rolling_check.next_change(self._processing.verify_rows)
                if edit is None:
                    return self._outcome(worker, advance, written)
                advance = advance.then(worker.mend(edit, single_run=False))
        return self._score(Depth.COUNT, earlier=advance)

    def _score(
        self, depth: Depth, *, single_run: bool = False, earlier: Advance | None = None
    ) -> Outcome:
        """Score, and describe the whole step.

        Args:
            depth: How closely to look for late changes in the kept history.
            single_run: Whether this is `cotiles run`, which also deletes what has expired.
            earlier: What the step has done before the scoring, to be counted in the outcome.
        """
        advance, written = self._scorer.score(depth, single_run=single_run)
        with self._supervisor.turn() as worker:
            deleted = worker.delete_expired() if single_run else 0
            return self._outcome(worker, (earlier or Advance()).then(advance), written, deleted)

    def _progress_if_finished(self) -> Progress | None:
        """Return the graph's progress if processing would change nothing. This takes no lease."""
        state = read_state(self._store)
        if state is None or state.clock is None or outstanding_migrations(self._store):
            return None
        # This refuses settings that differ from the graph's, even when there is nothing to do.
        settings = agreed_settings(self._store, state, self._given)
        if settings.queue_size != state.progress.queue_size:
            return None
        return state.progress if is_finished(self._store, state, self._processing) else None

    def _outcome(
        self, worker: Worker, advance: Advance, written: int = 0, deleted: int = 0
    ) -> Outcome:
        progress = worker.ledger.progress
        self._notices.tell(progress)
        return outcome_of(progress, **asdict(advance), actors_written=written, deleted=deleted)
