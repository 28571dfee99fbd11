"""How long the rolling check takes to cover 100,000 interactions, and to mend an edit.

The steps of a service's check run here one after another. On its default schedule a service starts
one every few seconds, so a pass takes that interval times the number of steps, unless they overrun.
The edit changes the labels of the 99 oldest interactions, which takes a replay from the start.
"""

import statistics
import sys
import time

import neo4j

import cotiles
from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from cotiles.display.terminal import print_table
from cotiles.pipeline.processor import Processor
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.store import Store, open_store
from cotiles.stream.time import parse_duration
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from cotiles_jobs.jobs import JOBS

TARGET_SECONDS = 60
INTERACTIONS, ACTORS, WINDOWS = 100_000, 2000, 16
EDIT = """MATCH ()-[r:INTERACTED]->() WITH r ORDER BY r.timestamp LIMIT 99
    SET r.labels = ['edited']"""


def verified_at(store: Store) -> int | None:
    return (store.model_node() or {}).get("verifiedAt")


def time_a_pass(service: Processor, store: Store) -> list[float]:
    """Returns the seconds that each step took."""
    last, seconds = verified_at(store), []
    while verified_at(store) == last:
        began = time.monotonic()
        service.verify()
        seconds.append(time.monotonic() - began)
    return seconds


def measure(driver: neo4j.Driver) -> dict[str, float]:
    """Load an empty Neo4j, and time a pass before the edit and the pass that mends it."""
    stream = generate(Plan(actors=ACTORS, windows=WINDOWS)).interactions.take(slice(INTERACTIONS))
    [schedule] = [job.schedule for job in JOBS if job.name == "verify"]
    interval = parse_duration(schedule).total_seconds()
    settings = ModelSettings(), ProcessingSettings(clock="event")
    with cotiles.connect(driver=driver) as graph, open_store(driver=driver) as store:
        graph.write(stream)
        with Processor(store, *settings, service=True) as service:
            service.score()
            steps = time_a_pass(service, store)
            driver.execute_query(EDIT)
            mending = time_a_pass(service, store)
    return {
        "interactions": len(stream),
        "steps": len(steps),
        "median step s": statistics.median(steps),
        "longest step s": max(steps),
        "pass s": sum(max(step, interval) for step in steps),
        "mending step s": max(mending),
    }


def main() -> int:
    with scratch_server() as address, application.connect(address) as driver:
        figures = measure(driver)
    print_table([figures])
    return int(figures["pass s"] > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
