"""The speed ratios that involve Neo4j, each beside its peer on the same server.

    python -m benchmarks.graph [--parts backfill first_run service] [--size 0.1]

`backfill` loads sx-mathoverflow beside a bare UNWIND ... CREATE, then times `cotiles run`, as a
whole process, beside a Graph Data Science loop that projects, runs Leiden and writes for each
window. `service` holds a million generated interactions live, and times the jobs beside one such
round, and a restart beside a bare read. `first_run` times `cotiles run` on that same stream, beside
a bare read of the live interactions and a bare write of as many properties as the run left.
`--size` takes that share of each stream. One of the service's ticks always closes a window, which
is the most that a tick does; `--ticks 1000` also meets the consolidations in between. The
scoring that follows writes that window, and idle ticks measure how long it keeps them waiting.
"""

import argparse
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import neo4j
import numpy as np

import cotiles
from benchmarks import data
from benchmarks.scratch_server import scratch_server
from cotiles.compute.collector import collect_seldom
from cotiles.display.terminal import print_table
from cotiles.engine.model import Model
from cotiles.localdb.server import Address
from cotiles.pipeline.processor import Processor
from cotiles.readers import read
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.store import open_store
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TTL, WINDOW = 60 * DAY, 30 * DAY
BATCH, TICK = 10_000, 1000
TICKS, TRIES = 20, 3
ROWS_IN_A_WINDOW = 480_000

BARE_SCHEMA = (
    "CREATE CONSTRAINT FOR (a:Bare) REQUIRE a.id IS UNIQUE",
    "CREATE INDEX FOR ()-[r:BARE]-() ON (r.timestamp)",
    "CALL db.awaitIndexes()",
)
BARE_ACTORS = "UNWIND $ids AS id CREATE (:Bare {id: id})"
BARE_CREATE = """UNWIND $rows AS row
    MATCH (source:Bare {id: row[0]}), (target:Bare {id: row[1]})
    CREATE (source)-[:BARE {timestamp: datetime({epochSeconds: row[2]}), labels: row[3]}]->(target)
"""
IN_SPAN = """MATCH (source:Actor)-[r:INTERACTED]->(target:Actor)
    WHERE datetime({epochSeconds: $start}) <= r.timestamp < datetime({epochSeconds: $end})"""
BARE_READ = f"""{IN_SPAN}
    RETURN collect(source.id), collect(target.id), collect(r.timestamp.epochMillis),
           collect(r.labels)"""
COUNT_PROPERTIES = """CALL () {
        MATCH (actor:Actor) RETURN size(keys(actor)) - 1 AS count
        UNION ALL MATCH (node {cotiles: true}) RETURN size(keys(node)) AS count
        UNION ALL MATCH ()-[r {cotiles: true}]->() RETURN size(keys(r)) AS count
    }
    RETURN sum(count)"""
BARE_WRITE = "UNWIND $rows AS row MATCH (actor:Actor {{id: row[0]}}) SET {assignments}"
PROJECT = f"""{IN_SPAN} AND source <> target
    RETURN gds.graph.project('live', source, target, {{}}, {{undirectedRelationshipTypes: ['*']}})
"""
LEIDEN = "CALL gds.leiden.write('live', {writeProperty: 'leiden'}) YIELD communityCount RETURN 1"
DROP = "CALL gds.graph.drop('live') YIELD graphName RETURN 1"


class Ratio(NamedTuple):
    work: str
    seconds: float
    peer: str
    peer_seconds: float
    target: float
    """The least speed, as a multiple of the peer's."""

    @property
    def speed(self) -> float:
        return self.peer_seconds / self.seconds


