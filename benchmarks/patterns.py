"""What a pattern costs, beside the same rows as direct relationships on the same server.

    python -m benchmarks.patterns [--events 500000]

The first `run` on tweets is set beside `load` plus `run` of their interactions, and a tick of
1,000 new tweets beside one of 1,000 new relationships. Both ways are warmed up first.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import neo4j

import cotiles
from benchmarks.graph import first_rows, timed
from benchmarks.scratch_server import scratch_server
from cotiles.compute.collector import collect_seldom
from cotiles.display.terminal import print_table
from cotiles.pipeline.processor import Processor
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.store import open_store
from cotiles.stream.interactions import Interactions
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TICK, TICKS, BATCH, WARM_UP = 1000, 7, 10_000, 5000
EVENTS_FOR_AN_ACTOR = 18
"""The generator gives at least this many interactions for each actor in six windows."""
TARGETS = {"first run": 1.5, "tick": 2}
POST = """UNWIND $rows AS row
    MATCH (source:User {id: row[0]}), (target:User {id: row[1]})
    CREATE (source)-[:POSTS]->(tweet:Tweet)-[:MENTIONS]->(target)
    SET tweet = {id: row[2], at: datetime({epochMillis: row[3]})}
    WITH tweet, row UNWIND row[4] AS name
    MATCH (tag:Hashtag {name: name})
    CREATE (tweet)-[:TAGS]->(tag)
"""
TWEETS = {
    "actor_labels": ["User"],
    "relationship_types": [],
    "patterns": [
        {
            "match": "(source:User)-[:POSTS]->(event:Tweet)-[:MENTIONS]->(target:User)",
            "time": "event.at",
            "labels": "[(event)-[:TAGS]->(tag:Hashtag) | tag.name]",
        }
    ],
}


class Timings(NamedTuple):
    """The seconds of the first run, and of the median tick."""

    first_run: float
    tick: float


def measure(driver: neo4j.Driver, events: int) -> list[dict]:
    """Time both ways in an empty graph, and return a row for each ratio."""
    for label, key in (("User", "id"), ("Hashtag", "name")):
        driver.execute_query(f"CREATE INDEX IF NOT EXISTS FOR (n:{label}) ON (n.{key})")
    driver.execute_query("CALL db.awaitIndexes()")
    _both_ways(driver, WARM_UP, ticks=2)
    with driver.session() as session:
        session.run("MATCH (node) CALL (node) { DETACH DELETE node } IN TRANSACTIONS").consume()
    direct, derived = _both_ways(driver, events, TICKS)
    return [
        {"work": work, "pattern": ours, "direct": peer, "ratio": ours / peer, "target": target}
        for (work, target), ours, peer in zip(TARGETS.items(), derived, direct, strict=True)
    ]


def _both_ways(driver: neo4j.Driver, events: int, ticks: int) -> tuple[Timings, Timings]:
    total = events + ticks * TICK
    stream = generate(Plan(actors=total // EVENTS_FOR_AN_ACTOR, windows=6)).interactions
    if len(stream) < total:
        raise RuntimeError(f"The generator gave {len(stream):,} interactions, not {total:,}.")
    stream = first_rows(stream, 1)
    history = stream.take(slice(events))
    names = {"ids": stream.actors.tolist(), "tags": stream.labels.tolist()}
    driver.execute_query("UNWIND $ids AS id CREATE (:User {id: id})", names)
    driver.execute_query("UNWIND $tags AS name CREATE (:Hashtag {name: name})", names)
    for first in range(0, events, BATCH):
        _post(driver, history.take(slice(first, first + BATCH)), first)

    with (
        tempfile.TemporaryDirectory() as folder,
        cotiles.connect(driver=driver) as direct,
        cotiles.connect(driver=driver, prefix="p_", **TWEETS) as derived,
    ):
        file = Path(folder) / "interactions.csv"
        lines = (f"{r.source},{r.target},{r.time // 1000},{';'.join(r.labels)}\n" for r in history)
        file.write_text("source,target,time,labels\n" + "".join(lines))
        first_runs = timed(lambda: (direct.write(file), direct.process())), timed(derived.process)

        settings = ModelSettings(), ProcessingSettings(clock="event")
        prefixed = ConnectionSettings(prefix="p_")
        with (
            open_store(driver=driver) as direct_store,
            open_store(prefixed, MappingSettings(), driver=driver) as derived_store,
            Processor(direct_store, *settings, service=True) as direct_service,
            Processor(derived_store, *settings, service=True) as derived_service,
        ):
            services = (direct_service, derived_service)
            for service in services:
                service.propagate()
            seconds = []
            for first in range(events, total, TICK):
                tick = stream.take(slice(first, first + TICK))
                tick = Interactions.from_rows(r._replace(time=r.time // 1000 * 1000) for r in tick)
                direct.write(tick, keep_both=True)
                _post(driver, tick, first)
                seconds.append([timed(service.propagate) for service in services])
            if len({service.propagate().live_interactions for service in services}) > 1:
                raise RuntimeError("The two models do not hold the same interactions.")
    direct_tick, derived_tick = map(statistics.median, zip(*seconds, strict=True))
    return Timings(first_runs[0], direct_tick), Timings(first_runs[1], derived_tick)


def _post(driver: neo4j.Driver, rows: Interactions, first_id: int) -> None:
    values = [
        [row.source, row.target, number, row.time // 1000, row.labels]
        for number, row in enumerate(rows, first_id)
    ]
    driver.execute_query(POST, rows=values)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--events", type=int, default=500_000)
    events = parser.parse_args().events
    collect_seldom()  # As the command line does.
    with scratch_server() as address:
        login = (address.username, address.password)
        with neo4j.GraphDatabase.driver(address.uri, auth=login) as driver:
            ratios = measure(driver, events)
    print_table(ratios)
    return any(row["ratio"] > row["target"] for row in ratios)


if __name__ == "__main__":
    sys.exit(main())
