import json
from dataclasses import dataclass
from functools import cached_property

import neo4j
import pandas as pd
import pytest

import cotiles
from cotiles.store.store import open_store
from cotiles.stream.time import to_datetime
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from tests.indexes import STAFF
from tests.server import connect

PLAN = Plan(actors=120, group_sizes=(14, 24), merges=1, splits=1, outliers=0.02, drift=0.05, seed=1)


@dataclass
class Forum:
    """A stream, and what the engine makes of it with no database: what the graph must answer."""

    rows: pd.DataFrame
    driver: neo4j.Driver
    odd_id = 'x\'}) DETACH DELETE actor // "$limit" [red]\\ \x1b[2J'

    @cached_property
    def windows(self):
        return list(cotiles.detect(self.rows))

    @property
    def now(self):
        return self.windows[-1]

    @cached_property
    def actors(self):
        return records(self.now.actors)

    @cached_property
    def communities(self):
        return records(self.now.communities)

    @property
    def live(self):
        return self.rows[self.rows.timestamp > self.rows.timestamp.max() - pd.Timedelta(days=60)]

    def ranked(self, by="misfitScore"):
        return sorted(self.actors, key=lambda actor: (-actor[by], str(actor["id"])))

    def interactions_of(self, actor, rows):
        """Time, direction, contact and labels, the latest first."""
        found = [
            (time, "to", target, labels) if source == actor else (time, "from", source, labels)
            for source, target, time, labels in rows.itertuples(index=False)
            if actor in (source, target)
        ]
        return sorted(found, key=lambda row: row[0], reverse=True)


def records(frame):
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _rows():
    planted = generate(PLAN).interactions
    rows = [(row.source, row.target, to_datetime(row.time), row.labels) for row in planted]
    first, last = rows[0][2], rows[-1][2]
    rows += [
        ("gone", "actor1", first, ["hello"]),
        ("7", "actor2", last, ["hello"]),
        ("007", Forum.odd_id, last, ["=1+1"]),
    ]
    return pd.DataFrame(rows, columns=["source", "target", "timestamp", "labels"])


@pytest.fixture(scope="session")
def _forum(neo4j_server):
    with connect(neo4j_server) as driver:
        yield Forum(_rows(), driver)


@pytest.fixture
def forum(_forum, neo4j_server, monkeypatch):
    """The processed stream, for tests that only read. It is made again if a test has emptied it."""
    for name, value in neo4j_server.environment.items():
        monkeypatch.setenv(name, value)
    if not _forum.driver.execute_query("MATCH (forum:Forum) RETURN forum").records:
        _forum.driver.execute_query("MATCH (node) DETACH DELETE node")
        _process(_forum.rows)
        _forum.driver.execute_query("CREATE (:Forum)")
    return _forum


@pytest.fixture
def store(forum):
    with open_store() as opened:
        yield opened


@pytest.fixture
def mapped_store(forum):
    """The same stream beside the first, under other names throughout."""
    if not forum.driver.execute_query("MATCH (w:m_Window) RETURN w LIMIT 1").records:
        _process(forum.rows, **STAFF)
    with cotiles.connect(prefix=STAFF["prefix"]) as graph:
        yield graph._store


@pytest.fixture
def cli_json(cli):
    def run(*arguments):
        outcome = cli(*arguments, "--format", "json")
        assert outcome.code == 0, outcome.err
        return json.loads(outcome.out)

    return run


def _process(rows, **settings):
    with cotiles.connect(**settings) as graph:
        graph.write(rows)
        graph.process()
