import csv
import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from cotiles.display.tables import csv_cell
from cotiles.pipeline import runs
from cotiles.store.store import open_store
from tests.store.graphs import ACTOR_KEYS, create, cypher, day, last_transaction, results, triangle

GOOD = "source,target,timestamp,labels\na,b,2024-01-01,x\nb,c,2024-01-01,x\nc,a,2024-01-02,x\n"


def agrees(value, cell):
    if isinstance(value, bool | int | float):
        return value == json.loads(cell)
    if isinstance(value, datetime):
        return value == datetime.fromisoformat(cell)
    return csv_cell("" if value is None else value) == cell


def last_window(name, window):
    with Path("out", name).open(newline="", encoding="utf-8-sig") as file:
        return {row["id"]: row for row in csv.DictReader(file) if row["window"] == window}


def test_what_cypher_reads_after_run_is_the_last_window_of_analyze(database, cli, shared_data):
    lines = (shared_data / "cross-validated" / "interactions.tsv").read_bytes().splitlines(True)
    Path("latest.tsv").write_bytes(b"".join(lines[-10_000:]))
    arguments = ("latest.tsv", "--ttl", "365d")
    assert cli("run", *arguments, "--history", 2).code == 0
    assert cli("analyze", *arguments, "--out", "out").code == 0
    found = results(database)
    assert len(found["windows"]) > 13, "The stream must outlast both the ttl and the history."
    window = str(len(found["windows"]))
    active = {id: a for (id,), a in found["actors"].items() if a["communityRole"] != "inactive"}
    rows = last_window("actors.csv", window)
    assert len(rows) > 100
    assert active.keys() == rows.keys()
    cells = [(active[id].get(key), row[key]) for id, row in rows.items() for key in ACTOR_KEYS]
    assert [pair for pair in cells if not agrees(*pair)] == []
    names = {str(c["id"]): c["name"] for c in found["communities"].values() if c["active"]}
    assert names == {id: row["name"] for id, row in last_window("communities.csv", window).items()}


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        (None, (), "data.csv"),
        ("", (), "empty"),
        (GOOD + "a,d,soon,x\n", (), "line 5"),
        (GOOD, ("--ttl", "60"), "--ttl"),
    ],
)
def test_bad_input_gives_one_message_and_leaves_the_graph_as_it_was(
    database, cli, text, flags, said
):
    if text is not None:
        Path("data.csv").write_text(text)
    before = last_transaction(database)
    code, out, err = cli("run", "data.csv", *flags)
    assert (code, out, err.count("Error:"), said in err) == (2, "", 1, True)
    assert last_transaction(database) == before


def test_other_settings_are_refused_before_anything_is_loaded(database, cli):
    create(database, triangle(day(0)))
    Path("data.csv").write_text(GOOD)
    assert cli("run").code == 0
    before = last_transaction(database)
    assert cli("run", "data.csv", "--window", "1d").code == 2
    assert last_transaction(database) == before


def test_load_writes_interactions_only_and_says_what_was_new(database, cli):
    Path("data.csv").write_text(GOOD)
    assert cli("load", "data.csv").out == "Loaded 3 interactions.\n"
    assert cli("load", "data.csv").out == "Loaded 0 interactions; the graph already had 3.\n"
    assert not any(results(database).values())


def test_a_dry_run_needs_no_database(cli):
    Path("data.csv").write_text(GOOD)
    facts = json.loads(cli("load", "data.csv", "--dry-run", "--format", "json").out)
    assert {"file": "data.csv", "what": "interactions", "how": "3"} in facts
    assert not Path("cotiles home").exists()


def test_status_shows_the_lag_the_backlog_and_a_bounded_record_of_runs(database, cli, monkeypatch):
    assert "Nothing has been processed yet" in cli("status").out
    create(database, triangle(day(0)))
    cli("run")
    create(database, triangle(day(1)))
    monkeypatch.setattr(runs, "KEPT_RUNS", 2)
    with open_store() as store:
        for minute, error in enumerate(["it broke", None, None, None]):
            runs.record_run(store, "score", datetime(2024, 1, 1, 0, minute, tzinfo=UTC), 1.0, error)
    [status] = json.loads(cli("status", "--format", "json").out)
    assert (status["backlog"], status["lagSeconds"], status["upToDate"]) == (3, 86_400, False)
    assert [run["error"] for run in status["runs"]] == [None, None, "it broke"]
    assert cypher(database, "MATCH (run:CotilesRun) RETURN count(run) AS n") == [{"n": 3}]
    assert "it broke" in cli("status").out
