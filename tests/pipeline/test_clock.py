import pytest

from cotiles.pipeline import clock
from cotiles.pipeline.status import read_status
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY, SECOND, to_datetime
from tests.store.graphs import (
    INACTIVE,
    assert_analyzed,
    count,
    create,
    day,
    process,
    processor,
    results,
    stream,
    triangle,
)

CORE = "(:Actor {communityRole: 'core'})"


@pytest.fixture
def set_time(monkeypatch):
    return lambda instant: monkeypatch.setattr(clock, "now", lambda: instant)


def test_a_quiet_stream_still_expires(database, store, set_time):
    create(database, triangle(day(0)))
    with processor(store, service=True, lateness="0s") as service:
        set_time(day(4) - 1)
        service.score()
        assert count(database, CORE) == 3
        set_time(day(4))
        service.expire()
        assert list(results(database)["actors"].values()) == [INACTIVE] * 3
        service.score()
    [community] = results(database)["communities"].values()
    assert (community["active"], community["endedAt"]) == (False, to_datetime(day(4)))
    assert count(database, "()-[:MEMBER_OF]->()") == 0


def test_the_wall_clock_is_held_back_by_the_lateness_and_never_returns(database, store, set_time):
    create(database, triangle(day(0)) + triangle(day(1), "def"))
    set_time(day(1) + SECOND)
    outcome = process(store, clock="wall", lateness="5s")
    assert (outcome.clock, outcome.interactions) == (to_datetime(day(1) - 4 * SECOND), 3)
    set_time(day(0.5))
    assert process(store, clock="wall").clock == outcome.clock


def test_the_jobs_follow_historical_data_and_say_so(database, store, caplog):
    rows = stream(rows=100)
    with processor(store, service=True) as service:
        service.score()
        create(database, rows)
        service.score()
        service.score()
    assert_analyzed(database, rows)
    assert caplog.text.count("the clock follows them") == 1


def test_old_data_on_the_wall_clock_gives_a_notice_not_a_silently_empty_graph(database, store):
    create(database, triangle(day(0)))
    outcome = process(store, model={"ttl": "4d", "window": "100d"}, clock="wall")
    assert count(database, CORE) == 0
    assert outcome.notices == tuple(read_status(store)["notices"])
    assert 'clock = "event"' in outcome.notices[0]


@pytest.mark.parametrize("false_date_first", [False, True])
def test_a_date_in_2099_neither_drags_the_clock_nor_wipes_the_graph(
    database, store, false_date_first
):
    rows = stream(rows=100)
    create(database, [Interaction("x", "y", day(75 * 365))])
    if false_date_first:
        process(store)
    create(database, rows)
    assert process(store).ahead == 1
    assert_analyzed(database, rows, idle="xy")


def test_a_row_from_the_future_is_applied_when_its_time_comes(database, store, set_time):
    create(database, triangle(day(0)) + triangle(day(2), "def"))
    with processor(store, service=True, clock="event") as service:
        set_time(day(1))
        assert service.propagate().ahead == 3
        set_time(day(2))
        assert service.propagate().ahead == 0
    assert count(database, CORE) == 6


def test_a_date_in_1979_changes_no_live_result(database, store):
    rows = [Interaction("x", "y", day(-45 * 365)), *stream(rows=100)]
    create(database, rows)
    process(store)
    assert_analyzed(database, rows)
    assert count(database, CORE) > 0


def test_a_simulation_that_lies_wholly_in_the_future_is_processed(database, store):
    rows = stream(rows=100, start=day(50 * 365))
    rows += triangle(rows[-1].time + 9 * DAY)
    create(database, rows)
    process(store)
    assert_analyzed(database, rows)


def test_a_row_stamped_during_a_step_or_by_a_faster_clock_is_not_called_future(
    database, store, set_time
):
    create(database, triangle(day(0)) + triangle(day(1) + 30 * SECOND, "def"))
    with processor(store, service=True) as service:
        set_time(day(1))
        outcome = service.score()
        assert (outcome.ahead, outcome.notices) == (0, ())
        status = read_status(store)
        assert (status["ahead"], status["notices"], status["backlog"]) == (0, [], 3)
        set_time(day(1) + 31 * SECOND)
        assert service.propagate().interactions == 3
