"""Runs one job once, and records the run in the graph."""

import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime

from cotiles.alerts.job import AlertJob
from cotiles.errors import CotilesError
from cotiles.pipeline.processor import Processor
from cotiles.pipeline.runs import record_run
from cotiles.settings.alerts import AlertSettings
from cotiles.settings.sources import load
from cotiles.store.locking.lease import LeaseHeld
from cotiles.store.store import Store
from cotiles_jobs.jobs import Delivery, Job, Step

_SECONDS_BETWEEN_RECORDS = 1
"""Of one job's successes. A record costs a commit, which is more than an idle run does."""

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Run:
    job: Job
    seconds: float
    counts: dict[str, int] = field(default_factory=dict)
    """How much a step or the alerts job did."""

    @property
    def was_idle(self) -> bool:
        return bool(self.counts) and not any(self.counts.values())

    def as_row(self) -> dict[str, object]:
        return {"job": self.job.name, "seconds": round(self.seconds, 3), **self.counts}


class Runner:
    def __init__(self, store: Store, processor: Processor) -> None:
        self._store, self._processor = store, processor
        self._last_recorded_success: dict[Job, float] = {}
        self._started: dict[Job, Callable[[], object]] = {}
        self._alerts: AlertJob | None = None

    def run(self, job: Job) -> Run:
        """A job that another's lease turns away has not run, and leaves no record."""
        started, began = datetime.now(UTC), time.monotonic()
        try:
            counts = self._perform(job)
        except LeaseHeld:
            raise
        except Exception as error:
            self._last_recorded_success.pop(job, None)
            self._record(job, started, time.monotonic() - began, str(error) or repr(error))
            raise
        ended = time.monotonic()
        if ended - self._last_recorded_success.get(job, -math.inf) >= _SECONDS_BETWEEN_RECORDS:
            self._last_recorded_success[job] = ended
            self._record(job, started, ended - began, None)
        return Run(job, ended - began, counts)

    def _perform(self, job: Job) -> dict[str, int]:
        if isinstance(job, Delivery):
            if self._alerts is None:
                is_service = self._processor.is_service
                self._alerts = AlertJob(self._store, load(AlertSettings), backs_off=is_service)
            return self._alerts.run()
        if not isinstance(job, Step):
            if job not in self._started:
                self._started[job] = job.start(self._store)
            self._started[job]()
            return {}
        step = job.run if self._processor.is_service else job.run_alone or job.run
        outcome = step(self._processor)
        return {
            "interactions": outcome.interactions,
            "windowsClosed": outcome.windows_closed,
            "replays": int(outcome.replayed),
            "actorsWritten": outcome.actors_written,
            "deleted": outcome.deleted,
        }

    def _record(self, job: Job, started: datetime, seconds: float, error: str | None) -> None:
        try:
            record_run(self._store, job.name, started, seconds, error)
        except CotilesError as failure:
            log.debug("The run of %s could not be recorded: %s", job.name, failure)
