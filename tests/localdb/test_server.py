"""A start takes seconds, so each test that makes one follows it through several hazards."""

import json
import socket
import stat
import subprocess
import sys
from pathlib import Path

import neo4j
import psutil
import pytest

from cotiles.errors import CotilesError
from cotiles.localdb import process
from cotiles.localdb.process import Extras
from cotiles.localdb.server import home_of, local_server
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from tests.server import SHORT_LIVED

USER = """
import sys
from cotiles.localdb.server import local_server
from tests.server import SHORT_LIVED
with local_server(extras=SHORT_LIVED) as address:
    print(address.uri, flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def home(cli):
    home = home_of(load(LocalSettings))
    yield home
    cli("db", "stop")


@pytest.fixture
def spawn():
    children = []

    def start(script):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        root = Path(__file__).parents[2]
        children.append(subprocess.Popen([sys.executable, "-c", script], cwd=root, **pipes))
        return children[-1]

    yield start
    for child in children:
        with child:
            child.kill()


def ask(environment, query):
    credentials = (environment["NEO4J_USERNAME"], environment["NEO4J_PASSWORD"])
    with neo4j.GraphDatabase.driver(environment["NEO4J_URI"], auth=credentials) as driver:
        return [record.value() for record in driver.execute_query(query).records]


def exported_by(script):
    shell = subprocess.run(["sh", "-c", f"{script}\nenv"], capture_output=True, text=True)
    return dict(line.split("=", 1) for line in shell.stdout.splitlines() if "NEO4J_" in line)


@pytest.mark.usefixtures("no_other_neo4j")
def test_commands_share_one_server_which_ends_with_the_last_even_if_that_is_killed(home, spawn):
    first, second = spawn(USER), spawn(USER)
    uri = first.stdout.readline().strip()
    assert second.stdout.readline().strip() == uri
    java = psutil.Process(process.running(home).pid)

    first.stdin.close()
    assert first.wait() == 0
    with local_server() as address:
        assert (address.uri, ask(address.environment, "RETURN 1")) == (uri, [1])
    assert process.running(home).pid == java.pid

    second.kill()
    assert process._has_ended(java, seconds=60)
    assert "Stopped." in home.log.read_text()


@pytest.mark.usefixtures("no_other_neo4j")
def test_db_start_holds_the_server_and_its_data_outlives_a_crash_and_a_taken_port(
    home, cli, monkeypatch
):
    with local_server(extras=SHORT_LIVED) as address:
        started = cli("db", "start")
    ask(exported_by(started.out), "CREATE (:Note {text: 'kept'})")
    assert address.password not in started.out
    assert stat.S_IMODE(home.password_file.stat().st_mode) == 0o600
    [status] = json.loads(cli("db", "status", "--format", "json").out)
    assert (status["state"], status["uri"]) == ("running", address.uri)

    port = process.running(home).port
    java = psutil.Process(status["pid"])
    java.kill()
    java.wait()
    # The port seems free at the first look, as if a rival had taken it at the last moment.
    looks = [process._free_port, lambda preferred: preferred]
    monkeypatch.setattr(process, "_free_port", lambda preferred: looks.pop()(preferred))
    with socket.create_server(("127.0.0.1", port)), local_server(extras=SHORT_LIVED) as moved:
        assert moved.uri != address.uri
        assert ask(moved.environment, "MATCH (note:Note) RETURN note.text") == ["kept"]
        assert cli("db", "stop").out == "Stopped the local Neo4j.\n"
        assert process.running(home) is None
    assert "stopped" in cli("db", "status").out


def test_a_stale_record_never_gets_another_process_signalled(home, cli, spawn):
    bystander = spawn("input()")
    home.create()
    record = {"pid": bystander.pid, "port": 1, "version": "5.26.30"}
    for text in (json.dumps(record), "{half a reco"):
        (home.path / "process.json").write_text(text)
        assert "stopped" in cli("db", "status").out
        assert cli("db", "stop") == (0, "The local Neo4j is not running.\n", "")
    assert bystander.poll() is None


def test_a_failed_start_gives_the_cause_and_leaves_no_process(home):
    before = psutil.Process().children()
    broken = local_server(extras=Extras(java_options=["-XX:+NoSuchOption"]))
    with pytest.raises(CotilesError, match=r"(?s)NoSuchOption.*console\.log"), broken:
        pass
    assert psutil.Process().children() == before


def test_data_without_its_password_file_is_refused_and_kept(home, cli):
    (home.path / "data" / "databases").mkdir(parents=True)
    outcome = cli("db", "start")
    assert outcome.code == 1
    assert f"{home.password_file} is missing" in outcome.err
    assert (home.path / "data" / "databases").exists()
