"""How many transactions an application with no retries loses, with the service and without it.

Transactions have 1 to 2,000 rows. Most are small: the chance of a size falls with its power 1.5.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import neo4j
import numpy as np

from benchmarks import latency
from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from benchmarks.service.instance import Instance
from cotiles.display.terminal import print_table
from cotiles.localdb.server import Address
from cotiles.stream.interactions import Interaction
from cotiles_jobs.schedule import SHORTEST

MOST_ROWS = 2000
SERVICE = {
    "ttl": f"{latency.TTL}s",
    "window": f"{latency.WINDOW}s",
    "clock": "wall",
    "propagate_schedule": SHORTEST,
    "expire_schedule": SHORTEST,
    "score_schedule": "10s",
}


def transactions(count: int) -> Iterator[list[Interaction]]:
    """The rows of each transaction, which are the same in every run."""
    choices = np.arange(1, MOST_ROWS + 1)
    weights = choices**-1.5
    sizes = np.random.default_rng(0).choice(choices, count, p=weights / weights.sum())
    rows = latency.traffic(seconds=int(sizes.sum()) // latency.RATE + 1)
    for size, end in zip(sizes, np.cumsum(sizes), strict=True):
        yield rows[end - size : end]


def measure(address: Address, options: argparse.Namespace, *, served: bool) -> dict[str, Any]:
    """Send the transactions one after another into an empty graph, and count those that fail."""
    batches = list(transactions(options.transactions))
    sent, failed = [], []
    with ExitStack() as stack:
        driver = stack.enter_context(application.connect(address))
        session = stack.enter_context(driver.session())
        if served:
            service = stack.enter_context(Instance(address, **SERVICE))
            service.await_run("propagate")
        began = time.monotonic()
        for rows in batches:
            if time.monotonic() > began + options.seconds:
                break
            sent.append(len(rows))
            try:
                application.write_without_retries(session, rows, stamps_actors=options.stamp)
            except neo4j.exceptions.TransientError as error:
                failed.append(len(rows))
                print(f"{len(rows)} rows: {error.message}", file=sys.stderr)
        seconds = time.monotonic() - began
        # A service that had stopped writing would be in nobody's way.
        [[scored]] = session.run("MATCH (:Actor)-[link:SCORED]->() RETURN count(link)").values()
    return {
        "service": served,
        "transactions": len(sent),
        "of 100 rows or more": sum(size >= 100 for size in sent),
        "rows": sum(sent),
        "seconds": round(seconds),
        "scores kept": scored,
        "failed": len(failed),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--transactions", type=int, default=10_000)
    parser.add_argument("--seconds", type=int, default=900, help="after which a run is cut short")
    parser.add_argument("--stamp", action="store_true", help="also set a property of each actor")
    options = parser.parse_args()
    results = []
    for served in (False, True):
        with scratch_server() as address:
            with application.connect(address) as driver:
                application.constrain(driver)
            results.append(measure(address, options, served=served))
    print_table(results)
    return int(any(result["failed"] for result in results))


if __name__ == "__main__":
    sys.exit(main())
