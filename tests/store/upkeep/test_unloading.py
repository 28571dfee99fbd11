import json
from pathlib import Path

import pandas as pd
import pytest

import cotiles
from cotiles.errors import InputError
from cotiles.settings.input import InputSettings
from cotiles.store import loading
from cotiles.store.loads import written
from cotiles.store.upkeep import unloading
from cotiles.stream.interactions import Interactions
from tests.store.graphs import (
    SETTINGS,
    assert_analyzed,
    count,
    create,
    cypher,
    day,
    dump,
    processor,
    stream,
    triangle,
)

batch = Interactions.from_rows


@pytest.fixture
def graph(database):
    with cotiles.connect(driver=database, **SETTINGS) as connected:
        yield connected


def actors(database):
    return "".join(
        sorted(row["id"] for row in cypher(database, "MATCH (a:Actor) RETURN a.id AS id"))
    )


def test_the_command_lists_says_what_will_go_and_needs_consent(database, cli, monkeypatch):
    Path("mails.csv").write_text("from,to,time\nann,bob,2024-01-01\nbob,cy,2024-01-02\n")
    cli("load", "mails.csv")
    cli("load", "mails.csv")
    [listed] = json.loads(cli("unload", "--format", "json").out)
    assert (listed["load"], listed["sources"], listed["interactions"]) == (1, ["mails.csv"], 2)
    assert "2024-01-01 to 2024-01-02" in cli("unload").out

    before = dump(database)
    assert "2 interactions, and 3 actors" in cli("unload", 1, "--dry-run", "--yes").out
    assert "Add --yes" in cli("unload", 1).err
    assert "has no load 2" in cli("unload", 1, 2, "--yes").err
    assert dump(database) == before

    assert "Deleted 2 interactions and 3 actors" in cli("unload", 1, "--yes").out
    assert (count(database), actors(database)) == (0, "")
    cli("load", "mails.csv")
    assert cli("unload", 1, "--yes").code == 2  # A number is never used again.


def test_only_the_actors_that_loads_made_and_nothing_uses_are_deleted(database, graph):
    cypher(database, "CREATE (:Actor {id: 'a'})")
    graph.write(batch([row for names in ("abc", "def", "ghi") for row in triangle(day(0), names)]))
    graph.write(batch(triangle(day(1), "fyz")))
    graph.process()
    create(database, [triangle(day(0) + 1, "bxx")[0]])
    cypher(database, "MATCH (c:Actor {id: 'c'}) SET c.email = 'c@example.com'")
    cypher(database, "MATCH (d:Actor {id: 'd'}) SET d:Customer")
    cypher(database, "MATCH (e:Actor {id: 'e'}) CREATE (e)-[:MEMBER_OF]->(:Team)")

    assert graph.unload(1, dry_run=True) == graph.unload(1) == {"interactions": 9, "actors": 3}
    assert (actors(database), count(database)) == ("abcdefxyz", 4)
    assert graph.unload(2) == {"interactions": 3, "actors": 3}
    assert (actors(database), count(database)) == ("abcdex", 1)
    assert count(database, "()-[:MEMBER_OF]->(:Team)") == 1


def test_the_next_run_gives_the_results_of_what_is_left_however_old_the_change(database, graph):
    early, late = triangle(day(-2.5), "pqr"), triangle(day(30), ["a1", "a2", "a3"])
    kept = stream(rows=150)
    for rows in (early, kept, late):
        graph.write(batch(rows))
    graph.process(history=2)

    kept = [row._replace(labels=["new"]) if row.time < day(3) else row for row in kept]
    graph.write(batch(kept), replace=True)
    graph.process()
    assert_analyzed(database, early + kept + late, history=2)

    graph.unload(3)
    graph.process()
    assert_analyzed(database, early + kept, history=2)

    graph.unload(1)
    graph.process()
    assert_analyzed(database, kept, history=2)

    graph.unload(2)
    graph.process()
    assert count(database, "(:Actor|Community|Window)") == 0


