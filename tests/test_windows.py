"""Windows refuses to delete, rename or replace a file that is open. These tests apply its rule."""

import errno
import io
import os
from pathlib import Path

import psutil
import pytest

import cotiles
from cotiles.localdb import process
from cotiles.localdb.server import home_of, local_server
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load

TRIANGLE = "source,target,timestamp,labels\nann,bo,1,go\nbo,cy,2,go\ncy,ann,3,go\n"


@pytest.fixture(autouse=True)
def _open_files_stay(monkeypatch):
    """A test fails even if the refusal is swallowed, since the file would be left behind."""
    refused = []

    def as_on_windows(change):
        def guarded(*paths, **options):
            held = {Path(file.path) for file in psutil.Process().open_files()}
            for path in held.intersection(Path(path).resolve() for path in paths):
                refused.append(path)
                raise PermissionError(errno.EACCES, "The file is in use", str(path))
            return change(*paths, **options)

        return guarded

    for name in ("unlink", "remove", "rename", "replace"):
        monkeypatch.setattr(os, name, as_on_windows(getattr(os, name)))
    yield
    # filelock has code of its own for each system, and is left to answer for change.lock.
    assert [path for path in refused if path.name != "change.lock"] == []


def test_a_claim_on_the_local_server_is_closed_before_it_is_deleted(monkeypatch):
    """The claims are the same with or without a server, so none is started."""
    monkeypatch.setattr(process, "ensure_started", lambda *_: process.ServerRecord(0, 0, ""))
    claims = home_of(load(LocalSettings)).path / "users"
    with local_server():
        with local_server():
            assert len(list(claims.iterdir())) == 2
        assert len(list(claims.iterdir())) == 1
    assert list(claims.iterdir()) == []


@pytest.mark.slow
def test_results_and_reports_are_closed_before_they_replace_earlier_ones(cli):
    Path("triangle.csv").write_text(TRIANGLE)
    for _ in range(2):
        assert cli("analyze", "triangle.csv", "--out", "results").code == 0
        assert cli("report", "results", "--out", "report.html").code == 0


def test_the_copy_of_a_stream_is_closed_before_it_is_deleted():
    (window,) = cotiles.detect(io.StringIO(TRIANGLE))
    assert len(window.actors) == 3
