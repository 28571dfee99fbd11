"""Edits that no count reveals are found and mended, and `status` does not vouch for them."""

import math

import pytest

from cotiles.pipeline import verification
from cotiles.pipeline.erasure.traces import checkpointed_actors
from cotiles.pipeline.status import read_status
from cotiles.settings.mapping import MappingSettings
from cotiles.store.reading import results as stored
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.upkeep.removal import uninstall
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import SECOND, to_datetime
from tests.store.graphs import (
    assert_analyzed,
    create,
    cypher,
    day,
    delete,
    process,
    processor,
    stream,
    triangle,
)

ROWS = stream(days=16, rows=240)
MERGE = """
    MATCH (gone:Actor {id: 'a21'}), (kept:Actor {id: 'a22'})
    CALL (gone, kept) {
      MATCH (gone)-[old]->(other) WITH *, CASE other WHEN gone THEN kept ELSE other END AS target
      CREATE (kept)-[new:$(type(old))]->(target) SET new = properties(old)
    }
    CALL (gone, kept) {
      MATCH (other)-[old]->(gone) WHERE other <> gone
      CREATE (other)-[new:$(type(old))]->(kept) SET new = properties(old)
    }
    DETACH DELETE gone"""
EDITED_RESULTS = (
    "MATCH (a:Actor) WHERE a.id STARTS WITH 'a2' SET a = {id: a.id}",
    "MATCH (a:Actor {communityRole: 'inactive'}) SET a.communityIds = [1]",
    "MATCH (a:Actor {communityRole: 'core'}) SET a.outlierScore = [1], a.topLabels = 5",
    "MATCH ()-[m:MEMBER_OF {role: 'core'}]->() SET m.since = 'long ago'",
    "MATCH ()-[m:MEMBER_OF]->() WITH m LIMIT 1 DELETE m",
    "MATCH (c:Community {active: true}) SET c.name = 'mine'",
    "MATCH (c:Community {active: true}) DETACH DELETE c",
    "MATCH (c:Community {active: false}) WITH c ORDER BY c.endedAt LIMIT 1 SET c.name = 'mine'",
    "MATCH (w:Window {index: 0}) SET w.births = 99",
    "MATCH ()-[s:SCORED]->() WITH s LIMIT 1 SET s.outlierScore = 7",
    "MATCH ()-[s:SCORED]->() WITH s LIMIT 1 SET s.communityIds = 'all'",
    "MATCH (w:Window) WITH w ORDER BY w.index DESC LIMIT 1 SET w.communityNames = ['mine']",
)


def renamed(rows, old, new):
    swap = {old: new}.get
    return [
        r._replace(source=swap(r.source, r.source), target=swap(r.target, r.target)) for r in rows
    ]


def finish_a_pass(service, store):
    """Returns how many steps that took."""
    last = read_state(store).progress.verified_at
    for steps in range(1, 200):
        service.verify()
        if read_state(store).progress.verified_at != last:
            return steps
    pytest.fail("The pass never ended.")


def is_up_to_date(store):
    return read_status(store, verify_up_to=math.inf)["upToDate"]


