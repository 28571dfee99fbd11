"""The service's memory over 20 ttls, while its actors and labels are replaced again and again."""

import argparse
import sys
from collections.abc import Iterator

import numpy as np
import psutil

from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from benchmarks.service.instance import Instance
from cotiles.display.terminal import print_table
from cotiles.stream.interactions import Interaction
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TTLS = 20
SETTLED = slice(7, 11)
"""By then the default history of 12 windows, which is 6 ttls, is full."""
LAST = slice(-4, None)
FLAT = 1.05
BATCH = 5000


def generations(actors: int) -> Iterator[list[Interaction]]:
    """A ttl of interactions at a time, with names that were never seen before and never return."""
    for number in range(TTLS):
        plan = Plan(actors=actors, windows=2, seed=number)
        yield [
            Interaction(
                f"{number}-{row.source}",
                f"{number}-{row.target}",
                row.time + number * plan.ttl,
                [f"{number}-{label}" for label in row.labels],
            )
            for row in generate(plan).interactions
        ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actors", type=int, default=4000, help="new ones in each ttl")
    options = parser.parse_args()
    schedules = {"propagate_schedule": "200ms", "expire_schedule": "1s", "score_schedule": "1s"}
    table, written = [], 0
    with (
        scratch_server() as address,
        application.connect(address) as driver,
        Instance(address, clock="event", **schedules) as service,
    ):
        service.await_run("propagate")
        for ttl, rows in enumerate(generations(options.actors), start=1):
            for first in range(0, len(rows), BATCH):
                application.write(driver, rows[first : first + BATCH])
            written += len(rows)
            service.await_run("score")
            live = round(service.metric("cotiles_live_interactions"))
            megabytes = psutil.Process(service.process.pid).memory_info().rss / 1e6
            table.append({"ttl": ttl, "written": written, "live": live, "MB": megabytes})
    print_table(table)
    settled, last = (np.mean([row["MB"] for row in table[part]]) for part in (SETTLED, LAST))
    print(f"Resident memory in ttls 17 to 20, over that in ttls 8 to 11: {last / settled:.3f}")
    return int(last / settled > FLAT)


if __name__ == "__main__":
    sys.exit(main())
