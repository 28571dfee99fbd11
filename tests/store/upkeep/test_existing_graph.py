"""A graph that is somebody else's: mapping, init, prefix, rebuild and uninstall."""

import tomllib
from pathlib import Path

import pytest

from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import Interaction
from tests.store.graphs import assert_analyzed, create, cypher, day, dump, stream, triangle

FLAGS = ("--ttl", "4d", "--window", "2d")
ROWS = stream(rows=120)


def schema(driver):
    return cypher(driver, "SHOW INDEXES YIELD name, labelsOrTypes, properties ORDER BY name")


def settings():
    return tomllib.loads(Path("cotiles.toml").read_text())


def test_init_maps_a_mail_graph_and_uninstall_leaves_it_as_it_was(bare_database, cli):
    cypher(bare_database, "CREATE CONSTRAINT mine FOR (p:`Per son`) REQUIRE p.email IS UNIQUE")
    cypher(
        bare_database,
        """MERGE (team:Community {id: 'sales'}) WITH team UNWIND $rows AS row
        MERGE (a:`Per son` {email: row[0]}) MERGE (b:`Per son` {email: row[1]})
        SET a.age = 40, a.communityId = 'mine'
        CREATE (a)-[mail:EMAILED {sentAt: row[2] / 1000, size: 512}]->(b)
        SET mail.tags = row[3][0] + ';' + row[3][1]
        MERGE (a)-[:MEMBER_OF]->(team)""",
        rows=[list(row) for row in ROWS],
    )
    before = dump(bare_database), schema(bare_database)
    refused = cli("run")
    assert (refused.code, "cotiles init" in refused.err) == (2, True)

    assert cli("init").code == 0
    assert settings() == {
        "prefix": "cotiles_",
        "actor_labels": ["Per son"],
        "id_property": ["email"],
        "relationship_types": ["EMAILED"],
        "time_property": "sentAt",
        "time_type": "milliseconds",
        "labels_property": "tags",
        "labels_delimiter": ";",
        "ttl": "auto",
        "window": "auto",
    }
    assert cli("init").code == 2
    assert cli("run", *FLAGS).code == 0
    assert_analyzed(bare_database, ROWS, prefix="cotiles_", actor_id="a.email")

    Path("cotiles.toml").unlink()  # The graph remembers the mapping.
    assert cli("uninstall", "--prefix", "cotiles_").code == 0
    assert (dump(bare_database), schema(bare_database)) == before


@pytest.mark.names(
    actor_labels=["Customer", "Merchant"],
    id_property=["customerId", "code"],
    relationship_types=["PAID", "REFERRED"],
    time_property="at",
)
def test_customers_and_merchants_that_share_ids_stay_apart(database, cli):
    cypher(
        database,
        """UNWIND [1, 2] AS n CREATE (:Customer {customerId: n}), (:Merchant {code: n})
        WITH count(*) AS made MATCH (c:Customer), (m:Merchant)
        CREATE (c)-[:PAID {at: localdatetime('2024-01-01T00:00')}]->(m)
        WITH count(*) AS made MATCH (a:Customer {customerId: 1}), (b:Customer {customerId: 2})
        CREATE (a)-[:REFERRED {at: date('2024-01-01')}]->(b)""",
    )
    assert cli("init").code == 0
    assert settings() == {
        "actor_labels": ["Customer", "Merchant"],
        "id_property": ["customerId", "code"],
        "qualify_ids": True,
        "relationship_types": ["PAID", "REFERRED"],
        "time_property": "at",
        "labels_from": "type",
        "ttl": "auto",
        "window": "auto",
    }
    refused = cli("run", "--no-qualify-ids")
    assert (refused.code, "qualify_ids" in refused.err) == (2, True)
    assert cli("run", *FLAGS).code == 0
    pairs = [(f"Customer:{c}", f"Merchant:{m}") for c in (1, 2) for m in (1, 2)]
    rows = [Interaction(*pair, day(0), ["paid"]) for pair in pairs]
    rows.append(Interaction("Customer:1", "Customer:2", day(0), ["referred"]))
    assert_analyzed(database, rows, actor_id="labels(a)[0] + ':' + coalesce(a.customerId, a.code)")


@pytest.mark.parametrize(
    ("foreign", "named"),
    [
        ("MATCH (a:Actor {id: 'a'}) SET a.outlierScore = 7", "outlierScore"),
        ("CREATE (:Window {panes: 4})", "Window"),
        ("MATCH (a:Actor {id: 'a'}) CREATE (a)-[:SCORED]->(:Goal)", "SCORED"),
    ],
)
def test_a_foreign_name_is_refused_with_a_prefix_as_the_remedy(database, cli, foreign, named):
    create(database, triangle(day(0)))
    cypher(database, foreign)
    before = dump(database)
    outcome = cli("run")
    assert (outcome.code, named in outcome.err, "--prefix" in outcome.err) == (2, True, True)
    assert dump(database) == before


def test_a_foreign_name_that_came_between_migrate_and_run_is_not_uninstalled(database, cli):
    create(database, triangle(day(0)))
    assert cli("migrate").code == cli("migrate", "--prefix", "x_").code == 0
    cypher(database, "MATCH (a:Actor) SET a.communityId = 1")
    assert (cli("run").code, cli("uninstall").code) == (2, 0)
    assert cypher(database, "MATCH (a:Actor) RETURN sum(a.communityId) AS kept") == [{"kept": 3}]


@pytest.mark.usefixtures("bare_database")
def test_models_with_prefixes_share_a_graph_and_leave_it_one_by_one(database, store, cli):
    create(database, ROWS)
    assert cli("run", "--prefix", "x_", "--ttl", "inf", "--window", "5d").code == 0
    with_one = dump(database)
    assert cli("run", *FLAGS).code == 0
    FeatureWriter(store, "scan").actors({row.source: {"scanRole": "hub"} for row in ROWS})
    assert_analyzed(database, ROWS)
    assert "x_" in cli("uninstall").out
    assert dump(database) == with_one
    assert {"name": "cotiles_interaction_time"} in cypher(database, "SHOW INDEXES YIELD name")
    assert_analyzed(database, ROWS, prefix="x_", model={"ttl": "inf", "window": "5d"})


def test_rebuild_takes_new_settings_and_a_new_mapping_and_keeps_the_rest(database, cli):
    create(database, ROWS)
    assert cli("run", "--ttl", "1d", "--window", "2d").code == 0
    assert cli("rebuild", "--ttl", "4d").code == 0
    assert_analyzed(database, ROWS)
    assert "cotiles rebuild" in cli("run", "--labels-property", "none").err
    assert cli("rebuild", "--labels-property", "none").code == 0
    assert_analyzed(database, [row._replace(labels=[]) for row in ROWS])


def test_nodes_that_share_an_id_are_one_actor_and_all_get_its_values(bare_database, cli):
    create(bare_database, triangle(day(0)))
    cypher(bare_database, "CREATE (:Actor {id: 'a'})")
    assert cli("run").code == 0
    roles = "MATCH (a:Actor {id: 'a'})-[:MEMBER_OF]->() RETURN collect(a.communityRole) AS roles"
    assert cypher(bare_database, roles) == [{"roles": ["core", "core"]}]
