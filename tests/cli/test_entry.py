import errno
import logging
import os
import signal
import subprocess
import sys
from datetime import timedelta
from importlib.metadata import version

import pytest
import typer
from pydantic import BaseModel, SecretStr

from cotiles.cli import entry
from cotiles.cli.app import build_app
from cotiles.cli.flags import with_flags
from cotiles.errors import CotilesError, InputError
from cotiles.settings.model import ModelSettings


class Extra(BaseModel):
    """Extra"""

    teams: tuple[str, ...] = ("all",)
    loud: bool = True
    phrase: SecretStr | None = None


@pytest.fixture
def run_as_command(cli, monkeypatch):
    def run(command, *arguments):
        app = build_app()
        app.command("try")(with_flags(command))
        monkeypatch.setattr(entry, "build_app", lambda wanted: app)
        return cli("try", *arguments)

    return run


def test_help_lists_the_commands_without_importing_anything_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "cotiles", "--help"]
    ran = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "numpy", "numba", "scipy", "neo4j", "fastapi", "apscheduler"}
    assert "Upkeep" in ran.stdout


@pytest.mark.parametrize("name", [command.name for command in build_app().registered_commands])
def test_every_command_has_help(cli, name):
    outcome = cli(name, "--help")
    assert outcome.code == 0
    assert f"cotiles {name}" in outcome.out


def test_version_is_that_of_the_distribution(cli):
    assert cli("--version") == (0, f"cotiles {version('neo4j-cotiles')}\n", "")


def test_flags_fill_their_groups_and_beat_variables(run_as_command, monkeypatch):
    monkeypatch.setenv("COTILES_TTL", "1d")
    monkeypatch.setenv("COTILES_ALPHA", "0.25")
    received = []

    def command(model: ModelSettings, extra: Extra):
        received.extend([model, extra])

    run_as_command(command, "--ttl", "2d", "--teams", "a", "--teams", "b,c", "--no-loud")
    model, extra = received
    assert model.model_dump(exclude_unset=True) == {"ttl": timedelta(days=2), "alpha": 0.25}
    assert extra == Extra(teams=("a", "b", "c"), loud=False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--ttl", "60"], "--ttl: '60' is not a duration"), (["--phrase", "x"], "No such option")],
)
def test_a_wrong_flag_is_bad_usage(run_as_command, arguments, message):
    def command(model: ModelSettings, extra: Extra):
        print("ran")

    outcome = run_as_command(command, *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (InputError("row [/3]\x1b[2J"), 2, "Error: row [/3]\\u001b[2J\n"),
        (CotilesError("No server."), 1, "Error: No server.\n"),
        (FileNotFoundError(errno.ENOENT, "No such file", "a.csv"), 2, "a.csv: No such file."),
        (OSError(errno.ENOSPC, "No space left"), 1, "Error: No space left.\n"),
        (KeyError("x"), 1, "COTILES_LOG_LEVEL=debug"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_failure_gives_a_message_and_its_exit_code(run_as_command, error, code, message):
    def command():
        raise error

    outcome = run_as_command(command)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err
    assert "Traceback" not in outcome.err


def test_the_debug_level_shows_the_traceback(run_as_command, monkeypatch):
    monkeypatch.setenv("COTILES_LOG_LEVEL", "debug")
    assert "Traceback" in run_as_command(lambda: 1 / 0).err


def test_a_warning_of_the_library_goes_to_stderr(run_as_command):
    outcome = run_as_command(lambda: logging.getLogger("cotiles.readers").warning("3 rows"))
    assert outcome == (0, "", "Warning: 3 rows\n")


def test_sigterm_lets_a_command_tidy_up(run_as_command):
    def command():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            print("tidied")

    assert run_as_command(command) == (143, "tidied\n", "")


@pytest.mark.slow
def test_a_pipe_gets_utf8_whatever_the_locale(tmp_path):
    (tmp_path / "in.csv").write_text("source,target,time\nJosé,李,2024-01-01\n", "utf-8")
    command = [sys.executable, "-m", "cotiles", "load", "in.csv", "--dry-run"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True, check=True
    )
    assert "李" in done.stdout.decode()


def test_only_the_command_that_was_typed_is_built_and_any_other_word_gets_them_all():
    def names(wanted):
        return set(typer.main.get_command(build_app(wanted)).commands)

    assert [names(word) for word in ("run", "db", "serve")] == [{"run"}, {"db"}, {"serve"}]
    assert names("rnu") == names("--help") == names(None) > {"run", "db", "serve"}
