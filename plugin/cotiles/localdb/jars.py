"""Fetches pinned jars from a Maven repository into the cache."""

import hashlib
import shutil
import ssl
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from functools import cache
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.request import urlopen

from filelock import FileLock

from cotiles.display.progress import progress
from cotiles.errors import CotilesError

_PAUSES = (0.5, 2.0)
_TIMEOUT = 30
_CONNECTIONS = 6


class Jar(NamedTuple):
    sha256: str
    size: int
    path: str
    """Within a Maven repository."""


def read_pins(pins: Path) -> list[Jar]:
    rows = (line.split() for line in pins.read_text().splitlines() if not line.startswith("#"))
    return [Jar(sha256, int(size), path) for sha256, size, path in rows]


def server_jars(version: str) -> list[Jar]:
    return read_pins(Path(__file__).with_name("pins") / f"neo4j-{version}.txt")


def fetch(jars: Sequence[Jar], repository: Path, mirror: str) -> None:
    """Download those that are missing or damaged. An interruption keeps the finished ones."""
    missing = [jar for jar in jars if not _is_intact(repository / jar.path, jar)]
    if not missing:
        return
    repository.mkdir(parents=True, exist_ok=True)
    total = sum(jar.size for jar in missing)
    with (
        progress(f"Downloading Neo4j, once ({total / 1e6:.0f} MB)", total) as report,
        FileLock(repository / "download.lock"),
    ):
        pool = ThreadPoolExecutor(_CONNECTIONS)
        try:
            downloads = [pool.submit(_download, jar, repository, mirror) for jar in missing]
            done = 0
            for download in as_completed(downloads):
                done += download.result()
                report(done)
        finally:
            pool.shutdown(cancel_futures=True)


def _is_intact(path: Path, jar: Jar) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest() == jar.sha256


def _download(jar: Jar, repository: Path, mirror: str) -> int:
    """Returns the jar's size. Another command may have fetched it while this one waited."""
    target, url = repository / jar.path, f"{mirror}/{jar.path}"
    pauses = list(_PAUSES)
    while not _is_intact(target, jar):
        try:
            _copy_checked(url, target, jar)
        except (OSError, HTTPException) as error:
            refused = isinstance(error, HTTPError) and error.code in (401, 403, 404)
            if refused or not pauses:
                raise CotilesError(
                    f"Could not download {url}: {getattr(error, 'reason', error)}. Run the "
                    "command again to carry on, name another Maven repository in "
                    "COTILES_MAVEN_MIRROR, or set NEO4J_URI to use a Neo4j of your own."
                ) from error
            time.sleep(pauses.pop(0))
    return jar.size


def _copy_checked(url: str, target: Path, jar: Jar) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(".part")
    try:
        response = urlopen(url, timeout=_TIMEOUT, context=_tls())
        with response, partial.open("wb") as content:
            shutil.copyfileobj(response, content)
        if partial.stat().st_size < jar.size:
            raise OSError("the download broke off")
        if not _is_intact(partial, jar):
            raise OSError("its SHA-256 is not the pinned one")
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


@cache
def _tls() -> ssl.SSLContext:
    """Shared, because loading the trusted certificates costs more than fetching most jars."""
    return ssl.create_default_context()
