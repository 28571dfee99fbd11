"""The present engine finds other communities, so it must not replay a released history unasked."""

from cotiles.store.reading.snapshots import kept_snapshots
from cotiles.store.store import open_store
from tests.store.graphs import create, cypher, day, triangle


def test_only_a_rebuild_replays_a_released_history_from_the_start(released_graph, cli):
    read = "MATCH (w:Window {index: 0}) RETURN w.interactions AS interactions"
    [released] = cypher(released_graph, read)
    assert cli("run", "--history", 1).code == 0

    create(released_graph, triangle(day(0.5), ["a1", "a2", "a3"]))
    assert "cotiles rebuild" in cli("run").err
    assert cypher(released_graph, read) == [released]
    cypher(released_graph, "MATCH (a:Actor {id: 'p'}) SET a.id = 'renamed'")
    assert cli("job", "verify").code == 0
    assert cypher(released_graph, read) == [released]

    assert cli("rebuild").code == 0
    create(released_graph, triangle(day(0.6), ["a1", "a2", "a3"]))
    assert cli("run").code == 0
    assert cypher(released_graph, read) == [{"interactions": released["interactions"] + 6}]


def test_the_kept_windows_of_a_released_graph_end_in_its_own_communities(released_graph, cli):
    assert cli("run").code == 0
    with open_store(driver=released_graph) as store:
        *closed, present = kept_snapshots(store)

    windows = cypher(released_graph, "MATCH (w:Window) RETURN w.index AS index ORDER BY index")
    assert [snapshot.index for snapshot in closed] == [row["index"] for row in windows]
    living = cypher(released_graph, "MATCH (c:Community {active: true}) RETURN c.id AS id")
    assert set(present.community_ids.tolist()) == {row["id"] for row in living}
