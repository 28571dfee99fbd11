"""Each interaction counts exactly once, whenever it commits."""

import pytest

from benchmarks.library import plan_steps
from cotiles.pipeline.processor import Processor
from cotiles.pipeline.status import read_status
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store import times
from cotiles.store.reading import replay
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.upkeep.migrations import migrate
from cotiles.stream.interactions import Interaction
from tests.store.graphs import (
    SETTINGS,
    assert_analyzed,
    create,
    cypher,
    day,
    delete,
    process,
    processor,
    results,
    stream,
    triangle,
)

ROWS = stream(rows=200)


@pytest.fixture
def rows_read(monkeypatch):
    """How many interactions each read has brought from the graph, if only their times."""
    found, columns = [], StreamReader._columns

    def counting(*arguments, **parameters):
        for name, record in columns(*arguments, **parameters):
            found.append(len(record.get("times", [])))
            yield name, record

    monkeypatch.setattr(StreamReader, "_columns", counting)
    return found


@pytest.mark.parametrize("when", [day(-3), day(5), day(10) - 1, ROWS[-1].time])
def test_a_late_row_is_replayed_from_the_window_before_it(database, store, when):
    create(database, ROWS)
    process(store)
    late = triangle(when, ["a1", "a9", "late"])
    create(database, late)
    outcome = process(store)
    assert (outcome.replayed, outcome.interactions, outcome.too_old) == (True, 3, 0)
    assert_analyzed(database, ROWS + late)


def test_deleting_the_last_rows_takes_the_event_clock_back_across_a_window(database, store):
    last = Interaction("a1", "a2", day(14.5), [])
    create(database, [*ROWS, last])
    process(store)
    delete(database, last)
    process(store)
    assert_analyzed(database, ROWS)


def test_deleting_every_row_leaves_no_result(database, store):
    create(database, ROWS)
    process(store)
    cypher(database, "MATCH ()-[r:INTERACTED]->() DELETE r")
    assert process(store).clock is None
    found = results(database)
    assert {actor["communityRole"] for actor in found.pop("actors").values()} == {"inactive"}
    assert not any(found.values())


def test_score_sees_one_row_deleted_and_another_added(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event") as service:
        service.score()
        moved = ROWS[100]._replace(time=ROWS[100].time + 1)
        delete(database, ROWS[100])
        create(database, [moved])
        assert service.score().replayed
    assert_analyzed(database, [*ROWS[:100], moved, *ROWS[101:]])


def test_run_sees_labels_that_were_edited(database, store):
    create(database, ROWS)
    process(store)
    cypher(database, "MATCH (:Actor {id: 'a8'})-[r:INTERACTED]->() SET r.labels = ['new']")
    process(store)
    assert_analyzed(database, [r._replace(labels=["new"]) if r.source == "a8" else r for r in ROWS])


def test_a_row_older_than_the_history_is_reported_until_it_is_replayed(database, store, caplog):
    create(database, ROWS)
    process(store, history=2)
    before, old = results(database), triangle(day(1), ["a1", "a2", "a9"])
    create(database, old)
    with processor(store, clock="event") as one:
        assert one.score().too_old == read_status(store)["tooOld"] == 3
    assert "3 interactions arrived or went too late" in caplog.text
    assert "cotiles run" in caplog.text
    assert results(database) == before
    assert process(store).too_old == 0
    assert_analyzed(database, ROWS + old, history=2)


def test_a_restart_agrees_with_a_service_on_an_old_row_that_is_still_live(database, store):
    model = {"ttl": "inf", "window": "2d"}
    create(database, ROWS)
    with processor(store, service=True, model=model, clock="event", history=1) as service:
        service.score()
        create(database, triangle(day(1), ["a1", "a2", "old"]))
        assert service.score().too_old == 3
    cypher(database, "MATCH (m:CotilesModel) SET m.scored = false")
    with processor(store, model=model, clock="event") as restarted:
        assert restarted.score().actors_written == 0


def test_a_row_that_commits_behind_a_step_is_seen_before_its_window_leaves_the_history(
    database, store
):
    create(database, ROWS)
    late = triangle(day(1), ["a1", "a9", "late"])
    waiting = [late]

    def as_a_window_closes(*progress):
        if waiting:
            create(database, waiting.pop())

    settings = ModelSettings(**SETTINGS), ProcessingSettings(history=1)
    with Processor(store, *settings, report=as_a_window_closes) as one:
        assert one.process().too_old == 0
    assert_analyzed(database, ROWS + late, history=1)


@pytest.mark.parametrize("query", ["rows", "times", "page_end"])
def test_reading_a_span_costs_nothing_for_what_lies_before_and_after_it(database, store, query):
    def hits():
        statement = store.under(store.schema.by_type()["INTERACTED"]).render(
            f"store/interactions/{query}"
        )
        ranges = times.ranges(day(20), day(22), "auto")
        parameters = {"ranges": ranges, "size": 5, "hasAmounts": False}
        plan = database.execute_query(f"PROFILE {statement}", parameters).summary.profile
        return sum(count for *_, count in plan_steps(plan))

    create(database, triangle(day(21)))
    migrate(store)
    alone = hits()
    create(database, ROWS + stream(rows=200, start=day(30)))
    assert hits() == alone > 0


def test_an_idle_tick_reads_no_interaction(database, store, rows_read):
    create(database, ROWS)
    with processor(store, service=True, clock="event") as service:
        service.score()
        assert sum(rows_read) >= len(ROWS)
        rows_read.clear()
        service.propagate()
        service.expire()
    assert sum(rows_read) == 0


def test_a_row_with_the_clocks_own_time_replays_only_the_tail(
    database, store, rows_read, monkeypatch
):
    monkeypatch.setattr(replay, "_FEWEST_ROWS_BETWEEN_COPIES", 1)
    create(database, ROWS)
    late = [Interaction("a1", "late", ROWS[-1].time, [])]
    with processor(store, service=True, clock="event") as service:
        service.score()
        create(database, late)
        rows_read.clear()
        assert service.propagate().replayed
        assert sum(rows_read) < 10
        service.score()
    assert_analyzed(database, ROWS + late)
