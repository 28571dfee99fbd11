"""What the migration from format 1 claims, in a graph that the released code made."""

import pytest

from cotiles.store.locking.lease import Lease
from cotiles.store.names import PREFIXED_TOKENS
from cotiles.store.store import open_store
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.upkeep.removal import removable, uninstall
from tests.store.graphs import cypher, last_transaction

ELEMENTS = """
CALL () {
  MATCH (n) RETURN 'n' + elementId(n) AS id, head(labels(n)) AS name, properties(n) AS values
  UNION ALL
  MATCH ()-[r]->() RETURN 'r' + elementId(r) AS id, type(r) AS name, properties(r) AS values
}
RETURN *"""

LOOK_ALIKES = """
MATCH (member:Actor)-[held:MEMBER_OF]->(living:Community), (ended:Community {active: false}),
      (window:Window), (circle:Circle), (group:ActiveGroup), (anomaly:Anomaly)
WITH * LIMIT 1
SET living.note = 'kept'
CREATE (guest:Actor {id: 'guest', communityRole: 'admin', outlierScore: 7}),
  (club:Community {id: 900, active: true}), (copy:Community),
  (:Window {index: 900, start: datetime(), end: datetime() + duration('P1D')}),
  (:Anomaly {id: 'leak', timestamp: datetime()}), (:Circle {ego: 'a16', index: 900}),
  (:ActiveGroup {actor: 'a16'}),
  (member)-[:MEMBER_OF {role: 'core', since: held.since}]->(club),
  (member)-[:MEMBER_OF {role: held.role, since: datetime()}]->(living),
  (guest)-[:MEMBER_OF {role: 'core', since: held.since}]->(living),
  (living)-[:MERGED_INTO {at: datetime()}]->(ended),
  (club)-[:SPLIT_FROM {at: datetime()}]->(living),
  (member)-[:SCORED {points: 3}]->(window), (guest)-[:IN_CIRCLE]->(circle),
  (guest)-[:ACTIVE_IN]->(group), (guest)-[:INVOLVED_IN]->(anomaly)
SET copy = living {.*, id: 901}"""


def elements(driver):
    return {row["id"]: (row["name"], row["values"]) for row in cypher(driver, ELEMENTS)}


def test_an_interrupted_migration_claims_all_of_ours_and_no_look_alike(released_graph, monkeypatch):
    released = elements(released_graph)
    ours = {key: name for key, (name, _) in released.items() if name in PREFIXED_TOKENS}
    assert set(ours.values()) == PREFIXED_TOKENS
    cypher(released_graph, LOOK_ALIKES)
    theirs = {key: value for key, value in elements(released_graph).items() if key not in released}
    assert len(theirs) == 16

    with open_store(driver=released_graph) as store:
        before = last_transaction(released_graph)
        listed = {name: number for _, name, number in removable(store)}
        assert last_transaction(released_graph) == before
        for name in PREFIXED_TOKENS:
            assert listed[name] == list(ours.values()).count(name), name

        def stop_after_one_row(lease, statement):
            lease.run(statement, limit=1)
            if ":SCORED" in statement:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Lease, "repeat", stop_after_one_row)
            migrate(store)
        assert migrate(store) == ["V002__ownership"]
        marked = {
            key for key, (_, values) in elements(released_graph).items() if "cotiles" in values
        }
        assert marked == set(ours)
        constraints = cypher(released_graph, "SHOW CONSTRAINTS YIELD name")
        assert constraints == [{"name": "cotiles_lease_name"}]
        uninstall(store)

    left = elements(released_graph)
    assert {key: left.get(key) for key in theirs} == theirs
    remains = [left[key] for key in ours if key in left]
    assert sorted(remains, key=str) == [(None, {"note": "kept"}), *[(None, {})] * 5]
