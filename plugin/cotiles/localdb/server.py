"""Shares one local Neo4j among commands. It runs while one uses it, or `db start` holds it."""

import subprocess
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from cotiles.localdb import process
from cotiles.localdb.home import HOST, USERNAME, Home
from cotiles.localdb.process import Extras, ServerRecord
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load

# Waits for the end of its input, which comes however its parent ends. A parent that has tidied
# up after itself has removed its claim by then.
_WATCHER = """
import os, sys
sys.stdin.read()
if os.path.exists(sys.argv[1]):
    from cotiles.localdb.server import release
    release(sys.argv[1])
"""


@dataclass(frozen=True)
class Address:
    uri: str
    username: str
    password: str = field(repr=False)

    @property
    def environment(self) -> dict[str, str]:
        return {
            "NEO4J_URI": self.uri,
            "NEO4J_USERNAME": self.username,
            "NEO4J_PASSWORD": self.password,
        }


@contextmanager
def local_server(
    settings: LocalSettings | None = None, extras: Extras | None = None
) -> Iterator[Address]:
    """Use the server, starting it if need be. Its last user stops it, even one that is killed."""
    settings = settings or load(LocalSettings)
    home = home_of(settings)
    home.create()
    claim = home.path / "users" / f"{uuid.uuid4().hex}.lock"
    in_use = FileLock(claim, thread_local=False)
    with _watched(claim):
        try:
            with _lock(home):
                in_use.acquire()
                if not process.running(home):
                    _hold(home).unlink(missing_ok=True)
                address = _reach(home, settings, extras)
            yield address
        finally:
            release(claim, in_use)


def start(settings: LocalSettings, extras: Extras | None = None) -> Address:
    """Start the server, or take over a running one, and keep it up until `stop`."""
    with local_server(settings, extras) as address:
        _hold(home_of(settings)).touch()
    return address


def stop(settings: LocalSettings) -> bool:
    """Stop the server, whoever uses it. Returns whether it was running."""
    home = home_of(settings)
    if not home.path.is_dir():
        return False
    with _lock(home):
        _hold(home).unlink(missing_ok=True)
        return process.stop(home)


def release(claim: Path | str, in_use: FileLock | None = None) -> None:
    """Give up a claim, and stop the server unless someone else wants it.

    Args:
        claim: The file that stands for one user of the server.
        in_use: The lock on that file, if this process holds it.
    """
    claim = Path(claim)
    home = Home(claim.parent.parent)
    with _lock(home):
        others = [other for other in claim.parent.glob("*.lock") if other != claim]
        if not _hold(home).exists() and not any(map(_is_claimed, others)):
            process.stop(home)
        if in_use is not None:
            in_use.release()  # Windows cannot delete a file that is open.
        claim.unlink(missing_ok=True)


def home_of(settings: LocalSettings) -> Home:
    return Home(settings.home / "neo4j")


def uri_of(record: ServerRecord) -> str:
    return f"bolt://{HOST}:{record.port}"


def _reach(home: Home, settings: LocalSettings, extras: Extras | None) -> Address:
    password = home.password()
    record = process.ensure_started(home, settings, extras or Extras())
    return Address(uri_of(record), USERNAME, password)


def _lock(home: Home) -> FileLock:
    return FileLock(home.path / "change.lock")


def _hold(home: Home) -> Path:
    return home.path / "held"


def _is_claimed(claim: Path) -> bool:
    """The system frees the lock of a process that dies, so no claim outlives its owner."""
    try:
        with FileLock(claim, blocking=False):
            pass
    except Timeout:
        return True
    claim.unlink(missing_ok=True)
    return False


@contextmanager
def _watched(claim: Path) -> Iterator[None]:
    watcher = subprocess.Popen(
        [sys.executable, "-P", "-c", _WATCHER, str(claim)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        **process.detached(),
    )
    try:
        yield
    finally:
        # If the tidying was itself interrupted, the watcher stays to finish it.
        if not claim.exists():
            watcher.kill()
            watcher.communicate()
