"""Starts, finds and stops the Java process. Callers hold the home's lock to change anything."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from cotiles.display.progress import progress
from cotiles.errors import CotilesError
from cotiles.localdb.home import HOST, Home, write_private
from cotiles.localdb.jars import Jar, fetch, server_jars
from cotiles.localdb.java import find_java
from cotiles.settings.localdb import LocalSettings

_MAIN_CLASS = {
    "5.26.30": "org.neo4j.server.CommunityEntryPoint",
    "2026.08.1": "org.neo4j.server.Neo4jCommunity",
}
_OPENED_PACKAGES = ("java.nio", "java.io", "sun.nio.ch")
_START_SECONDS = 600
"""Generous, because a start after a crash replays the transaction log."""
_STOP_SECONDS = 120
_PORTS_TO_TRY = 3
_POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Extras:
    """What benchmarks and tests add to the server."""

    jars: Sequence[Jar] = ()
    configuration: Mapping[str, str] = field(default_factory=dict)
    java_options: Sequence[str] = ()


class ServerRecord(NamedTuple):
    """Of the last start. The process may be long gone, and its id another's."""

    pid: int
    port: int
    version: str


class _PortTakenError(CotilesError):
    pass


def running(home: Home) -> ServerRecord | None:
    record = _read_record(home)
    return record if record and _process_of(record, home) else None


def ensure_started(home: Home, settings: LocalSettings, extras: Extras) -> ServerRecord:
    """Return once the server accepts connections."""
    if record := running(home):
        _await_start(home, lambda: running(home) is not None)
        return record
    program = find_java(settings.local_version)
    jars = [*server_jars(settings.local_version), *extras.jars]
    fetch(jars, settings.cache / "maven", settings.maven_mirror)
    with progress("Starting the local Neo4j"):
        # Another program can take a port between our look at it and Java's binding it.
        for _ in range(_PORTS_TO_TRY - 1):
            with suppress(_PortTakenError):
                return _launch(program, home, settings, jars, extras)
        return _launch(program, home, settings, jars, extras)


def stop(home: Home) -> bool:
    """Return whether there was a server to stop."""
    record = _read_record(home)
    process = record and _process_of(record, home)
    if not process:
        return False
    with progress("Stopping the local Neo4j"), suppress(psutil.NoSuchProcess):
        process.terminate()
        if not _has_ended(process, _STOP_SECONDS):
            process.kill()
            _has_ended(process, _STOP_SECONDS)
    return True


def detached() -> dict[str, Any]:
    """Return the arguments of `Popen` that keep a child from this terminal's Ctrl-C or closing."""
    if sys.platform == "win32":  # Windows ignores start_new_session.
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    return {"start_new_session": True}


def _launch(
    program: Path, home: Home, settings: LocalSettings, jars: Sequence[Jar], extras: Extras
) -> ServerRecord:
    last = _read_record(home)
    port = _free_port(last.port if last else 0)
    home.configure(settings, port, extras.configuration)
    command = [
        str(program),
        f"-Xmx{settings.local_heap}",
        "-XX:+ExitOnOutOfMemoryError",
        *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED_PACKAGES),
        *extras.java_options,
        f"--class-path={os.pathsep.join(jar.path for jar in jars)}",
        _MAIN_CLASS[settings.local_version],
        _signature(home),
        f"--config-dir={home.path / 'conf'}",
        "--console-mode",
    ]
    with home.log.open("wb") as log:
        # Ctrl-C on one command must not take the server from the others.
        java = subprocess.Popen(
            command,
            cwd=settings.cache / "maven",
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            **detached(),
        )
    record = ServerRecord(java.pid, port, settings.local_version)
    write_private(home.path / "process.json", json.dumps(record._asdict()))
    _await_start(home, lambda: java.poll() is None)
    return record


def _await_start(home: Home, is_running: Callable[[], bool]) -> None:
    """Reads the server's own log: whatever answers on the port might be another program."""
    deadline = time.monotonic() + _START_SECONDS
    while True:
        is_alive = is_running()
        log = home.log.read_text(encoding="utf-8", errors="replace")
        if is_alive and " Started." in log:
            return
        if not is_alive or time.monotonic() > deadline:
            kind = _PortTakenError if "already in use" in log else CotilesError
            raise kind(
                f"The local Neo4j did not start: {_cause(log)}\nIts log is {home.log}. "
                "To use a Neo4j of your own, set NEO4J_URI."
            )
        time.sleep(_POLL_SECONDS)


def _cause(log: str) -> str:
    lines = [line for line in log.splitlines() if line.strip() and not line[0].isspace()]
    causes = [line.removeprefix("Caused by: ") for line in lines if line.startswith("Caused by")]
    return causes[-1] if causes else " ".join(lines[-4:]) or "it said nothing."


def _read_record(home: Home) -> ServerRecord | None:
    try:
        stored = json.loads((home.path / "process.json").read_text())
        return ServerRecord(int(stored["pid"]), int(stored["port"]), str(stored["version"]))
    except (FileNotFoundError, ValueError, TypeError, KeyError):
        return None


def _signature(home: Home) -> str:
    return f"--home-dir={home.path}"


def _process_of(record: ServerRecord, home: Home) -> psutil.Process | None:
    """The recorded process, only if its command line shows it to be this home's server."""
    try:
        process = psutil.Process(record.pid)
        return process if _signature(home) in process.cmdline() else None
    except (psutil.Error, ValueError):
        return None


def _has_ended(process: psutil.Process, seconds: float) -> bool:
    """A server that another command started stays a zombie until that command collects it."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(psutil.TimeoutExpired):
            process.wait(_POLL_SECONDS)
            return True
        if process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1:
            return True
    return False


def _free_port(preferred: int) -> int:
    """The last one if it is free, so that a saved connection keeps working."""
    try:
        listener = socket.create_server((HOST, preferred))
    except (OSError, OverflowError):
        listener = socket.create_server((HOST, 0))
    with listener:
        return listener.getsockname()[1]
