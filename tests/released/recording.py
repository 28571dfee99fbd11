"""Records what a release stores, so that tests can open it long after its code has stopped running.

    python -m tests.released.recording 6969a6a format_1

This runs the code of that commit in the present environment, on a local Neo4j of its own. Record
each format once, when it is released, and never again.
"""

import csv
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from cotiles.localdb.server import local_server
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from cotiles.stream.time import to_datetime
from tests.released.graph_copy import GraphCopy
from tests.released.rows import FLAGS, ROWS
from tests.server import connect

HERE = Path(__file__).parent
COMMANDS = [
    ["analyze", "rows.csv", "--out", "folder", *FLAGS],
    ["run", "rows.csv", *FLAGS],
    ["scan", "--write"],
    ["anomalies", "--write", "--deviations", "1"],
    ["circles", "--write"],
    ["circles", "--write", "--ego", "a16"],
    ["active", "a16", "--write", "--about", "a,b,c"],
]

_SHIPPED = ("plugin", "jobs", "cypher", "migrations")
_RUN_COMMANDS = """
import json, sys
import cotiles.cli
assert cotiles.__file__.startswith(sys.argv[1]), f"{cotiles.__file__} is not the released code"
for command in json.loads(sys.argv[2]):
    assert cotiles.cli.main(command) == 0, command
"""


def record(commit, destination):
    """Write the folder of `analyze` and the graph of every other command to the destination."""
    destination.mkdir()
    with tempfile.TemporaryDirectory() as name:
        source = Path(name)
        _unpack(commit, source)
        _write_rows(source / "rows.csv")
        with local_server(load(LocalSettings, home=source / "neo4j")) as server:
            _run_commands(source, server)
            with connect(server) as driver:
                GraphCopy.take(driver).save(destination / "graph.json.gz")
        shutil.copytree(source / "folder", destination / "folder")


def _unpack(commit, folder):
    archive = subprocess.check_output(["git", "archive", commit, *_SHIPPED], cwd=HERE.parent.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


def _write_rows(file):
    with file.open("w", newline="") as opened:
        table = csv.writer(opened)
        table.writerow(["source", "target", "timestamp", "labels"])
        for row in ROWS:
            time = to_datetime(row.time).isoformat()
            table.writerow([row.source, row.target, time, ";".join(row.labels)])


def _run_commands(source, server):
    settings = ("COTILES_", "NEO4J_")
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(settings)
    }
    environment |= server.environment
    environment["PYTHONPATH"] = f"{source / 'plugin'}{os.pathsep}{source / 'jobs'}"
    command = [sys.executable, "-c", _RUN_COMMANDS, source, json.dumps(COMMANDS)]
    subprocess.run(command, cwd=source, env=environment, check=True)


if __name__ == "__main__":
    commit, name = sys.argv[1:]
    record(commit, HERE / name)
