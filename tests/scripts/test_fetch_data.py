"""`make data` against a server on this machine, which holds a copy of the files as GitHub does."""

import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import py7zr
import pytest

from scripts.fetch_data import SETS, main

FETCHED = [name for name in SETS if "files" in SETS[name]]
FOOTBALL = Path("data/scan-graphs/football.gml")


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    """Runs the script on the named sets, from the folder `mirror` into the folder `data`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = partial(QuietFiles, directory=tmp_path / "mirror")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"http://127.0.0.1:{server.server_port}"
        yield lambda *names: main(["--folder", "data", "--mirror", url, "--only", *names])
        server.shutdown()


def publish(shared_data, *names):
    for name in names:
        for file_name, file in SETS[name]["files"].items():
            original, copy = shared_data / name / file_name, Path("mirror", file["source"])
            copy.parent.mkdir(parents=True, exist_ok=True)
            if copy.suffix == ".7z":
                stored = [{"id": py7zr.FILTER_COPY}]
                with py7zr.SevenZipFile(copy, "a" if copy.exists() else "w", filters=stored) as box:
                    box.write(original.resolve(), file_name)
            else:
                shutil.copyfile(original, copy)


def test_every_file_arrives_as_it_is_and_is_not_fetched_twice(fetch, shared_data):
    publish(shared_data, *FETCHED)
    assert fetch(*SETS) == 0
    assert sorted(path.name for path in Path("data").iterdir()) == sorted(FETCHED)
    for path in Path("data").glob("*/*"):
        assert path.read_bytes() == (shared_data / path.relative_to("data")).read_bytes()
    shutil.rmtree("mirror")
    assert fetch(*SETS) == 0


def test_a_download_that_differs_is_not_kept_and_the_others_are(fetch, shared_data, capsys):
    publish(shared_data, "scan-graphs")
    next(Path("mirror").rglob("football.gml")).write_text("graph []")
    assert fetch("scan-graphs") == 1
    assert "another checksum" in capsys.readouterr().err
    assert [path.name for path in FOOTBALL.parent.iterdir()] == ["polbooks.gml"]


def test_a_file_of_the_users_is_reported_and_not_overwritten(fetch, shared_data, capsys):
    publish(shared_data, "scan-graphs")
    FOOTBALL.parent.mkdir(parents=True)
    FOOTBALL.write_text("mine")
    assert fetch("scan-graphs") == 1
    assert f"{FOOTBALL}: It differs" in capsys.readouterr().err
    assert FOOTBALL.read_text() == "mine"


def test_a_home_that_has_gone_is_named_and_leaves_nothing(fetch, capsys):
    assert fetch("unix-explicit") == 1
    assert "Small_NetworkData.txt" in capsys.readouterr().err
    assert list(Path("data").iterdir()) == []


def test_a_converted_set_says_that_it_cannot_be_fetched_and_where_it_is_from(fetch, capsys):
    assert fetch("enron-topics") == 0
    said = capsys.readouterr().out
    assert "left out" in said
    assert "igraph/igraphdata" in said
