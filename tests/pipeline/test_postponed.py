"""A service leaves a large window, and the moves of a consolidation, to later steps."""

import json

import pytest

from cotiles import CotilesError
from cotiles.pipeline import forgetting, postponed
from cotiles.pipeline.turns import Turns
from cotiles.store.reading.snapshots import kept_snapshots
from cotiles.store.writeback import history, memberships
from tests.store.graphs import (
    analyzed,
    assert_analyzed,
    count,
    create,
    day,
    processor,
    results,
    stream,
    triangle,
)

ROWS = stream(days=6, rows=120)
"""Windows 0 and 1 close in these, and any later row closes window 2."""
CLOSING = triangle(day(6.5), "xyz")
SCORES_OF_IT = "()-[:SCORED]->(:Window {index: 2})"


@pytest.fixture
def service(database, store, monkeypatch):
    monkeypatch.setattr(postponed, "_MOST_ACTORS_AT_ONCE", 0)
    monkeypatch.setattr(history, "_FEW_SCORES", 10)
    create(database, ROWS)
    with processor(store, service=True, clock="event", history=2) as one:
        one.score()
        create(database, CLOSING)
        yield one


def test_a_tick_scores_its_own_actors_and_leaves_the_window_to_the_next_check(
    database, store, service
):
    assert service.propagate().windows_closed == 1
    assert count(database, "(:Actor {id: 'x', communityRole: 'core', liveDegree: 2})") == 1
    assert count(database, "(:Window)") == 2
    assert [snapshot.index for snapshot in kept_snapshots(store)] == [0, 1, 2, 3]
    assert service.verify().windows_closed == 0
    assert_analyzed(database, ROWS + CLOSING, history=2)


@pytest.mark.parametrize(
    ("time", "restarts"),
    [(5.5, False), (6.7, False), (8.5, False), (6.7, True)],
    ids=["a late row", "a new row", "the next close", "a restart"],
)
def test_nothing_that_interrupts_the_writing_of_a_window_alters_it(
    database, service, monkeypatch, time, restarts
):
    more = triangle(day(time), ["a4", "a5", "new"])
    take, waiting = Turns.take, [more]

    def after_a_tick_if_it_has_scores(turns):
        if waiting and count(database, SCORES_OF_IT):
            create(database, waiting.pop())
            if restarts:
                service.close()
            service.propagate()
        return take(turns)

    monkeypatch.setattr(Turns, "take", after_a_tick_if_it_has_scores)
    if restarts:
        with pytest.raises(CotilesError, match="The next scoring carries on"):
            service.score()
    service.score()
    assert_analyzed(database, ROWS + CLOSING + more, history=2)


def test_an_actor_can_be_forgotten_while_a_window_is_put_off(database, store, service):
    service.propagate()
    service.close()
    forgetting.forget(store, ["x"])
    service.score()
    assert count(database, "(:Window)") == 3
    assert count(database, SCORES_OF_IT) == len(analyzed(ROWS + CLOSING, history=1)["scored"])


def test_later_ticks_write_the_moves_that_one_tick_had_too_many_of(database, service, monkeypatch):
    def memberships_of(found):
        return {actor: values["communityIds"] for actor, values in found["actors"].items()}

    monkeypatch.setattr(memberships, "_MOST_MOVED_AT_ONCE", 0)
    monkeypatch.setattr(memberships, "_MOVES_IN_A_TICK", 1)
    wanted = memberships_of(analyzed(ROWS + CLOSING))
    service.propagate()
    assert memberships_of(results(database)) != wanted
    while service.propagate().actors_written:
        pass
    assert memberships_of(results(database)) == wanted


def test_a_late_row_just_after_a_close_does_not_close_the_window_again(database, service):
    create(database, triangle(day(6.6), "uvw"))
    service.propagate()
    create(database, triangle(day(6.6), "rst"))
    outcome = service.propagate()
    assert (outcome.replayed, outcome.windows_closed) == (True, 0)


@pytest.fixture
def half_written(database, service, monkeypatch):
    """The service has died after writing the window and its scores, but not its checkpoint."""

    def die(*_):
        raise ConnectionAbortedError

    with monkeypatch.context() as patch, pytest.raises(ConnectionAbortedError):
        patch.setattr(postponed, "forget_some_scores", die)
        service.score()
    service.close()
    assert count(database, SCORES_OF_IT) > 0
    assert count(database, "(:CotilesCheckpoint {window: 2})") == 0


def test_a_rebuild_replaces_a_half_written_window(database, store, half_written):
    model = {"ttl": "4d", "window": "3d"}
    with processor(store, model=model, history=2) as one:
        one.rebuild()
    assert_analyzed(database, ROWS + CLOSING, history=2, model=model)


def test_a_command_that_borrows_the_lease_writes_the_window_in_the_services_place(
    database, service, cli
):
    service.propagate()
    assert cli("job", "score", "--clock", "event").code == 0
    assert_analyzed(database, ROWS + CLOSING, history=2)
    service.score()
    assert_analyzed(database, ROWS + CLOSING, history=2)


@pytest.mark.parametrize("time", ["2024-01-06", "2024-01-07T06:00"])
def test_the_past_reads_the_same_before_and_after_the_window_is_written(
    service, half_written, cli, time
):
    question = ("outliers", "--at", time, "--limit", 0, "--format", "json")
    before = cli(*question)
    service.score()
    assert before.code == 0
    assert json.loads(before.out) == json.loads(cli(*question).out) != []
