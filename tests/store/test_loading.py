from collections import Counter

import pandas as pd
import pytest

import cotiles
from cotiles.settings.input import InputSettings
from cotiles.store import loading
from cotiles.store.locking.lease import Lease
from cotiles.store.reading.interactions import read_interactions
from cotiles.store.upkeep.migrations import migrate
from cotiles.stream.interactions import Interaction, Interactions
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

ROWS = stream(rows=100) + triangle(day(1) + 7) * 3


@pytest.fixture
def graph(database):
    with cotiles.connect(driver=database, **SETTINGS) as connected:
        yield connected


def batch(rows):
    return Interactions.from_rows(rows)


def in_graph(store):
    return Counter(map(repr, read_interactions(store)))


def test_rows_are_stored_as_the_contract_says(database, graph):
    when = pd.Timestamp("1969-12-31T23:59:59.25Z")
    frame = pd.DataFrame(
        {"source": ["007"], "target": ["b"], "time": [when], "labels": [["B", "a"]]}
    )
    assert graph.write(frame) == 1
    assert cypher(
        database,
        """MATCH (s:Actor)-[r:INTERACTED]->(t:Actor)
        RETURN s.id AS s, t.id AS t, toString(r.timestamp) AS at, r.labels AS labels,
               size(keys(r)) AS keys""",
    ) == [{"s": "007", "t": "b", "at": "1969-12-31T23:59:59.25Z", "labels": ["a", "b"], "keys": 3}]


def test_the_same_rows_twice_add_nothing_and_true_repeats_are_kept(database, store, graph):
    assert graph.write(batch(ROWS)) == len(ROWS)
    before = dump(database)
    assert graph.write(batch(ROWS[::-1])) == 0
    assert dump(database) == before
    assert in_graph(store) == Counter(map(repr, ROWS))


def test_an_interrupted_load_completes_with_no_duplicate(database, store, graph, monkeypatch):
    monkeypatch.setattr(loading, "BATCH_ROWS", 8)
    batches = loading.read_for(store, batch(ROWS), InputSettings())

    def interrupt(done):
        if done > 100:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.load(store, batches, interrupt)
    written = count(database)
    assert 0 < written < len(ROWS)
    assert graph.write(batch(ROWS)) == len(ROWS) - written
    assert in_graph(store) == Counter(map(repr, ROWS))


def test_a_removal_ends_an_edge_and_does_not_read_as_an_interaction(database, graph):
    rows = [*triangle(day(0)), *triangle(day(0), "def"), Interaction("a", "b", day(1), [], True)]
    graph.write(batch(rows))
    graph.process()
    assert (count(database), count(database, "(:Actor {communityRole: 'core'})")) == (6, 3)
    later = [Interaction("d", "e", day(3), ["x"])]
    assert graph.write(batch(rows + later)) == 1
    graph.process()
    assert_analyzed(database, rows + later)


def test_later_loads_label_text_with_the_first_loads_vocabulary(database, graph):
    texts = ["visa passport", "visa passport", "train ticket", "train ticket"]
    frame = pd.DataFrame({"source": list("abcd"), "target": "z", "time": 10**9, "title": texts})
    graph.write(frame, text="title")
    graph.write(frame.assign(source="new", title="visa volcano"), text="title")
    labels = "MATCH (:Actor {id: 'new'})-[r]->() RETURN DISTINCT r.labels AS labels"
    assert cypher(database, labels) == [{"labels": ["visa"]}]


def test_a_service_waits_for_a_whole_file(database, store):
    migrate(store)
    with processor(store, service=True, clock="event") as service:
        with Lease(store, "load", "bulk load"):
            create(database, ROWS[50:])
            assert service.score().clock is None
            create(database, ROWS[:50])
        assert service.score().interactions == len(ROWS)


@pytest.mark.names(time_property="ts")
def test_a_mapped_graph_is_loaded_in_its_own_form(database):
    mapping = {"time_property": "ts", "time_type": "milliseconds", "labels_delimiter": "|"}
    with cotiles.connect(driver=database, **mapping) as graph:
        rows = batch([Interaction(1, 2, day(0), ["a", "b"])])
        assert (graph.write(rows), graph.write(rows)) == (1, 0)
    assert cypher(database, "MATCH ()-[r]->() RETURN properties(r) AS stored") == [
        {"stored": {"ts": 1_704_067_200_000, "labels": "a|b", "cotilesLoad": 1}}
    ]


@pytest.mark.parametrize("time_type", ["text", "date", "localdatetime"])
def test_times_are_loaded_in_each_type_that_is_no_number(database, time_type):
    with cotiles.connect(driver=database, time_type=time_type) as graph:
        rows = batch(triangle(day(0)))
        assert (graph.write(rows), graph.write(rows)) == (3, 0)
