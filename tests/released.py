"""Graphs and folders made by the released cotiles, for tests of what a later one makes of them."""

import csv
import io
import json
import os
import subprocess
import sys
import tarfile
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import pytest

from cotiles.store.schema import quote
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime
from tests.store.graphs import day, stream

COMMIT = "6969a6a"
FLAGS = ("--ttl", "4d", "--window", "2d")
"""The settings of the released graph, which are those that `tests.store.graphs` assumes."""


def _parting_group():
    """Eight actors who all talk on the first day, and then only within each half."""
    talks = [(0, "pqrswxyz")]
    talks += [(number, half) for number in range(3, 16, 3) for half in ("pqrs", "wxyz")]
    return [
        Interaction(source, target, day(number), [group])
        for number, group in talks
        for source, target in combinations(group, 2)
    ]


_STREAM = sorted(stream(seed=2, days=16, rows=320) + _parting_group(), key=lambda row: row.time)
ROWS = [row for row in _STREAM if row.time < day(11)]
"""The interactions that the release loads. They make communities merge, split and end."""
LATER_ROWS = _STREAM[len(ROWS) :]
"""The rest of the same stream, with which a test can carry the graph on."""

_SHIPPED = ("plugin", "jobs", "cypher", "migrations")
_RUN_COMMANDS = """
import json, sys
import cotiles.cli
assert cotiles.__file__.startswith(sys.argv[1]), f"{cotiles.__file__} is not the released code"
for command in json.loads(sys.argv[2]):
    assert cotiles.cli.main(command) == 0, command
"""


@dataclass(frozen=True)
class Release:
    """The source of the released commit, unpacked in a folder."""

    folder: Path

    @classmethod
    def unpack(cls, repository, folder):
        """Take the commit out of the clone, or skip the test if the clone does not have it."""
        command = ["git", "-C", repository, "archive", COMMIT, *_SHIPPED]
        try:
            archive = subprocess.run(command, capture_output=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            pytest.skip(f"the released commit {COMMIT} is not in this clone")
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        return cls(folder)

    def run(self, *commands, server=None):
        """Run commands, each a list of arguments, in one process of the released code."""
        settings = ("COTILES_", "NEO4J_")
        environment = {
            name: value for name, value in os.environ.items() if not name.startswith(settings)
        }
        environment |= server.environment if server else {}
        environment["PYTHONPATH"] = f"{self.folder / 'plugin'}{os.pathsep}{self.folder / 'jobs'}"
        arguments = json.dumps([list(map(str, command)) for command in commands])
        done = subprocess.run(
            [sys.executable, "-c", _RUN_COMMANDS, self.folder, arguments],
            cwd=self.folder,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr

    def write_rows(self):
        """Return a file of `ROWS`."""
        file = self.folder / "rows.csv"
        with file.open("w", newline="") as opened:
            table = csv.writer(opened)
            table.writerow(["source", "target", "timestamp", "labels"])
            for row in ROWS:
                time = to_datetime(row.time).isoformat()
                table.writerow([row.source, row.target, time, ";".join(row.labels)])
        return file

    def make_graph(self, server):
        """Load `ROWS`, process them, and write the results of every other method."""
        self.run(
            ["run", self.write_rows(), *FLAGS],
            ["scan", "--write"],
            ["anomalies", "--write", "--deviations", 1],
            ["circles", "--write"],
            ["circles", "--write", "--ego", "a16"],
            ["active", "a16", "--write", "--about", "a,b,c"],
            server=server,
        )


@dataclass(frozen=True)
class GraphCopy:
    """All that a database holds, which is quicker to put back than to make again."""

    nodes: list
    relationships: list
    definitions: list

    @classmethod
    def take(cls, driver):
        """Read the nodes, the relationships, and the statements that create the schema."""
        nodes = "MATCH (n) RETURN elementId(n), labels(n), properties(n)"
        links = "MATCH (a)-[r]->(b) RETURN elementId(a), elementId(b), type(r), properties(r)"
        constraints = "SHOW CONSTRAINTS YIELD createStatement"
        indexes = """SHOW INDEXES YIELD type, owningConstraint, createStatement
            WHERE type <> 'LOOKUP' AND owningConstraint IS NULL RETURN createStatement"""

        def read(query):
            return driver.execute_query(query).records

        definitions = [statement for [statement] in read(constraints) + read(indexes)]
        return cls(read(nodes), read(links), definitions)

    def restore(self, driver):
        """Put the copy into a database that has no data and no schema."""
        nodes_by_labels, links_by_type, new_ids = defaultdict(list), defaultdict(list), {}
        for old_id, labels, properties in self.nodes:
            nodes_by_labels[":".join(map(quote, labels))].append([old_id, properties])
        for labels, rows in nodes_by_labels.items():
            query = f"""UNWIND $rows AS row CREATE (n:{labels}) SET n = row[1]
                RETURN row[0], elementId(n)"""
            new_ids.update(map(tuple, driver.execute_query(query, rows=rows).records))
        for source, target, name, properties in self.relationships:
            links_by_type[name].append([new_ids[source], new_ids[target], properties])
        for name, rows in links_by_type.items():
            query = f"""UNWIND $rows AS row
                MATCH (a) WHERE elementId(a) = row[0] MATCH (b) WHERE elementId(b) = row[1]
                CREATE (a)-[r:{quote(name)}]->(b) SET r = row[2]"""
            driver.execute_query(query, rows=rows)
        for statement in self.definitions:
            driver.execute_query(statement)
        driver.execute_query("CALL db.awaitIndexes()")
