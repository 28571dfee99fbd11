"""Holds the lease, and hands the worker to one step at a time."""

from collections.abc import Iterator
from contextlib import contextmanager

from cotiles.errors import CotilesError
from cotiles.pipeline.choosing import rows_to_choose_from, settled_in_graph
from cotiles.pipeline.derivation import Derivation
from cotiles.pipeline.erasure import erase_vanished
from cotiles.pipeline.outcome import NoticeLog
from cotiles.pipeline.tracker import Report, Tracker
from cotiles.pipeline.turns import Turns
from cotiles.pipeline.worker import Worker
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.locking.lending import ServiceLease
from cotiles.store.reading.state import StoredState, read_state
from cotiles.store.store import Store
from cotiles.store.upkeep.install import agreed_settings, install, warn_of_shared_ids
from cotiles.timescales.auto import left_to_choose


class Supervisor:
    """Starts a worker from the graph, and starts another whenever the last cannot be trusted.

    That is the pipeline's only way to recover: after a failure, a lost lease or a lent one, all
    that was in memory is dropped, and the next step carries on from what the graph holds.

    Args:
        store: The model's store.
        model: The model's settings, as the user gave them.
        processing: The settings of the pipeline.
        notices: Is handed to each worker, since it outlives them.
        service: Whether to hold the lease as a service, which lends it to commands.
        report: Is told of the progress whenever a window closes.
    """

    def __init__(
        self,
        store: Store,
        model: ModelSettings,
        processing: ProcessingSettings,
        notices: NoticeLog,
        *,
        service: bool,
        report: Report | None,
    ) -> None:
        self._store = store
        self._given = model
        self._processing = processing
        self._notices = notices
        self._service = service
        self._report = report
        self._first_generation: str | None = None
        self._rows_at_choice = 0
        self._worker: Worker | None = None
        self._turns = Turns()
        self.scorings = Turns()
        """Is held for the whole of a scoring or a verification, which take several turns."""
        self.lease: Lease
        if service:
            self.lease = ServiceLease(store, model_lease(store), processing.lease, self._idle)
        else:
            self.lease = Lease(store, model_lease(store), "command", processing.lease)

    @property
    def worker(self) -> Worker | None:
        """The worker of the last turn, if it can still be trusted and no turn is under way."""
        return self._worker if self.lease.held else None

    @contextmanager
    def turn(self, continuing: Worker | None = None) -> Iterator[Worker]:
        """Wait for the other threads' turns, and yield the worker.

        Args:
            continuing: The worker of an earlier turn, on whose work this one depends.

        Raises:
            CotilesError: That worker has been dropped since.
        """
        with self._turns.take():
            if continuing is not None and continuing is not self._worker:
                raise CotilesError("Another step failed meanwhile. The next scoring carries on.")
            worker = continuing or self.worker
            # It is put back only if the turn succeeds, so that a failure makes the next start anew.
            self._worker = None
            if worker is None or (continuing is None and self._has_choice_to_make(worker)):
                worker = self._start_worker()
            yield worker
            if not worker.is_outdated:
                self._worker = worker

    def hold_lease(self) -> None:
        """Renew the lease, or take it if it is not ours."""
        if not self.lease.renew():
            self.lease.acquire()

    def drop_worker(self) -> None:
        """Forget all that is in memory, so that the next turn starts from the graph."""
        self._worker = None

    @contextmanager
    def _idle(self) -> Iterator[None]:
        """Wait until no step is under way, and forget the model, which a command may now change."""
        with self.scorings.take(), self._turns.take():
            self.drop_worker()
            yield

    def _has_choice_to_make(self, worker: Worker) -> bool:
        """Tell whether interactions have come since `auto` was settled, with none applied yet."""
        if worker.ledger.progress.clock is not None or not left_to_choose(self._given):
            return False
        worker.derivation.catch_up()
        return rows_to_choose_from(self._store) not in (0, self._rows_at_choice)

    def _start_worker(self) -> Worker:
        state = self._take_over()
        self._first_generation = self._first_generation or state.generation
        settings = agreed_settings(self._store, state, self._wanted_settings())
        if left_to_choose(settings):
            # The choice is made from the interactions, so those of the patterns must be there.
            Derivation(self.lease).compare_all()
            self._rows_at_choice = rows_to_choose_from(self._store)
        settings = settled_in_graph(self._store, settings, service=self._service)
        if state.settings is None or settings.model_dump() != state.settings.model_dump():
            self.lease.write("store/model/set", values={"settings": settings.model_dump_json()})
        warn_of_shared_ids(self._store)
        tracker = Tracker(
            self.lease,
            state,
            settings,
            self._processing,
            long_lived=self._service,
            report=self._report,
        )
        return Worker(self.lease, tracker, self._processing, self._notices, service=self._service)

    def _take_over(self) -> StoredState:
        """Install the model if need be, take the lease, and return what the graph then holds."""
        state = None
        # There is no state if the model was uninstalled while we waited for the lease.
        while state is None:
            install(self._store, self._wanted_settings())
            self.hold_lease()
            erasure_was_interrupted = (self._store.model_node() or {}).get("erasing")
            if erasure_was_interrupted:
                erase_vanished(self.lease)
            state = read_state(self._store)
        return state

    def _wanted_settings(self) -> ModelSettings:
        """Return the settings that were given, which for a service give way to a rebuild's."""
        state = read_state(self._store) if self._service else None
        if state is None or state.settings is None:
            return self._given
        self._first_generation = self._first_generation or state.generation
        was_rebuilt = state.generation != self._first_generation
        return state.settings if was_rebuilt else self._given
