"""Puts the scheduler and the web application together, and runs them until a signal."""

import logging
import signal
import socket
import time
from collections.abc import Mapping
from typing import Self

from pydantic import SecretStr

from cotiles.pipeline.processor import Processor
from cotiles.pipeline.warm_up import warm_up
from cotiles.store.store import Store
from cotiles_jobs.guard import Guard
from cotiles_jobs.jobs import Job
from cotiles_jobs.listener import serving, url_of
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.runner import Runner
from cotiles_jobs.schedule import Schedule
from cotiles_jobs.scheduler import Scheduler
from cotiles_jobs.web import build_app

_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)

log = logging.getLogger(__name__)


def run_service(
    store: Store,
    processor: Processor,
    schedules: Mapping[Job, Schedule],
    listener: socket.socket,
    token: SecretStr | None,
    *,
    read_only: bool = False,
) -> None:
    metrics = Metrics(schedules)
    scheduler = Scheduler(schedules, Runner(store, processor).run, metrics)
    routes = build_app(store, scheduler, metrics, read_only=read_only)
    app = Guard(routes, token.get_secret_value() if token else None)
    with _StopRequest() as stop, serving(app, listener):
        url = url_of(listener)
        fields = {"url": url, "jobs": [job.name for job in schedules]}
        log.info("Serving at %s", url, extra={"fields": fields})
        warm_up()
        with scheduler:
            stop.wait()
            log.info("Stopping once the running jobs finish. A second signal stops at once.")
    log.info("Stopped.")


class _StopRequest:
    """Notes the first signal. A second one kills, which the graph survives as it does a crash."""

    def __enter__(self) -> Self:
        self._is_made = False
        self._previous = {number: signal.signal(number, self._note) for number in _STOP_SIGNALS}
        return self

    def __exit__(self, *failure: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)

    def wait(self) -> None:
        # Setting an Event from a signal handler can deadlock with the thread that waits for it.
        while not self._is_made:
            time.sleep(0.1)

    def _note(self, *delivery: object) -> None:
        self._is_made = True
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
