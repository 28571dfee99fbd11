import threading
from collections import Counter
from contextlib import ExitStack
from datetime import timedelta

import pytest

from benchmarks.service.instance import wait_for
from cotiles.store.locking.lease import LeaseHeld, LeaseLost
from cotiles.store.locking.lending import LeaseLent
from cotiles_jobs.jobs import Analysis, Step
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.runner import Run
from cotiles_jobs.schedule import Interval
from cotiles_jobs.scheduler import Patience, Scheduler

OFTEN, DAILY = Interval(timedelta(milliseconds=5)), Interval(timedelta(days=1))


def step(name, work):
    return Step(name, "", work, "off")


def analysis(work):
    return Analysis("analysis", "", work)


def eventually(condition):
    assert wait_for(condition, "the scheduler")


def scheduler_of(schedules):
    def run(job):
        work = job.run if isinstance(job, Step) else job.start
        work()
        return Run(job, 0)

    return Scheduler(schedules, run, Metrics(schedules), Patience(first=0.01))


@pytest.fixture
def start():
    with ExitStack() as stack:
        yield lambda schedules: stack.enter_context(scheduler_of(schedules))


def test_pauses_double_up_to_a_limit():
    pauses = [Patience().after(failures, step("a", None)) for failures in (1, 2, 3, 6, 10**6)]
    assert pauses == [1, 2, 4, 30, 30]


def test_a_failed_daily_job_is_tried_again_soon_until_it_succeeds(start, caplog):
    errors = [KeyError("third"), OSError("second"), ValueError("first")]

    def work():
        if errors:
            raise errors.pop()

    scheduler = start({step("score", work): DAILY})
    eventually(lambda: scheduler.role == "active" and not scheduler.failing_steps)
    failures = [record for record in caplog.records if record.levelname == "ERROR"]
    assert [record.fields["retrySeconds"] for record in failures] == [0.01, 0.02, 0.04]
    assert scheduler.is_alive


def test_a_retry_that_falls_due_before_the_failed_run_has_ended_is_not_lost(caplog):
    errors = [OSError("only once")]

    def work():
        if errors:
            raise errors.pop()

    def fail_and_linger(job, error):
        Scheduler._fail(scheduler, job, error)
        eventually(lambda: "maximum number of running instances" in caplog.text)

    caplog.set_level("WARNING", "apscheduler")
    scheduler = scheduler_of({step("score", work): DAILY})
    scheduler._fail = fail_and_linger
    with scheduler:
        eventually(lambda: scheduler.role == "active")


def test_a_job_that_always_fails_leaves_the_others_running(start):
    runs = []
    scheduler = start({step("a", lambda: 1 / 0): OFTEN, step("b", lambda: runs.append(1)): OFTEN})
    eventually(lambda: len(runs) > 5)
    assert scheduler.failing_steps == ["a"]


@pytest.mark.parametrize("kind", [analysis, lambda work: step("score", work)])
def test_a_long_job_does_not_hold_up_a_step(start, kind):
    began, finish, runs = threading.Event(), threading.Event(), Counter()

    def long():
        began.set()
        finish.wait(600)

    start({step("propagate", lambda: runs.update([began.is_set()])): OFTEN, kind(long): DAILY})
    eventually(lambda: runs[True] > 5)
    finish.set()


@pytest.mark.parametrize(("refusal", "role"), [(LeaseHeld, "standby"), (LeaseLent, "lending")])
def test_a_service_keeps_asking_for_the_lease_and_analyses_nothing_until_it_has_it(
    start, refusal, role
):
    refusals, analysed, freed = [], threading.Event(), threading.Event()

    def work():
        if not freed.is_set():
            refusals.append(1)
            raise refusal("Another holds it.")

    scheduler = start({step("score", work): DAILY, analysis(analysed.set): DAILY})
    eventually(lambda: len(refusals) > 3)
    assert (scheduler.role, scheduler.failing_steps, analysed.is_set()) == (role, [], False)
    freed.set()
    eventually(analysed.is_set)
    assert scheduler.role == "active"


def test_an_analysis_that_loses_a_lease_of_its_own_has_merely_failed(start, caplog):
    def work():
        raise LeaseLost("Another took over.")

    scheduler = start({step("score", lambda: None): DAILY, analysis(work): DAILY})
    eventually(lambda: "The job failed: Another took over." in caplog.messages)
    assert (scheduler.role, scheduler.failing_steps) == ("active", [])


def test_stopping_finishes_the_running_job_and_drops_the_waiting_one():
    began, finished = threading.Event(), []

    def work():
        began.set()
        scheduler._stopping.wait(600)
        finished.append(1)

    scheduler = scheduler_of({analysis(work): DAILY, Analysis("other", "", work): DAILY})
    with scheduler:
        eventually(began.is_set)
    assert finished == [1]
    assert not scheduler.is_alive
