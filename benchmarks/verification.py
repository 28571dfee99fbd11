"""How long the rolling check takes to cover 100,000 interactions, and to mend an edit.

A service runs with its default schedules on a quiet graph. The edit changes the labels of the 99
oldest interactions after the check has passed them, which is the slowest case to find and to mend.
"""

import sys
import time

import cotiles
from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from benchmarks.service.instance import Instance, wait_for
from cotiles.cli.output import print_table
from cotiles.localdb.server import Address
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TARGET_SECONDS = 60
INTERACTIONS, ACTORS, WINDOWS = 100_000, 2000, 16
EDIT = """MATCH ()-[r:INTERACTED]->() WITH r ORDER BY r.timestamp LIMIT 99
    SET r.labels = ['edited']"""


def next_value(service: Instance, metric: str) -> float:
    """Wait until a metric has changed, and return its new value."""
    before = service.metric(metric)
    wait_for(lambda: time.sleep(0.5) or service.metric(metric) != before, f"{metric} to change")
    return service.metric(metric)


def work_of(service: Instance) -> tuple[float, float]:
    """How many steps of the check have run, and the seconds that they took together."""
    steps = service.metric("cotiles_job_duration_seconds_count", name="verify")
    return steps, service.metric("cotiles_job_duration_seconds_sum", name="verify")


def measure(address: Address) -> dict[str, float]:
    """Load an empty Neo4j, time one pass of the check, and then the mending of an edit."""
    stream = generate(Plan(actors=ACTORS, windows=WINDOWS)).interactions.take(slice(INTERACTIONS))
    with application.connect(address) as driver, cotiles.connect(driver=driver) as graph:
        graph.write(stream)
        graph.process()
        with Instance(address) as service:
            service.await_run("verify")
            began = next_value(service, "cotiles_verified_timestamp_seconds")
            steps_before, busy_before = work_of(service)
            wait_for(lambda: time.sleep(0.5) or work_of(service)[0] > steps_before, "a step")
            driver.execute_query(EDIT)
            edited = time.monotonic()
            ended = next_value(service, "cotiles_verified_timestamp_seconds")
            steps, busy = work_of(service)
            next_value(service, "cotiles_replays_total")
            mended = time.monotonic()
    return {
        "interactions": len(stream),
        "pass s": ended - began,
        "steps": steps - steps_before,
        "s a step": (busy - busy_before) / (steps - steps_before),
        "mended after s": mended - edited,
    }


def main() -> int:
    with scratch_server() as address:
        figures = measure(address)
    print_table([figures])
    return int(figures["pass s"] > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
