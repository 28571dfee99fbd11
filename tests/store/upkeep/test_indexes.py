import pytest

from cotiles import CotilesError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.schema import Schema
from cotiles.store.store import open_store
from cotiles.store.upkeep.migrations import migrate, needed_indexes
from cotiles.store.upkeep.removal import uninstall
from tests.store.graphs import cypher

SCHEMA = "SHOW INDEXES YIELD name, labelsOrTypes, properties, owningConstraint ORDER BY name"
TOO_LONG_TO_INDEX = "x" * 20_000


def test_a_definition_says_what_it_covers_whatever_the_names_hold():
    mapping = MappingSettings(actor_labels=("A `b`.c)",), id_property=("d.e, f",))
    targets = [definition.target for definition in needed_indexes(Schema(mapping, "p_"))]
    assert ("NODE", "A `b`.c)", "d.e, f") in targets
    assert ("NODE", "p_Community", "cotiles", "id") in targets
    assert ("RELATIONSHIP", "INTERACTED", "timestamp") in targets


def test_the_application_keeps_its_indexes_and_only_a_failed_one_of_ours_stops_us(bare_database):
    cypher(bare_database, f"CREATE (:Page {{text: '{TOO_LONG_TO_INDEX}'}})")
    cypher(bare_database, f"CREATE (:Actor {{id: '{TOO_LONG_TO_INDEX}'}})")
    cypher(bare_database, "CREATE INDEX cotiles_actor_id FOR (page:Page) ON (page.text)")
    cypher(bare_database, "CREATE INDEX cotiles_community_name FOR (c:Community) ON (c.name)")
    with open_store(driver=bare_database) as store:
        with pytest.raises(CotilesError, match=r"cotiles_actor_id_2 on Actor\(id\).*too large"):
            migrate(store)
        cypher(bare_database, "MATCH (actor:Actor) DELETE actor")
        assert migrate(store)

        cypher(bare_database, "UNWIND [1, 1] AS n CREATE (:Actor {id: n}), (:Window {index: n})")
        cypher(bare_database, "CREATE CONSTRAINT mine FOR (c:Community) REQUIRE c.id IS UNIQUE")
        cypher(bare_database, "DROP INDEX cotiles_community_end")
        cypher(bare_database, "CREATE INDEX cotiles_community_end FOR (page:Page) ON (page.end)")
        uninstall(store)
    names = [index["name"] for index in cypher(bare_database, SCHEMA) if index["properties"]]
    assert names == ["cotiles_actor_id", "cotiles_community_end", "cotiles_community_name", "mine"]
    assert cypher(bare_database, "MATCH (record:CotilesIndex) RETURN record") == []
