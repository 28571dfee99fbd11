"""`cotiles serve` and `cotiles job`, which an entry point adds to the command line."""

from typing import Annotated

import typer

from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.errors import InputError
from cotiles.settings.alerts import AlertSettings
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.log import LogSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import load
from cotiles_jobs.jobs import JOBS
from cotiles_jobs.settings import ScheduleSettings, ServiceSettings, scheduled_jobs

_NAMES = ", ".join(job.name for job in JOBS)


def serve(
    service: ServiceSettings,
    schedules: ScheduleSettings,
    model: ModelSettings,
    processing: ProcessingSettings,
    connection: ConnectionSettings,
    mapping: MappingSettings,
    log: LogSettings,
) -> None:
    """Keep the graph up to date on a schedule, and serve health, metrics and the explorer."""
    from cotiles.alerts.receivers import receivers_of
    from cotiles.pipeline.processor import Processor
    from cotiles.store.store import open_store
    from cotiles.store.upkeep.install import check
    from cotiles_jobs.listener import listen
    from cotiles_jobs.logs import json_logs
    from cotiles_jobs.service import run_service

    alerts = load(AlertSettings)
    if alerts.has_receivers:
        receivers_of(alerts)  # A URL that cannot be used is refused now, not at the first alert.
    secrets = [service.token, connection.password, *alerts.secrets]
    with (
        json_logs(log.log_level or "info", secrets),
        listen(service.host, service.port) as listener,
        open_store(connection, mapping) as store,
        Processor(store, model, processing, service=True) as processor,
    ):
        check(store, model)
        jobs = scheduled_jobs(schedules)
        if not store.schema.mapping.patterns:
            jobs = {job: schedule for job, schedule in jobs.items() if job.name != "derive"}
        if not alerts.has_receivers:
            jobs = {job: schedule for job, schedule in jobs.items() if job.name != "alerts"}
        run_service(
            store, processor, jobs, listener, service.token, read_only=service.read_only_explorer
        )


def job(
    name: Annotated[str, typer.Argument(help=f"One of {_NAMES}.", metavar="NAME")],
    model: ModelSettings,
    processing: ProcessingSettings,
    connection: ConnectionSettings,
    mapping: MappingSettings,
    form: FormatOption = Format.TABLE,
) -> None:
    """Run one job once, for cron, Airflow or Kubernetes."""
    chosen = next((job for job in JOBS if job.name == name), None)
    if chosen is None:
        raise InputError(f"{name!r} is not a job. Choose one of {_NAMES}.")

    from cotiles.pipeline.processor import Processor
    from cotiles.store.store import open_store
    from cotiles_jobs.runner import Runner

    with open_store(connection, mapping) as store, Processor(store, model, processing) as processor:
        run = Runner(store, processor).run(chosen)
    print_table([run.as_row()], form)
