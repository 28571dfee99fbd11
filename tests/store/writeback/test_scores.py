import cotiles
from tests.store.graphs import (
    SETTINGS,
    assert_analyzed,
    count,
    create,
    cypher,
    process,
    stream,
)

QUEUE = "(:Actor {needsAttention: true})"


def test_the_queue_is_that_of_analyze_after_late_rows_restarts_and_a_new_size(database, store):
    rows = stream(seed=13)
    late = rows[200:260:3]
    create(database, [row for row in rows[:300] if not any(row is one for one in late)])
    process(store)
    create(database, [*late, *rows[300:]])
    process(store)
    assert_analyzed(database, rows)
    assert count(database, QUEUE) > 1

    smaller = SETTINGS | {"queue_size": 1}
    process(store, model=smaller)
    assert count(database, QUEUE) == 1
    cypher(database, "MATCH (a:Actor {needsAttention: true}) SET a.attentionSince = 'edited'")
    process(store)
    assert_analyzed(database, rows, model=smaller)


def test_a_released_graph_keeps_the_applications_property_of_a_new_name(
    released_graph, caplog, cli
):
    cypher(released_graph, "MATCH (a:Actor) SET a.needsAttention = 'mine'")
    theirs = "MATCH (a:Actor) RETURN DISTINCT a.needsAttention AS flag, a.attentionScore AS score"
    with cotiles.connect() as graph:
        graph.process()
        assert "Not written: changeScore" in caplog.text
        assert count(released_graph, "(a:Actor WHERE a.lastSeenAt IS NOT NULL)") > 0
        assert cypher(released_graph, theirs) == [{"flag": "mine", "score": None}]
    assert cli("uninstall").code == 0
    assert cypher(released_graph, theirs) == [{"flag": "mine", "score": None}]
    assert count(released_graph, "(a:Actor WHERE a.lastSeenAt IS NOT NULL)") == 0
