"""What Prometheus reads. A job's label is `name`, because Prometheus keeps `job` for itself."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from cotiles_jobs.jobs import Job
from cotiles_jobs.runner import Run

_BUCKETS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000)
_COUNTERS = {
    "interactions": ("interactions_applied", "Interactions applied to the model."),
    "windowsClosed": ("windows_closed", "Windows closed."),
    "replays": ("replays", "Replays for a late, deleted or edited interaction."),
    "actorsWritten": ("actors_written", "Writes of an actor's properties."),
    "deleted": ("interactions_deleted", "Expired relationships deleted."),
    "alertsSent": ("alerts_sent", "Alerts sent in the runs in which no receiver failed."),
    "alertsNoticed": ("alerts_noticed", "Alerts that the results called for."),
}
_GAUGES = {
    "databaseUp": ("database_up", "1 if Neo4j answered this scrape."),
    "active": ("active", "1 if this service is in charge, 0 if it stands by."),
    "lending": ("lending", "1 while this service waits for a command that borrowed its lease."),
    "clock": ("clock_timestamp_seconds", "The model's clock."),
    "scoredAt": ("scored_timestamp_seconds", "The model's clock when scores were last written."),
    "verifiedAt": ("verified_timestamp_seconds", "When the whole history was last verified."),
    "lagSeconds": ("lag_seconds", "How far the model's clock is behind."),
    "backlog": ("backlog_interactions", "Interactions that wait to be applied."),
    "liveInteractions": ("live_interactions", "Interactions within their ttl."),
    "tooOld": ("too_old_interactions", "Those that came or went before the kept history."),
    "unreadable": ("unreadable_interactions", "Those left out for want of a time or an actor."),
    "ahead": ("future_interactions", "Those dated in the future."),
    "alertsOwed": ("alerts_owed", "Alerts that wait to be sent, once for each receiver."),
    "alertsLost": ("alerts_lost", "Alerts that a receiver refused, or that waited too long."),
}


class Metrics:
    def __init__(self, jobs: Iterable[Job]) -> None:
        self._registry = CollectorRegistry()
        ProcessCollector(registry=self._registry)
        ours: dict[str, Any] = {"namespace": "cotiles", "registry": self._registry}
        self._runs = Counter("job_runs", "Runs of a job.", ["name", "result"], **ours)
        self._seconds = Histogram(
            "job_duration_seconds",
            "Of the runs that succeeded.",
            ["name"],
            buckets=_BUCKETS,
            **ours,
        )
        self._last_success = Gauge(
            "job_last_success_timestamp_seconds", "When a job last succeeded.", ["name"], **ours
        )
        self._counters = {key: Counter(*words, **ours) for key, words in _COUNTERS.items()}
        for job in jobs:  # A series that starts at 0 lets `increase` see its first event.
            self._runs.labels(job.name, "success")
            self._runs.labels(job.name, "failure")

    def succeeded(self, run: Run) -> None:
        self._runs.labels(run.job.name, "success").inc()
        self._seconds.labels(run.job.name).observe(run.seconds)
        self._last_success.labels(run.job.name).set_to_current_time()
        for key, count in run.counts.items():
            self._counters[key].inc(max(count, 0))

    def failed(self, job: Job) -> None:
        self._runs.labels(job.name, "failure").inc()

    def exposition(self, status: Mapping[str, Any]) -> bytes:
        """What `status` lacks is left out, so that nothing stale passes for current."""
        return generate_latest(self._registry) + generate_latest(_Status(status))


@dataclass(frozen=True)
class _Status(Collector):
    status: Mapping[str, Any]

    def collect(self) -> Iterator[Metric]:
        for key, (name, meaning) in _GAUGES.items():
            if (value := self.status.get(key)) is not None:
                number = value.timestamp() if isinstance(value, datetime) else float(value)
                yield GaugeMetricFamily(f"cotiles_{name}", meaning, number)
