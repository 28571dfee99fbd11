import threading

import pytest

from cotiles.pipeline.forgetting import forget
from cotiles.pipeline.status import read_status
from cotiles.store.locking import fence
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime
from tests.store.graphs import (
    assert_analyzed,
    count,
    create,
    cypher,
    day,
    process,
    processor,
    results,
    stream,
    triangle,
)

ROWS = stream(days=16, rows=240)
# With history 1, a replay starts from the close on day 12, and needs the four days before it.
NEEDED = [row for row in ROWS if row.time >= day(8)]


def test_expired_interactions_are_kept_by_default(database, store):
    create(database, ROWS)
    assert process(store, history=1).deleted == 0
    assert count(database) == len(ROWS)


def test_deletion_spares_what_a_replay_needs(database, store, monkeypatch):
    monkeypatch.setattr(fence, "_BATCH", 50)
    create(database, ROWS)
    actors = count(database, "(:Actor)")
    assert process(store, history=1, on_expiry="delete").deleted == len(ROWS) - len(NEEDED)
    assert (count(database), count(database, "(:Actor)")) == (len(NEEDED), actors)
    late = triangle(day(12), ["a12", "a13", "late"])
    create(database, late)
    assert process(store, on_expiry="delete").too_old == 0
    assert_analyzed(database, ROWS + late, history=1)


def test_deletion_spares_what_another_model_needs(database, store):
    create(database, ROWS)
    process(store.under(Schema(store.schema.mapping, "x_")), {"ttl": "inf", "window": "2d"})
    assert process(store, history=1, on_expiry="delete").deleted == 0


def test_deletion_reads_times_in_text_and_spares_what_is_no_time(database, store):
    create(database, ROWS)
    cypher(database, "MATCH ()-[r]->() SET r.timestamp = toString(r.timestamp)")
    cypher(database, "MATCH (a {id: 'a1'}) CREATE (a)-[:INTERACTED {timestamp: '2023-02-31'}]->(a)")
    process(store, history=1, on_expiry="delete")
    assert count(database) == len(NEEDED) + 1


def test_a_recycled_internal_id_does_not_make_expiry_delete_the_wrong_thing(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event", history=1, on_expiry="delete") as service:
        service.expire()
        cypher(database, "UNWIND range(1, 200) AS n CREATE (:Mine)-[:MINE]->(:Mine)")
        create(database, [Interaction("a1", "a2", day(30))])
        assert service.expire().deleted == len(NEEDED)
    assert count(database, "(:Mine)-[:MINE]->(:Mine)") == 200


def test_expiry_does_not_deadlock_with_writers_of_the_same_actors(database, store, monkeypatch):
    monkeypatch.setattr(fence, "_BATCH", 10)
    create(database, ROWS[:120])
    parts = [ROWS[first : first + 10] for first in range(120, len(ROWS), 10)]
    writer = threading.Thread(target=lambda: [create(database, part) for part in parts])
    with processor(store, service=True, clock="event", history=1, on_expiry="delete") as service:
        service.score()
        writer.start()
        while writer.is_alive():
            service.expire()
        service.expire()
        assert service.score().too_old == 0
    assert count(database) == len(NEEDED)
    assert_analyzed(database, ROWS, history=1)


def prune(database, before):
    """Do what a user's own retention job does."""
    old = "MATCH ()-[r:INTERACTED]->() WHERE r.timestamp < $before DELETE r"
    cypher(database, old, before=to_datetime(before))
    cypher(database, "MATCH (a:Actor) WHERE NOT (a)-[:INTERACTED]-() DETACH DELETE a")


@pytest.mark.parametrize("opening_is_known", [True, False])
def test_the_users_own_pruning_keeps_the_windows_and_the_ids(database, store, opening_is_known):
    create(database, [*triangle(ROWS[0].time, "uvw"), *ROWS])
    process(store, history=1)
    if not opening_is_known:
        cypher(database, "MATCH (m:CotilesModel) REMOVE m.opening")
    before = results(database)
    for cut in (day(3), day(4)):
        prune(database, cut)
        assert process(store).notices == ()
    after = results(database)
    for part in ("windows", "communities", "members"):
        assert after[part] == before[part]
    status = read_status(store)
    assert status["upToDate"]
    assert "earliest interactions were deleted" in status["notices"][0]


def test_a_service_takes_the_pruning_of_one_instant_for_no_change(database, store):
    create(database, ROWS)
    process(store, history=1)
    prune(database, ROWS[0].time + 1)
    with processor(store, service=True, clock="event") as service:
        assert service.propagate().too_old == 0
    assert not process(store).replayed
    assert_analyzed(database, ROWS, history=1)


def test_losing_the_first_actors_is_no_pruning(database, store):
    first = [Interaction("x", "a1", day(0) - 2, []), Interaction("y", "a2", day(0) - 1, [])]
    create(database, [*first, *ROWS])
    process(store, history=1)
    cypher(database, "MATCH (a:Actor {id: 'x'}) DETACH DELETE a")
    process(store)
    assert_analyzed(database, [first[1], *ROWS], history=1)
    forget(store, ["y", ROWS[0].source])
    assert not read_state(store).progress.truncated
