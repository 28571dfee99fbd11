import gc
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

from benchmarks import data
from cotiles.cli import main
from cotiles.compute.deferred import use_compiled_kernels
from cotiles.store.store import open_store
from tests.indexes import drop_schema, index_ids, make_indexes
from tests.released.graph_copy import GraphCopy
from tests.server import SessionServer, connect

ROOT = Path(__file__).parent.parent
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


@pytest.fixture(scope="session")
def _session_server():
    """Its files are in memory where there is room, so that no commit waits for a disk."""
    has_room = MEMORY_DISK.is_dir() and shutil.disk_usage(MEMORY_DISK).free > ROOM_FOR_NEO4J
    with tempfile.TemporaryDirectory(prefix="neo4j", dir=MEMORY_DISK if has_room else None) as home:
        server = SessionServer(KEPT_HOME or home)
        yield server
        server.stop()


@pytest.fixture(scope="session")
def neo4j_server(_session_server, request):
    """The address of a real Neo4j, which has the indexes of every test's model."""
    address = _session_server.address()
    with connect(address) as driver:
        make_indexes(driver, request.session.items)
    return address


@pytest.fixture
def killable_home(_session_server, neo4j_server):
    """The folder of the shared Neo4j, emptied for its last test, which may kill and restart it."""
    with connect(neo4j_server) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        drop_schema(driver)
    return _session_server.home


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
        os.nice(10)


def _disturbance(item):
    """Tests that drop the schema, and so every plan, run late, and those that stop Neo4j last."""
    worst_first = ("no_other_neo4j", "killable_home", "bare_database")
    return [fixture in item.fixturenames for fixture in worst_first]


@pytest.fixture
def database(neo4j_server, monkeypatch, request):
    """A driver on a graph with no nodes, which the environment names too.

    Indexes and constraints stay, since each change to them makes Neo4j plan every query anew.
    """
    for name, value in neo4j_server.environment.items():
        monkeypatch.setenv(name, value)
    with connect(neo4j_server) as driver:
        driver.execute_query("MATCH (node) DETACH DELETE node")
        before = index_ids(driver)
        yield driver
        if "bare_database" not in request.fixturenames:
            assert index_ids(driver) == before, "Use `bare_database`, or see tests/indexes.py."


@pytest.fixture
def store(database):
    with open_store(driver=database) as opened:
        yield opened


@pytest.fixture
def bare_database(database):
    """For a test that reads or changes the schema: it finds none, and leaves none."""
    drop_schema(database)
    yield database
    drop_schema(database)


@pytest.fixture
def released_graph(bare_database):
    """A driver on a graph in format 1, schema and all, as `released/recording.py` made it."""
    GraphCopy.load(ROOT / "tests/released/format_1/graph.json.gz").restore(bare_database)
    return bare_database
