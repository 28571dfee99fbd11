"""A scoring: makes every result that of the clock, in short turns between which ticks can run."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from cotiles.compute.threads import alongside
from cotiles.engine.snapshot import Snapshot
from cotiles.pipeline.naming import respell_communities, respell_windows
from cotiles.pipeline.supervisor import Supervisor
from cotiles.pipeline.survey import Depth
from cotiles.pipeline.tracker import Advance
from cotiles.pipeline.worker import Worker
from cotiles.store import display_names
from cotiles.store.locking.writer import BATCH_ROWS
from cotiles.store.reading.state import Progress
from cotiles.store.verdicts import StoredVerdicts, date_verdicts
from cotiles.store.writeback.features import retire_forecast, update_forecast
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import span_micros

_SCORES_IN_A_TURN = 4 * BATCH_ROWS


class _Circumstances(NamedTuple):
    """All that the results depend on, beside the interactions."""

    actors: int
    """How many the graph has, since one without any interaction gets a result too."""
    names: DisplayNames
    verdicts: StoredVerdicts

    def record(self) -> dict[str, Any]:
        """Return the fields of `Progress` by which the next scoring can tell a change."""
        return {
            "actors": self.actors,
            "names_digest": self.names.digest,
            "verdicts_digest": self.verdicts.digest,
            "misspelt_verdicts": len(self.verdicts.misspelt),
        }

    def are_as_recorded(self, progress: Progress) -> bool:
        """Tell whether the last scoring was made under the same ones."""
        return all(getattr(progress, field) == value for field, value in self.record().items())


class Scorer:
    """Does one scoring at a time. The caller holds `Supervisor.scorings` if threads share it.

    Args:
        supervisor: Gives the turns.
        service: Whether ticks write results between the scorings.
    """

    def __init__(self, supervisor: Supervisor, *, service: bool) -> None:
        self._supervisor = supervisor
        self._lease = supervisor.lease
        self._store = supervisor.lease.store
        self._service = service
        self._has_set_name_property = False

    def score(self, depth: Depth, *, single_run: bool = False) -> tuple[Advance, int]:
        """Write what the ticks have put off, then the memberships, and then the scores.

        Args:
            depth: How closely to look for late changes in the kept history.
            single_run: Whether this is `cotiles run`, for which `auto` means the event clock.

        Returns:
            What moving the model did, and how many actors were written.
        """
        written: set[ActorId] = set()
        snapshot = None
        with self._caught_up(depth, written, single_run=single_run) as (worker, advance):
            if worker.tracker.replay is None or worker.tracker.postponed:
                return advance, len(written)
            progress, revision = worker.ledger.progress, worker.tracker.revision
            window = span_micros(worker.tracker.settings.window)
            retire_forecast(self._lease, progress.clock, window)
            found = self._read_circumstances(progress)
            if not progress.scored or not found.are_as_recorded(progress):
                snapshot = self._write_memberships(worker, found, written)
            features = worker.scored_features if snapshot else []

        if snapshot:
            self._write_scores(worker, snapshot, features, written)

        with self._supervisor.turn(continuing=worker):
            worker.writeback.forget_last_scoring()
            # If another step has moved the model meanwhile, these scores are already out of date.
            is_current = worker.tracker.revision == revision
            worker.ledger.save(scored=is_current, scored_clock=progress.clock, **found.record())
        return advance, len(written)

    @contextmanager
    def _caught_up(
        self, depth: Depth, written: set[ActorId], *, single_run: bool
    ) -> Iterator[tuple[Worker, Advance]]:
        """Hold a turn in which the model is at the clock and nothing is put off, or a load runs."""
        advance = Advance()
        while True:
            with self._supervisor.turn() as worker:
                advance = advance.then(worker.advance(depth, single_run=single_run))
                if self._service and worker.ledger.progress.scored_clock is not None:
                    # A new actor must not wait for its scores while everyone else's are computed.
                    written.update(worker.write_changes())
                if not worker.has_put_off_writes or worker.must_leave_to_a_load():
                    yield worker, advance
                    return
            self._write_what_was_put_off(worker, written)
            depth = Depth.COUNT

    def _write_what_was_put_off(self, worker: Worker, written: set[ActorId]) -> None:
        """Write the moves of a consolidation, and a postponed window but for its checkpoint."""
        while worker.writeback.has_waiting_moves:
            with self._supervisor.turn(continuing=worker):
                written.update(worker.write_changes())
        window = worker.tracker.postponed
        if window is None or window.to_save:
            return
        window.draft()
        while not window.to_save:
            with self._supervisor.turn(continuing=worker):
                if worker.tracker.postponed is not window:
                    return  # A tick has replayed it, or written it together with the next one.
                window.write_part()

    def _read_circumstances(self, progress: Progress) -> _Circumstances:
        """Read them, after naming the newcomers and dating the verdicts that are new."""
        store = self._store
        actors = store.value("store/actors/count")
        # Only the first scoring sets the name property, which another process may change later.
        if not self._has_set_name_property:
            display_names.remember_name_property(store)
            self._has_set_name_property = True
        if actors != progress.actors or not progress.scored:
            display_names.name_newcomers(store)
        # Each of these two passes over all the actors.
        with alongside(partial(date_verdicts, self._lease, progress.clock)) as verdicts:
            names = display_names.read_names(display_names.as_remembered(store))
            return _Circumstances(actors, names, verdicts())

    def _write_memberships(
        self, worker: Worker, found: _Circumstances, written: set[ActorId]
    ) -> Snapshot | None:
        """Write the memberships and communities, and return the snapshot to score, if any."""
        is_renamed = found.names.digest != worker.ledger.progress.names_digest
        snapshot, moved = worker.write_all_memberships()
        written |= moved
        respell_communities(self._lease, found.names)
        respell_windows(self._lease, found.names, worker.ledger.checkpoints, is_renamed=is_renamed)
        if snapshot is None:
            return None
        snapshot = replace(snapshot, names=found.names, verdicts=found.verdicts.verdicts)
        update_forecast(self._lease, snapshot)
        return snapshot

    def _write_scores(
        self, worker: Worker, snapshot: Snapshot, features: list[str], written: set[ActorId]
    ) -> None:
        # Computing the scores is the slow part, so it is done outside any turn.
        rows = worker.writeback.scores.differing(snapshot, features)
        for first in range(0, len(rows), _SCORES_IN_A_TURN):
            with self._supervisor.turn(continuing=worker):
                written |= worker.write_scores(rows[first : first + _SCORES_IN_A_TURN], snapshot)
