from itertools import count

from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from tests.engine.streams import cores
from tests.released.rows import LATER_ROWS, ROWS
from tests.store.application import Application
from tests.store.graphs import create, cypher

LISTING = ("communities", "--ended", "--format", "json")


def results(driver, condition):
    """Each node and relationship that meets a condition on `thing`, without our mark."""
    rows = cypher(
        driver,
        f"""MATCH (thing) WHERE {condition}
        RETURN ['node', elementId(thing)] AS id, properties(thing) AS properties
        UNION ALL
        MATCH ()-[thing]->() WHERE {condition}
        RETURN ['relationship', elementId(thing)] AS id, properties(thing) AS properties""",
    )
    return {tuple(row["id"]): row["properties"] | {"cotiles": None} for row in rows}


def stored_cores(driver):
    query = """MATCH (a:Actor)-[:MEMBER_OF {cotiles: true, role: 'core'}]->(c)
    RETURN c.id AS id, collect(a.id) AS core"""
    return {row["id"]: set(row["core"]) for row in cypher(driver, query)}


def last_checkpoint(driver):
    query = "MATCH (c:CotilesCheckpoint) RETURN c.model AS model ORDER BY c.window DESC LIMIT 1"
    return Checkpoint.from_bytes(bytes(cypher(driver, query)[0]["model"]))


def cores_after(checkpoint, rows):
    """The release's rules made the windows up to its checkpoint, so a full replay may differ."""
    batch = Interactions.from_rows(rows)
    model = Model.restore(ModelSettings(ttl="4d", window="2d"), checkpoint, batch)
    list(model.feed(batch.take(batch.time > checkpoint.clock)))
    return cores(model.snapshot())


def test_a_released_graph_is_carried_on_whole_beside_an_application(released_graph, cli):
    is_result = "NOT thing:Actor|INTERACTED|CotilesModel|CotilesCheckpoint"
    released = results(released_graph, is_result)
    history = results(released_graph, "thing:Window|SCORED|MERGED_INTO|SPLIT_FROM")
    ids = {node: found["id"] for node, found in results(released_graph, "thing:Community").items()}
    # The release's constraints refuse the ids that it has given, so these begin with the next.
    application = Application(released_graph, seed=0, numbers=count(9))
    application.write()
    before_upgrade = cli(*LISTING)
    assert before_upgrade.code == 0, before_upgrade.err

    assert cli("migrate").code == 0
    assert results(released_graph, "thing.cotiles") == released
    assert cli(*LISTING) == before_upgrade
    application.assert_unchanged("migrate")

    checkpoint, before = last_checkpoint(released_graph), stored_cores(released_graph)
    lasting = [number for number, core in before.items() if core in (set("pqrs"), set("wxyz"))]
    assert len(lasting) == 2
    create(released_graph, LATER_ROWS)
    assert cli("run").code == 0
    application.assert_unchanged("run")
    carried_on = results(released_graph, "thing.cotiles")
    assert history.items() <= carried_on.items()
    assert {node: carried_on[node]["id"] for node in ids} == ids
    now = stored_cores(released_graph)
    assert now == cores_after(checkpoint, ROWS + LATER_ROWS)
    assert [now[number] for number in lasting] == [before[number] for number in lasting]

    assert cli("uninstall").code == 0
    application.assert_unchanged("uninstall")
    assert application.leftovers() == []


def test_a_released_graph_gains_strengths_and_an_edited_one_is_put_right(released_graph, cli):
    read = """MATCH (c:Community {active: true})
    RETURN c.strength AS strength, c.strengthLevel AS level ORDER BY c.id"""
    assert cli("run").code == 0
    gained = cypher(released_graph, read)
    assert gained
    assert all(None not in row.values() for row in gained)

    cypher(released_graph, "MATCH (c:Community {active: true}) SET c.strength = 7")
    assert cli("run").code == 0
    assert cypher(released_graph, read) == gained
