"""How soon a new triangle's scores can be read, while 1,000 interactions a second arrive.

The schedules are the defaults, and the target is that of `propagate` plus a second. The ttl and the
window are short, so that expiry and the closing of windows fall within the run.
"""

import argparse
import logging
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import neo4j
import numpy as np

from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from benchmarks.service.instance import Instance
from cotiles.display.terminal import print_table
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import SECOND, parse_duration
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from cotiles_jobs.jobs import JOBS

SECONDS_OVER_SCHEDULE = 1
RATE, COMMITS_A_SECOND = 1000, 10
TTL, WINDOW, ACTORS = 40, 20, 5000
PROBE_EVERY, POLL_EVERY = 0.25, 0.05
SCORED_IN_A_CORE = """
UNWIND $probes AS probe
MATCH (a:Actor) WHERE a.id IN [corner IN ['a', 'b', 'c'] | probe + corner]
  AND a.outlierScore IS NOT NULL AND a.misfitScore IS NOT NULL AND a.outlierReason IS NOT NULL
WITH probe, count(CASE a.communityRole WHEN 'core' THEN 1 END) AS corners WHERE corners = 3
RETURN probe
"""


def traffic(seconds: int) -> list[Interaction]:
    degree, windows = 2 * RATE * TTL / ACTORS, seconds // WINDOW + 2
    times = {"ttl": TTL * SECOND, "window": WINDOW * SECOND}
    plan = Plan(actors=ACTORS, degree=degree, windows=windows, **times)
    return list(generate(plan).interactions)[: seconds * RATE]


def send(driver: neo4j.Driver, rows: list[Interaction]) -> float:
    """Returns the rate that was reached. A writer that falls behind still stops on time."""
    began, size = time.monotonic(), RATE // COMMITS_A_SECOND
    sent = 0
    while sent < len(rows) and time.monotonic() < began + len(rows) / RATE:
        time.sleep(max(0, began + sent / RATE - time.monotonic()))
        application.write(driver, rows[sent : sent + size], now=True)
        sent += size
    return sent / (time.monotonic() - began)


def probe(driver: neo4j.Driver, seconds: float) -> list[float]:
    """From before a triangle is sent until a query has returned it. One never seen counts a ttl."""
    sent: dict[str, float] = {}
    delays: list[float] = []
    due, end = time.monotonic(), time.monotonic() + seconds
    while (now := time.monotonic()) < end or (sent and now < end + TTL):
        if due <= now < end:
            name, due = f"probe {len(sent) + len(delays)} ", due + PROBE_EVERY
            sent[name] = now
            sides = [Interaction(name + u, name + v, 0, [name]) for u, v in ("ab", "bc", "ca")]
            application.write(driver, sides, now=True)
        found = driver.execute_query(SCORED_IN_A_CORE, probes=list(sent), routing_="r")
        for record in found.records:
            delays.append(time.monotonic() - sent.pop(record["probe"]))
        time.sleep(POLL_EVERY)
    return delays + [TTL] * len(sent)


def main() -> int:
    schedules = {job.name: job.schedule for job in JOBS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=120, help="to measure for, once warm")
    parser.add_argument("--propagate", default=schedules["propagate"], help="that job's interval")
    parser.add_argument("--score", default=schedules["score"], help="the score job's schedule")
    parser.add_argument("--warm-up", type=int, default=20, help="seconds of traffic before that")
    options = parser.parse_args()
    logging.getLogger("neo4j").setLevel(logging.ERROR)  # It retries deadlocks, and says so.
    rows = traffic(options.warm_up + options.seconds)
    settings = {"ttl": f"{TTL}s", "window": f"{WINDOW}s", "clock": "wall"}
    settings |= {"propagate_schedule": options.propagate, "score_schedule": options.score}
    with (
        scratch_server() as address,
        application.connect(address) as driver,
        Instance(address, **settings) as service,
        ThreadPoolExecutor(1) as writer,
    ):
        service.await_run("propagate")
        rate = writer.submit(send, driver, rows)
        time.sleep(options.warm_up)
        delays = probe(driver, options.seconds)
    median, high, worst = np.percentile(delays, [50, 95, 100])
    load = {"interactions a second": round(rate.result()), "triangles": len(delays)}
    load["propagate every"] = options.propagate
    target = parse_duration(options.propagate).total_seconds() + SECONDS_OVER_SCHEDULE
    measured = {"median s": median, "95th percentile s": high, "worst s": worst}
    print_table([load | measured | {"target s": target}])
    return int(high > target or rate.result() < 0.98 * RATE)


if __name__ == "__main__":
    sys.exit(main())
