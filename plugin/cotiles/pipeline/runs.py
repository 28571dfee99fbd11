"""The record of the latest runs of each job."""

from datetime import datetime
from typing import Any

from cotiles.store.store import Store

KEPT_RUNS = 20
"""How many of a job's successes are kept. As many failures are, so no success pushes one out."""
_LONGEST_ERROR = 2000


def record_run(
    store: Store, job: str, started: datetime, seconds: float, error: str | None = None
) -> None:
    """Record a run. This takes no lease, since a run that lost it is worth recording too."""
    values = {"job": job, "startedAt": started, "seconds": seconds, "ok": error is None}
    values["error"] = error and error[:_LONGEST_ERROR]
    store.write("store/runs/record", values=values, kept=KEPT_RUNS)


def read_runs(store: Store) -> list[dict[str, Any]]:
    """Return the recorded runs of all jobs, the latest first."""
    rows = store.read("store/runs/read")
    return [row | {"startedAt": row["startedAt"].to_native()} for row in rows]
