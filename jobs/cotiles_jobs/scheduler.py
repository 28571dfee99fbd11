"""Runs jobs on their schedules. Nothing that a job does ends its schedule."""

import logging
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Self

from apscheduler.events import EVENT_JOB_MAX_INSTANCES, JobEvent
from apscheduler.executors.pool import ThreadPoolExecutor
from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.base import BaseTrigger

from cotiles.errors import CotilesError
from cotiles.store.locking.lease import LeaseHeld, LeaseLost
from cotiles.store.locking.lending import LeaseLent
from cotiles_jobs.jobs import Analysis, Delivery, Job, Step
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.runner import Run
from cotiles_jobs.schedule import Schedule

_OVERDUE = timedelta(minutes=1)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Patience:
    """In seconds: the first pause after a failure or a refusal, and how long pauses may grow."""

    first: float = 1
    longest_for_steps: float = 30
    longest_for_analyses: float = 900

    def after(self, failures: int, job: Job) -> float:
        longest = self.longest_for_steps if isinstance(job, Step) else self.longest_for_analyses
        return min(self.first * 2 ** min(failures - 1, 30), longest)


class Scheduler:
    def __init__(
        self,
        schedules: Mapping[Job, Schedule],
        run: Callable[[Job], Run],
        metrics: Metrics,
        patience: Patience | None = None,
    ) -> None:
        self._run, self._metrics, self._patience = run, metrics, patience or Patience()
        self._schedules = schedules
        self._failures = dict.fromkeys(schedules, 0)
        self._retries: dict[str, tuple[Job, float]] = {}
        self._stopping = threading.Event()
        steps = sum(isinstance(job, Step) for job in schedules)
        self.role = "starting" if steps else "active"
        # Each step has a thread, since the processor makes them take turns.
        threads = {Step: max(steps, 1), Analysis: 1, Delivery: 1}
        self._executors = {kind.__name__: ThreadPoolExecutor(n) for kind, n in threads.items()}
        self._timer = BackgroundScheduler(
            timezone=UTC,
            executors=self._executors,
            job_defaults={"coalesce": True, "max_instances": 1, "misfire_grace_time": None},
        )

    @property
    def is_running(self) -> bool:
        return self._timer.running

    @property
    def is_alive(self) -> bool:
        """Whether every job's next run still lies ahead, as it does even during a long one."""
        overdue = datetime.now(UTC) - _OVERDUE
        jobs = self._timer.get_jobs() if self.is_running else []
        return not self._stopping.is_set() and all(job.next_run_time > overdue for job in jobs)

    @property
    def failing_steps(self) -> list[str]:
        return [
            job.name for job, count in self._failures.items() if count and isinstance(job, Step)
        ]

    def __enter__(self) -> Self:
        for job, schedule in self._schedules.items():
            trigger, executor = _Trigger(schedule), type(job).__name__
            self._timer.add_job(self._attempt, trigger, [job], id=job.name, executor=executor)
        self._timer.add_listener(self._keep_retry, EVENT_JOB_MAX_INSTANCES)
        self._timer.start()
        return self

    def __exit__(self, *failure: object) -> None:
        """Let what is running finish, and start nothing more."""
        self._stopping.set()
        # Waiting inside `shutdown` would hold the lock that a failing job needs to reschedule.
        self._timer.shutdown(wait=False)
        for executor in self._executors.values():
            executor.shutdown(wait=True)

    def _attempt(self, job: Job) -> None:
        if self._stopping.is_set():
            return
        self._retries.pop(job.name, None)
        if not isinstance(job, Step) and self.role != "active":
            self._run_again(job, self._patience.first)
            return
        try:
            run = self._run(job)
        except Exception as error:
            if isinstance(job, Step) and isinstance(error, LeaseHeld | LeaseLost):
                self._stand_by(job, error)
            else:
                self._fail(job, error)
        else:
            self._succeed(run)

    def _succeed(self, run: Run) -> None:
        job = run.job
        if isinstance(job, Step):
            self._become("active", "It holds the lease.")
        level = logging.DEBUG if run.was_idle and not self._failures[job] else logging.INFO
        self._failures[job] = 0
        self._metrics.succeeded(run)
        log.log(level, "The job finished.", extra={"fields": run.as_row()})

    def _fail(self, job: Job, error: Exception) -> None:
        self._failures[job] += 1
        pause = self._patience.after(self._failures[job], job)
        self._metrics.failed(job)
        fields = {"job": job.name, "failures": self._failures[job], "retrySeconds": pause}
        is_fault = not isinstance(error, CotilesError)
        log.error("The job failed: %s", error, exc_info=is_fault, extra={"fields": fields})
        self._run_again(job, pause)

    def _stand_by(self, step: Step, refusal: Exception) -> None:
        self._failures = dict.fromkeys(self._schedules, 0)
        self._become("lending" if isinstance(refusal, LeaseLent) else "standby", str(refusal))
        self._run_again(step, self._patience.first)

    def _become(self, role: str, reason: str) -> None:
        if role != self.role:
            self.role = role
            log.info("This service is %s. %s", role, reason, extra={"fields": {"role": role}})

    def _keep_retry(self, dropped: JobEvent) -> None:
        """A retry that falls due before the run that asked for it has ended would be dropped."""
        if retry := self._retries.get(dropped.job_id):
            self._run_again(*retry)

    def _run_again(self, job: Job, seconds: float) -> None:
        """In place of the next scheduled run, whether that is sooner or later."""
        self._retries[job.name] = (job, seconds)
        moment = datetime.now(UTC) + timedelta(seconds=seconds)
        with suppress(JobLookupError):  # the scheduler has just stopped
            self._timer.modify_job(job.name, next_run_time=moment)


class _Trigger(BaseTrigger):
    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        """Counted from now, so a service that was paused for a day owes one run, not a day's."""
        return self._schedule.after(now) if previous_fire_time else self._schedule.first(now)
