import os
from pathlib import Path

import pytest
import typer

from cotiles.cli.app import build_app
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.env_file import variables_from
from cotiles.settings.sources import load

AURA = """\
# Wait 60 seconds before connecting using these details
NEO4J_URI=neo4j+s://db.invalid
NEO4J_USERNAME=1a2b3c4d
NEO4J_PASSWORD=-made_up/${HOME}#x=\\n
NEO4J_DATABASE=1a2b3c4d

AURA_INSTANCEID=1a2b3c4d
AURA_INSTANCENAME=Ann's free instance
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_the_file_of_aura_is_read_as_it_comes_and_beats_the_shell(encoding, newline, monkeypatch):
    Path("aura.txt").write_text(AURA, encoding=encoding, newline=newline)
    monkeypatch.setenv("NEO4J_URI", "bolt://stale.invalid")
    before = dict(os.environ)
    with variables_from(Path("aura.txt")):
        settings = load(ConnectionSettings, database="given")
        assert "AURA_INSTANCENAME" not in os.environ
    assert (settings.uri, settings.username) == ("neo4j+s://db.invalid", "1a2b3c4d")
    assert settings.password.get_secret_value() == "-made_up/${HOME}#x=\\n"
    assert settings.database == "given"
    assert dict(os.environ) == before


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "No such file"),
        (b"", "sets no NEO4J_* or COTILES_* variable"),
        (b"NEO4J_USERNAME=ann\n\n\nNEO4J_PASSWORD: hunter22\n", "line 4: this is not NAME=value"),
        (b"NEO4J_PASSWORD='hunter22\n", "line 1"),
        (b"hunter22\n", "line 1"),
        ("NEO4J_PASSWORD=hunter22".encode("utf-16"), "Save it as UTF-8"),
        ("NEO4J_PASSWORD=hunter22".encode("utf-16-le"), "Save it as UTF-8"),
        (b"NEO4J_URL=bolt://db.invalid\nNEO4J_PASSWORD=hunter22\n", "no NEO4J_URI"),
    ],
)
def test_a_bad_file_is_refused_without_showing_its_secret(cli, content, words):
    if content is not None:
        Path("aura.txt").write_bytes(content)
    outcome = cli("status", "--env-file", "aura.txt")
    assert outcome.code == 2
    assert words in " ".join(outcome.err.split())
    assert "aura.txt" in outcome.err
    assert "hunter22" not in outcome.err


def test_every_command_that_connects_takes_the_flag():
    commands = typer.main.get_command(build_app()).commands
    flags = {
        name: {flag for parameter in command.params for flag in parameter.opts}
        for name, command in commands.items()
    }
    connecting = {name for name in flags if "--uri" in flags[name]}
    assert {"run", "serve", "job"} <= connecting
    assert {name for name in flags if "--env-file" in flags[name]} == connecting


def test_the_service_takes_its_own_settings_from_the_file(cli, monkeypatch):
    Path("service.env").write_text("export COTILES_PORT=eighty\n")
    monkeypatch.setenv("COTILES_ENV_FILE", "service.env")
    outcome = cli("serve")
    assert outcome.code == 2
    assert "COTILES_PORT: 'eighty'" in outcome.err


def test_a_command_logs_in_with_the_file(cli, neo4j_server):
    lines = [f"{name}={value}\r\n" for name, value in neo4j_server.environment.items()]
    Path("aura.txt").write_text("".join(lines), encoding="utf-8-sig")
    outcome = cli("query", "RETURN 6 * 7 AS answer", "--env-file", "aura.txt", "--format", "csv")
    assert outcome.out.split() == ["answer", "42"], outcome.err
    assert not Path(os.environ["COTILES_HOME"]).exists()
