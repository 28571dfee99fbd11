import gc
import os
import shutil
import tempfile
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import NamedTuple

import neo4j
import pytest

from benchmarks import data
from cotiles.cli import main
from cotiles.compute.deferred import use_compiled_kernels
from cotiles.localdb.process import Extras
from cotiles.localdb.server import local_server, stop
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from cotiles.store.store import open_store
from tests.released import GraphCopy, Release

ROOT = Path(__file__).parent.parent
# Most of a test's time in Neo4j goes into planning queries, so plans are kept.
KEEP_PLANS = {
    "dbms.cypher.min_replan_interval": "1h",
    "server.memory.query_cache.per_db_cache_num_entries": "4000",
}
# One test is over before Java's optimising compiler would pay for itself. The whole suite is not.
SHORT_LIVED = Extras(
    configuration=KEEP_PLANS,
    java_options=("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn512m", "-Xverify:none"),
)
LONG_LIVED = Extras(
    configuration=KEEP_PLANS,
    java_options=("-XX:+UseParallelGC", "-Xmn512m", "-Xverify:none"),
)
DOWNLOAD_VARIABLES = ("COTILES_CACHE", "COTILES_MAVEN_MIRROR", "COTILES_LOCAL_VERSION")
# A developer may name the folder of a local Neo4j that stays up between runs. Tests empty it.
KEPT_HOME = os.environ.get("COTILES_TEST_HOME")
MEMORY_DISK = Path("/dev/shm")
ROOM_FOR_NEO4J = 2 * 2**30


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _no_settings_of_the_developer(monkeypatch, tmp_path):
    """Each test runs in an empty folder, and can reach no graph but the one that it is given."""
    for name in list(os.environ):
        if name.startswith(("COTILES_", "NEO4J_")) and name not in DOWNLOAD_VARIABLES:
            monkeypatch.delenv(name)
    monkeypatch.setenv("COTILES_HOME", str(tmp_path / "cotiles home"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session", autouse=True)
def _compiled_kernels():
    """The tests are of the compiled engine, even while its cache is empty."""
    use_compiled_kernels()


@pytest.fixture(scope="session")
def shared_data():
    """The folder of public data. It may lack the sets that `make data` cannot fetch."""
    if not any(data.FOLDER.glob("*")):
        pytest.skip(data.remedy(data.FOLDER))
    return data.FOLDER


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process: `cli("analyze", path, "--out", folder)`."""

    def run(*arguments):
        capsys.readouterr()
        return Outcome(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


class SessionServer:
    """The one Neo4j that tests share. A test that starts its own stops this one first."""

    def __init__(self, home):
        self._settings = load(LocalSettings, home=home, local_page_cache="256m")
        self._running = ExitStack()
        self._address = None

    def address(self):
        if self._address is None:
            self._address = self._running.enter_context(local_server(self._settings, LONG_LIVED))
        return self._address

    def stop(self):
        self._address = None
        self._running.close()

    def make_way(self):
        """Stop the server even if a developer keeps it up between runs."""
        self.stop()
        stop(self._settings)


@pytest.fixture(scope="session")
def _session_server():
    """Its files are in memory where there is room, so that no commit waits for a disk."""
    has_room = MEMORY_DISK.is_dir() and shutil.disk_usage(MEMORY_DISK).free > ROOM_FOR_NEO4J
    with tempfile.TemporaryDirectory(prefix="neo4j", dir=MEMORY_DISK if has_room else None) as home:
        server = SessionServer(KEPT_HOME or home)
        yield server
        server.stop()


@pytest.fixture(scope="session")
def neo4j_server(_session_server):
    """The address of a real Neo4j."""
    return _session_server.address()


@pytest.fixture
def no_other_neo4j(_session_server):
    """For a test that starts a Neo4j itself. Such tests run last, after the shared one stops."""
    _session_server.make_way()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "_session_server" in item.fixturenames:
            item.add_marker("neo4j")
            item.add_marker(pytest.mark.xdist_group("neo4j"))  # One worker, so one Neo4j at a time.
    items.sort(key=_disturbance)


def pytest_collection_finish():
    """What has been imported stays, so the garbage collector need not look through it again."""
    gc.freeze()


def pytest_runtest_setup(item):
    """The tests of Neo4j decide how long a run takes, so the other worker gives way to them."""
    if hasattr(item.config, "workerinput") and not item.get_closest_marker("neo4j"):
        _lower_priority()


@cache
def _lower_priority():
    if hasattr(os, "nice"):
        os.nice(5)


def _disturbance(item):
    """Tests that drop the schema, and so every plan, run late, and those that stop Neo4j last."""
    return ("no_other_neo4j" in item.fixturenames, "bare_database" in item.fixturenames)


@pytest.fixture
def database(neo4j_server, monkeypatch):
    """A driver on a graph with no nodes, which the environment names too.

    Indexes and constraints stay, since each change to them makes Neo4j plan every query anew.
    """
    for name, value in neo4j_server.environment.items():
        monkeypatch.setenv(name, value)
    credentials = (neo4j_server.username, neo4j_server.password)
    with neo4j.GraphDatabase.driver(neo4j_server.uri, auth=credentials) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        yield driver


@pytest.fixture
def store(database):
    with open_store(driver=database) as opened:
        yield opened


@pytest.fixture
def bare_database(database):
    """For a test that reads or changes the schema: it finds none, and leaves none."""
    _drop_schema(database)
    yield database
    _drop_schema(database)


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The released cotiles: `release.run(neo4j_server, ["status"])` runs its commands."""
    return Release.unpack(ROOT, tmp_path_factory.mktemp("release"))


@pytest.fixture(scope="session")
def _released_copy(release, neo4j_server):
    credentials = (neo4j_server.username, neo4j_server.password)
    with neo4j.GraphDatabase.driver(neo4j_server.uri, auth=credentials) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        _drop_schema(driver)
        release.make_graph(neo4j_server)
        return GraphCopy.take(driver)


@pytest.fixture
def released_graph(_released_copy, bare_database):
    """A driver on a graph in format 1, as `Release.make_graph` left it, schema and all."""
    _released_copy.restore(bare_database)
    return bare_database


def _drop_schema(driver):
    listings = {"CONSTRAINT": "SHOW CONSTRAINTS", "INDEX": "SHOW INDEXES WHERE type <> 'LOOKUP'"}
    for kind, listing in listings.items():
        for record in driver.execute_query(listing).records:
            name = record["name"].replace("`", "``")
            driver.execute_query(f"DROP {kind} `{name}`")