@pytest.fixture
def service(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event", history=2) as service:
        service.score()
        finish_a_pass(service, store)
        yield service


def test_the_service_mends_edited_interactions_of_any_age(database, store, service):
    def check(query, rows, **parameters):
        cypher(database, query, **parameters)
        assert not is_up_to_date(store)
        finish_a_pass(service, store)
        assert_analyzed(database, rows, history=2)
        finish_a_pass(service, store)
        assert is_up_to_date(store)

    assert checkpointed_actors(store) >= {"a16", "a20", "a21"}
    rows = [row._replace(labels=["new"]) if row.source == "a4" else row for row in ROWS]
    check("MATCH (:Actor {id: 'a4'})-[r:INTERACTED]->() SET r.labels = ['new']", rows)
    rows = [row._replace(time=day(13)) if row.time < day(1) else row for row in rows]
    move = "MATCH ()-[r:INTERACTED]->() WHERE r.timestamp < $old SET r.timestamp = $new"
    check(move, rows, old=to_datetime(day(1)), new=to_datetime(day(13)))
    rows = renamed(rows, "a20", "ann")
    check("MATCH (a:Actor {id: 'a20'}) SET a.id = 'ann'", rows)
    rows = renamed(rows, "a21", "a22")
    check(MERGE, rows)
    rows = [row for row in rows if "a16" not in row[:2]]
    check("MATCH (a:Actor {id: 'a16'}) DETACH DELETE a", rows)
    assert checkpointed_actors(store).isdisjoint({"a16", "a20", "a21"})


def test_the_service_mends_edited_results(database, store, service):
    for query in EDITED_RESULTS:
        cypher(database, query)
        assert not is_up_to_date(store), query
        finish_a_pass(service, store)
        assert_analyzed(database, ROWS, history=2)
        finish_a_pass(service, store)


def test_results_edited_between_a_scoring_and_the_next_pass_are_mended(database, store, service):
    rows = list(ROWS)
    for number, query in enumerate(EDITED_RESULTS[4:6]):
        rows += triangle(ROWS[-1].time + number + 1, "xyz")
        create(database, rows[-3:])
        service.score()
        assert not read_status(store)["upToDate"]
        cypher(database, query)
        finish_a_pass(service, store)
        assert_analyzed(database, rows, history=2)


def test_an_applications_values_on_idle_actors_are_not_mended_for_ever(database, store, service):
    values = [{"scoredAt": "2024"}, {"communityRole": "core"}, {"communityIds": [4]}]
    cypher(
        database,
        "UNWIND range(0, 2) AS id CREATE (a:Actor {id: id}) SET a += $values[id]",
        values=values,
    )
    service.score()
    scorings = read_state(store).progress.scorings

    finish_a_pass(service, store)

    assert read_state(store).progress.scorings == scorings


def test_run_mends_edited_results(database, store):
    create(database, ROWS)
    process(store, history=2)
    assert is_up_to_date(store)
    for query in (EDITED_RESULTS[0], EDITED_RESULTS[7]):
        cypher(database, query)
        assert "have been edited" in read_status(store, verify_up_to=math.inf)["notices"][0]
        process(store)
        assert_analyzed(database, ROWS, history=2)
        assert is_up_to_date(store)


def test_a_step_reads_a_bounded_part_and_late_rows_between_steps_cause_no_second_replay(
    database, store, monkeypatch
):
    monkeypatch.setattr(verification, "_PAGE_INTERACTIONS", 30)
    monkeypatch.setattr(stored, "PAGE_ACTORS", 7)
    create(database, ROWS)
    read, page = [], StreamReader._page
    late = triangle(day(13), ["a20", "a21", "late"])
    with processor(store, service=True, clock="event", history=2, verify_rows=1) as service:
        service.score()
        service.verify()
        create(database, late)
        assert service.score().replayed
        monkeypatch.setattr(
            StreamReader, "_page", lambda *span: read.append(page(*span)) or read[-1]
        )
        assert finish_a_pass(service, store) > len(ROWS) / 30
    assert max(len(one.rows.interactions) for one in read) < 40
    assert read_state(store).progress.rewrites == 1
    assert_analyzed(database, ROWS + late, history=2)


def test_an_edit_that_needs_deleted_interactions_is_reported_until_a_rebuild(database, store):
    create(database, ROWS)
    process(store, history=1, on_expiry="delete")
    edit = "MATCH ()-[r:INTERACTED]->() WHERE $first <= r.timestamp < $end SET r.labels = ['new']"
    cypher(database, edit, first=to_datetime(day(14)), end=to_datetime(day(15)))
    assert process(store).notices == ()
    rows = [r._replace(labels=["new"]) if day(14) <= r.time < day(15) else r for r in ROWS]
    assert_analyzed(database, rows, history=1)

    cypher(database, edit, first=to_datetime(day(10)), end=to_datetime(day(11)))
    assert process(store).replayed
    status = read_status(store)
    assert not status["upToDate"]
    assert "cotiles rebuild" in status["notices"][0]
    with processor(store) as command:
        command.rebuild()
    assert is_up_to_date(store)


def test_an_old_verification_does_not_vouch_for_the_results(database, store):
    create(database, triangle(day(0)))
    process(store)
    assert read_status(store)["upToDate"]
    cypher(database, "MATCH (m:CotilesModel) SET m.verifiedAt = $then", then=day(0))
    status = read_status(store)
    assert (status["upToDate"], status["verifiedAt"]) == (False, to_datetime(day(0)))
    assert "cannot be ruled out" in status["notices"][0]


def test_a_scoring_by_itself_reads_the_history_only_if_no_recent_verification_vouches(
    database, store
):
    def score():
        with processor(store, clock="event") as command:
            command.score_and_vouch()
        assert read_status(store)["upToDate"]
        return read_state(store).progress.verified_at

    rows, more = stream(days=3, rows=60), triangle(day(3.1), "xyz")
    create(database, rows)
    first = score()
    create(database, more)
    assert score() == first
    assert is_up_to_date(store)

    cypher(database, "MATCH (w:Window {index: 0}) SET w.births = 99")
    nearly_stale = first - (verification.FRESH_MINUTES - 1) * 60 * SECOND
    cypher(database, "MATCH (m:CotilesModel) SET m.verifiedAt = $then", then=nearly_stale)
    assert score() > first
    assert_analyzed(database, rows + more)


def test_what_another_model_deleted_on_expiry_is_no_correction(database, store):
    create(database, ROWS)
    other = store.under(Schema(store.schema.mapping, "x_"))
    process(store, history=1)
    assert process(other, history=1, on_expiry="delete").deleted
    process(store)
    uninstall(other)
    assert not process(store).replayed
    assert_analyzed(database, ROWS, history=1)


def test_pages_reach_every_actor_of_every_label_and_kind_of_id(database, store, monkeypatch):
    monkeypatch.setattr(stored, "PAGE_ACTORS", 2)
    mapping = MappingSettings(actor_labels=["A", "B"], id_property=["x", "y"], qualify_ids=True)
    ids = [-1, 0, 7, "a", "b", "c"]
    cypher(database, "UNWIND $ids AS id CREATE (:A {x: id}), (:B {y: id})", ids=ids)
    pages = list(stored.actor_pages(store.under(Schema(mapping))))
    assert max(map(len, pages)) == 2
    found = sorted(actor.id for page in pages for actor in page)
    assert found == sorted(f"{label}:{one}" for label in "AB" for one in ids)


def test_deleting_the_last_row_takes_the_event_clock_back_before_the_kept_windows(database, store):
    rows, last = triangle(day(0)), Interaction("a", "b", day(9), [])
    create(database, [*rows, last])
    process(store, history=1)
    delete(database, last)
    process(store)
    assert_analyzed(database, rows)