def test_an_interrupted_load_and_its_repeat_are_one_load(database, store, graph, monkeypatch):
    rows = stream(rows=30)
    monkeypatch.setattr(loading, "BATCH_ROWS", 4)

    def interrupt(done):
        if done > 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.load(store, loading.read_for(store, batch(rows), InputSettings()), interrupt)
    assert list(graph.loads()["finished"]) == [False]
    graph.write(batch(rows))
    assert graph.loads()[["interactions", "finished"]].to_numpy().tolist() == [[30, True]]


def test_an_interrupted_unload_completes(database, graph, monkeypatch):
    graph.write(batch(triangle(day(0))))
    with monkeypatch.context() as patch:
        patch.setattr(written, "_delete_unused_actors", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            graph.unload(1)
    assert graph.unload(1) == {"interactions": 0, "actors": 3}
    assert graph.loads().empty


def test_a_later_load_that_shares_rows_is_named(store, graph):
    graph.write(batch(triangle(day(0))))
    graph.write(batch(triangle(day(0)) + triangle(day(1))))
    graph.write(batch(triangle(day(0), "xyz")))
    assert [load.number for load in unloading.plan_unloading(store, [1]).relying] == [2]


def test_the_vocabulary_goes_with_the_last_load_that_used_it(database, graph):
    texts = ["visa passport", "visa passport", "train ticket", "train ticket"]
    frame = pd.DataFrame({"source": list("abcd"), "target": "z", "time": 10**9, "title": texts})
    graph.write(frame)
    graph.write(frame, text="title", replace=True)
    graph.write(frame.assign(target="y"), text="title")
    graph.unload(2)
    assert count(database, "(:CotilesVocabulary)") == 1
    graph.unload(1)
    assert count(database, "(:CotilesVocabulary)") == 0


@pytest.mark.names(prefix="x_", actor_labels=["User"], id_property=["name"])
def test_a_mapped_and_prefixed_graph_is_replaced_in_and_unloaded(database):
    mapping = {"actor_labels": ["User"], "id_property": ["name"], "labels_delimiter": "|"}
    with cotiles.connect(driver=database, prefix="x_", time_type="text", **mapping) as graph:
        graph.write(batch(triangle(day(0))))
        graph.write(batch(triangle(day(0), labels="pq")), replace=True)
        graph.process()
        assert count(database, "(:User {cotilesLoad: 1})-[:INTERACTED {labels: 'p|q'}]->()") == 3
        with pytest.raises(InputError, match="has no load 2"):
            graph.unload(2)
        assert graph.unload(1) == {"interactions": 3, "actors": 3}


def test_the_marks_go_with_the_last_model_that_reads_them_and_the_data_stays(
    database, store, graph
):
    graph.write(batch(triangle(day(0))))
    cypher(database, "CREATE (:CotilesModel {prefix: 'x_', mapping: '{}'})")
    written.release_loads(store)
    assert list(graph.loads()["interactions"]) == [3]

    cypher(database, "MATCH (other:CotilesModel {prefix: 'x_'}) DELETE other")
    written.release_loads(store)
    assert count(database, "(:CotilesLoad|CotilesLoadCounter)") == 0
    keys = "MATCH (a:Actor)-[r]->() RETURN keys(a) AS actor, size(keys(r)) AS interaction"
    assert cypher(database, keys) == [{"actor": ["id"], "interaction": 2}] * 3


def test_a_service_follows_a_replacement_from_before_its_history(database, store, graph):
    rows = stream(rows=150)
    graph.write(batch(rows))
    with processor(store, service=True, clock="event", history=2) as service:
        service.score()
        service.verify()
        rows = [row._replace(labels=["new"]) if row.time < day(3) else row for row in rows]
        graph.write(batch(rows), replace=True)
        for _ in range(3):  # Enough steps to end the pass that is under way, and make another.
            service.verify()
    assert_analyzed(database, rows, history=2)