def backfill(address: Address, driver: neo4j.Driver, size: float) -> Iterator[Ratio]:
    rows = first_rows(read(data.MATHOVERFLOW).interactions, size)
    with tempfile.TemporaryDirectory() as folder, cotiles.connect(driver=driver) as graph:
        file = Path(folder) / "interactions.txt"
        file.write_text("".join(f"{r.source} {r.target} {r.time // SECOND}\n" for r in rows))
        for statement in BARE_SCHEMA:
            driver.execute_query(statement)
        warm_up(driver, rows.take(slice(3 * BATCH)))
        bare = timed(lambda: bare_create(driver, rows))
        yield Ratio("load", timed(lambda: graph.write(file)), "bare CREATE", bare, 0.9)

    ends = range(int(rows.time[0]) // DAY * DAY + WINDOW, int(rows.time[-1]) + WINDOW, WINDOW)
    leiden(driver, ends[-1])
    loop = timed(lambda: [leiden(driver, end) for end in ends])
    yield Ratio("run", timed(lambda: run_command(address)), f"GDS on {len(ends)} windows", loop, 3)


def first_run(address: Address, driver: neo4j.Driver, size: float) -> Iterator[Ratio]:
    stream = generate(Plan(actors=round(152_000 * size), windows=3)).interactions
    rows = stream.take(stream.time < stream.time[0] + TTL + WINDOW // 2)
    list(Model(ModelSettings()).feed(rows.take(slice(3 * BATCH))))  # This compiles the engine.
    with cotiles.connect(driver=driver) as graph:
        graph.write(rows)
    run = timed(lambda: run_command(address))

    properties = driver.execute_query(COUNT_PROPERTIES).records[0][0]
    ids = rows.actors[np.union1d(rows.source, rows.target)].tolist()
    reading = timed(lambda: bare_read(driver, int(rows.time[-1])))
    writing = timed(lambda: bare_write(driver, ids, round(properties / len(ids))))
    peer = f"bare read, and write of {properties:,} properties"
    yield Ratio("first run", run, peer, reading + writing, 1 / 2)


def service(
    address: Address, driver: neo4j.Driver, size: float, ticks: int = TICKS
) -> Iterator[Ratio]:
    # The ticks lie on both sides of the end of the third window, so a whole ttl is live.
    later_windows = math.ceil((ticks / 2 + TRIES + 2) * TICK / (ROWS_IN_A_WINDOW * size))
    stream = generate(Plan(actors=round(152_000 * size), windows=3 + later_windows)).interactions
    closes = int(np.searchsorted(stream.time, stream.time[0] // DAY * DAY + TTL + WINDOW))
    loaded = max(closes - ticks // 2 * TICK, 0)
    batches = (stream.take(slice(at, at + TICK)) for at in range(loaded, len(stream), TICK))
    settings = ModelSettings(), ProcessingSettings(clock="event")

    def tick(processor: Processor) -> float:
        graph.write(next(batches))
        return timed(processor.propagate)

    with cotiles.connect(driver=driver) as graph, open_store(driver=driver) as store:
        graph.write(stream.take(slice(loaded)))
        with Processor(store, *settings, service=True) as processor:
            first_scoring = timed(processor.score)
            series = [tick(processor) for _ in range(ticks)]
            catching_up, longest_wait = score_beside_idle_ticks(processor)
            # Neither side's first round after the ticks is timed.
            live = processor.score().live_interactions
            end = int(stream.time[loaded + ticks * TICK - 1])
            leiden(driver, end)
            rounds = [
                (tick(processor), timed(processor.score), timed(lambda: leiden(driver, end)))
                for _ in range(TRIES)
            ]
        with Processor(store, *settings, service=True) as processor:
            restart = tick(processor)

    slowest = sorted(series, reverse=True)
    print(f"{live:,} interactions are live. The first scoring took {first_scoring:.1f} s.")
    print(f"Of {ticks} ticks, the median took {statistics.median(series):.2f} s.")
    print(f"The slowest took {', '.join(f'{seconds:.2f}' for seconds in slowest[:5])} s.")
    print(f"The next scoring took {catching_up:.1f} s. A tick waited {longest_wait:.2f} s at most.")
    propagating, scoring, peer = map(statistics.median, zip(*rounds, strict=True))
    yield Ratio(f"tick with scores, median of {TRIES}", propagating, "GDS", peer, 15)
    yield Ratio(f"slowest of {ticks} ticks", slowest[0], "GDS", peer, 3)
    yield Ratio(f"score, median of {TRIES}", scoring, "GDS", peer, 1)
    yield Ratio("restart", restart, "bare read", timed(lambda: bare_read(driver, end)), 1 / 3)


def score_beside_idle_ticks(processor: Processor) -> tuple[float, float]:
    """Return how long a scoring takes, and the longest of the ticks that are run meanwhile."""
    waits = [0.0]
    with ThreadPoolExecutor(1) as pool:
        scoring = pool.submit(timed, processor.score)
        while not scoring.done():
            waits.append(timed(processor.propagate))
            time.sleep(0.2)
    return scoring.result(), max(waits)


def warm_up(driver: neo4j.Driver, rows: Interactions) -> None:
    """Have Java compile both ways of loading, and numba the engine, before anything is timed."""
    bare_create(driver, rows)
    with cotiles.connect(driver=driver) as graph:
        graph.write(rows)
    driver.execute_query("MATCH (node:Actor|Bare) DETACH DELETE node")
    list(Model(ModelSettings()).feed(rows))


def run_command(address: Address) -> None:
    """Run `cotiles run` as a process of its own, as a user would."""
    command = [sys.executable, "-m", "cotiles", "run"]
    subprocess.run(command, env=os.environ | address.environment, check=True, capture_output=True)


def bare_create(driver: neo4j.Driver, rows: Interactions) -> None:
    ids = rows.actors[np.union1d(rows.source, rows.target)].tolist()
    for first in range(0, len(ids), BATCH):
        driver.execute_query(BARE_ACTORS, ids=ids[first : first + BATCH])
    for first in range(0, len(rows), BATCH):
        batch = rows.take(slice(first, first + BATCH))
        values = [[row.source, row.target, row.time // SECOND, row.labels] for row in batch]
        driver.execute_query(BARE_CREATE, rows=values)


def bare_read(driver: neo4j.Driver, end: int) -> None:
    for start, stop in pairwise(np.linspace(end - TTL, end, 21, dtype=int) // SECOND):
        driver.execute_query(BARE_READ, start=int(start), end=int(stop))


def bare_write(driver: neo4j.Driver, ids: list, properties_each: int) -> None:
    """Set so many numbers on each actor, which is the cheapest way to write properties."""
    places = range(1, properties_each + 1)
    query = BARE_WRITE.format(assignments=", ".join(f"actor.bare{at} = row[{at}]" for at in places))
    values = np.random.default_rng(0).random(properties_each).tolist()
    for first in range(0, len(ids), BATCH):
        driver.execute_query(query, rows=[[actor, *values] for actor in ids[first : first + BATCH]])


def leiden(driver: neo4j.Driver, end: int) -> None:
    driver.execute_query(PROJECT, start=(end - TTL) // SECOND, end=end // SECOND)
    driver.execute_query(LEIDEN)
    driver.execute_query(DROP)


def first_rows(rows: Interactions, share: float) -> Interactions:
    return rows.take(np.argsort(rows.time, kind="stable")[: round(len(rows) * share)])


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> int:
    parts = {"backfill": backfill, "first_run": first_run, "service": service}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--size", type=float, default=1, help="the share of the full size")
    parser.add_argument("--ticks", type=int, default=TICKS, help="of which to report the slowest")
    options = parser.parse_args()
    parts["service"] = partial(service, ticks=options.ticks)
    collect_seldom()  # As the command line does. The peers run under it too.
    ratios = []
    for name in options.parts:
        if name == "backfill" and not data.is_present(data.MATHOVERFLOW):
            continue
        with scratch_server(gds=True) as address:
            login = (address.username, address.password)
            with neo4j.GraphDatabase.driver(address.uri, auth=login) as driver:
                ratios += parts[name](address, driver, options.size)
    print_table([r._asdict() | {"speed": r.speed, "met": r.speed >= r.target} for r in ratios])
    return any(ratio.speed < ratio.target for ratio in ratios)


if __name__ == "__main__":
    sys.exit(main())
