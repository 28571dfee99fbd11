"""How long `cotiles run` takes under each kind of mapping, beside the same graph with one label."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

import neo4j

from benchmarks.scratch_server import scratch_server
from benchmarks.service import application
from cotiles.display.terminal import print_table
from cotiles.localdb.server import Address
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TARGET_RATIO = 1.5
TWO_PROPERTIES = "--actor-labels User,Shop --id-property name,code"
# The label and id property of every second actor, and the flags that map the graph.
MAPPINGS = {
    "one label": ("User", "name", "--actor-labels User --id-property name"),
    "two labels, two id properties": ("Shop", "code", TWO_PROPERTIES),
    "the same, with qualify_ids": ("Shop", "code", f"{TWO_PROPERTIES} --qualify-ids"),
}
_CREATE = """
CALL () {{
  UNWIND range(0, $actors - 1) AS number
  CALL (number) {{
    WITH * WHERE number % 2 = 0 CREATE (node:User {{name: number}}) RETURN node
    UNION
    WITH * WHERE number % 2 = 1 CREATE (node:{label} {{{key}: number}}) RETURN node
  }}
  RETURN collect(node) AS nodes
}}
UNWIND $rows AS row
WITH row, nodes[row[0]] AS source, nodes[row[1]] AS target
CREATE (source)-[:INTERACTED {{timestamp: datetime({{epochMillis: row[2]}}), labels: row[3]}}]
       ->(target)
"""


def interactions(actors: int) -> list[list[Any]]:
    """Rows whose ends are numbers below `actors`."""
    numbers: dict[object, int] = {}
    rows = []
    for row in generate(Plan(actors=actors, windows=2)).interactions:
        ends = [numbers.setdefault(actor, len(numbers)) for actor in (row.source, row.target)]
        rows.append([*ends, row.time // 1000, list(row.labels)])
    return rows


def seconds_of_command(address: Address, arguments: str) -> float:
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("COTILES", "NEO4J"))}
    with tempfile.TemporaryDirectory() as folder:
        began = time.monotonic()
        subprocess.run(
            [sys.executable, "-m", "cotiles", *arguments.split()],
            env=inherited | address.environment,
            cwd=folder,
            stdout=subprocess.DEVNULL,
            check=True,
        )
        return time.monotonic() - began


def empty(session: neo4j.Session) -> None:
    """Drop the indexes too, since a first run meets them before Neo4j has sampled them."""
    session.run("MATCH (node) CALL (node) { DETACH DELETE node } IN TRANSACTIONS").consume()
    owned = "SHOW INDEXES YIELD name, labelsOrTypes WHERE labelsOrTypes IN [['User'], ['Shop']]"
    for name in session.run(owned).value("name"):
        session.run(f"DROP INDEX `{name}`").consume()


def measure(address: Address, actors: int) -> list[dict[str, Any]]:
    """Time a first run under each mapping, after one that warms the server."""
    rows, seconds = interactions(actors), {}
    with application.connect(address) as driver, driver.session() as session:
        for name in ["one label", *MAPPINGS]:
            label, key, flags = MAPPINGS[name]
            empty(session)
            session.run(_CREATE.format(label=label, key=key), actors=actors, rows=rows).consume()
            seconds[name] = seconds_of_command(address, f"run {flags}")
        empty(session)
    return [
        {"mapping": name, "rows": len(rows), "s": taken, "ratio": taken / seconds["one label"]}
        for name, taken in seconds.items()
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--actors", type=int, default=18_300)
    options = parser.parse_args()
    with scratch_server() as address:
        results = measure(address, options.actors)
    print_table(results)
    return int(any(result["ratio"] > TARGET_RATIO for result in results))


if __name__ == "__main__":
    sys.exit(main())
