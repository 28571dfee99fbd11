"""Steps take turns, and others run while `score` computes and writes."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.service.instance import wait_for
from cotiles import CotilesError
from cotiles.pipeline import scoring, worker
from cotiles.pipeline.status import read_status
from cotiles.pipeline.turns import Turns
from cotiles.store.writeback.scores import WrittenScores
from tests.store.graphs import (
    INACTIVE,
    assert_analyzed,
    create,
    day,
    processor,
    results,
    stream,
    triangle,
)

ROWS = stream(rows=200)


@pytest.fixture
def service(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event") as one:
        yield one


@pytest.fixture
def while_scoring(monkeypatch):
    """Has some work done once, after the scores are computed and before they are written."""
    differing, waiting = WrittenScores.differing, []

    def then_work(*arguments):
        rows = differing(*arguments)
        if waiting:
            waiting.pop()()
        return rows

    monkeypatch.setattr(WrittenScores, "differing", then_work)
    return waiting.append


def test_one_who_asks_again_at_once_comes_after_those_who_wait():
    turns, order = Turns(), []

    def take(name):
        with turns.take():
            order.append(name)

    with ThreadPoolExecutor(2) as pool:
        with turns.take():
            for waiting, name in enumerate("ab", start=2):
                pool.submit(take, name)
                wait_for(lambda waiting=waiting: len(turns._queue) == waiting, "it to queue")
            assert order == []
        take("again")
    assert order == ["a", "b", "again"]


def test_scores_in_waiting_neither_revive_an_actor_nor_count_as_up_to_date(
    database, store, service, while_scoring
):
    later = triangle(day(20), "xyz")
    while_scoring(lambda: (create(database, later), service.propagate()))
    service.score()
    actors = results(database)["actors"]
    assert {actor for (actor,), values in actors.items() if values != INACTIVE} == set("xyz")
    assert not read_status(store)["upToDate"]
    service.score()
    service.verify()
    assert read_status(store)["upToDate"]
    assert_analyzed(database, ROWS + later)


def test_a_scoring_gives_up_if_another_step_fails_and_the_next_completes_it(
    database, service, while_scoring, monkeypatch
):
    def fail():
        with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
            patch.setattr(worker, "is_loading", lambda store: 1 / 0)
            service.propagate()

    while_scoring(fail)
    with pytest.raises(CotilesError, match="Another step failed"):
        service.score()
    service.score()
    assert_analyzed(database, ROWS)


def test_steps_from_several_threads_end_as_analyze_does(database, service, monkeypatch):
    monkeypatch.setattr(scoring, "_SCORES_IN_A_TURN", 4)
    later, done = stream(1, days=8, rows=120, start=day(12)), threading.Event()

    def repeat(step):
        while not done.is_set():
            step()

    with ThreadPoolExecutor(2) as pool:
        loops = [pool.submit(repeat, step) for step in (service.score, service.expire)]
        try:
            for first in range(0, len(later), 10):
                create(database, later[first : first + 10])
                service.propagate()
        finally:
            done.set()
    assert [loop.exception() for loop in loops] == [None, None]
    service.score()
    assert_analyzed(database, ROWS + later)
