import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from types import SimpleNamespace

import pytest

from benchmarks.service.instance import wait_for
from cotiles.store.locking import lease as leases
from cotiles.store.locking.lease import Lease, LeaseHeld, LeaseLost
from cotiles.store.upkeep.migrations import migrate
from tests.store.graphs import assert_analyzed, count, create, cypher, processor, stream

MARK = "CREATE (:Written)"


@pytest.fixture(autouse=True)
def _installed(store):
    migrate(store)


def run_out(driver):
    """As if the holder had been paused for longer than its lease."""
    cypher(driver, "MATCH (lease:CotilesLease) SET lease.expiresAt = datetime() - duration('PT1S')")


@pytest.mark.parametrize("run", [Lease.run, Lease.run_beside])
def test_a_former_holder_cannot_write_or_release(database, store, run):
    with Lease(store, "test", "service", timedelta(hours=1)) as former:
        run_out(database)
        with Lease(store, "test", "service") as holder:
            with pytest.raises(LeaseLost):
                run(former, MARK)
            former.release()
            run(holder, MARK)
    assert count(database, "(:Written)") == 1


def test_a_takeover_waits_for_a_write_that_was_made_beside_the_lease(database, store):
    blocked = (
        "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN count(*) AS n"
    )

    def wait_for_blocked(transactions):
        wait_for(lambda: cypher(database, blocked)[0]["n"] == transactions, "a lock")

    cypher(database, "CREATE (:Written)")
    with (
        Lease(store, "test", "service", timedelta(hours=1)) as former,
        ThreadPoolExecutor(2) as pool,
        database.session() as application,
        application.begin_transaction() as hindrance,
    ):
        hindrance.run("MATCH (node:Written) SET node.by = 'application'").consume()
        write = pool.submit(former.run_beside, "MATCH (node:Written) SET node.by = 'former'")
        wait_for_blocked(1)
        former.run(MARK)  # The write that waits does not hold up this one.
        run_out(database)
        heir = Lease(store, "test", "service")
        takeover = pool.submit(heir.acquire)
        wait_for_blocked(2)
        hindrance.commit()
        takeover.result()
        assert count(database, "(:Written {by: 'former'})") == 1
        write.result()
        heir.release()


def test_tokens_only_grow(database, store):
    tokens = []
    for _ in range(3):
        with Lease(store, "test", "command"):
            tokens += cypher(database, "MATCH (lease:CotilesLease) RETURN lease.token AS token")
    assert tokens[0]["token"] < tokens[1]["token"] < tokens[2]["token"]


def test_commands_take_turns(store):
    inside, most = [], []

    def work():
        with Lease(store, "test", "command") as lease:
            inside.append(lease)
            lease.run(MARK)
            most.append(len(inside))
            inside.remove(lease)

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert most == [1] * 4


def test_a_command_is_refused_beside_a_living_service_that_does_not_lend(
    database, store, monkeypatch
):
    with Lease(store, "test", "service", timedelta(hours=1)) as service:
        cypher(database, "MATCH (lease:CotilesLease) SET lease.host = 'another machine'")
        monkeypatch.setattr(leases, "time", SimpleNamespace(sleep=lambda _: service.renew()))
        with pytest.raises(LeaseHeld, match=r"a cotiles service.*too old"):
            Lease(store, "test", "command").acquire()


def test_the_lease_of_a_process_that_has_ended_is_taken_at_once(database, store):
    ended = subprocess.Popen([sys.executable, "-c", ""])
    ended.wait()
    with Lease(store, "test", "service", timedelta(hours=1)):
        with pytest.raises(LeaseHeld):
            Lease(store, "test", "service").acquire()
        cypher(database, "MATCH (lease:CotilesLease) SET lease.pid = $pid", pid=ended.pid)
        with Lease(store, "test", "service") as heir:
            assert heir.held


def test_a_standby_takes_over_and_the_paused_holder_later_carries_on(database, store):
    rows = stream(rows=210)
    first, standby = (processor(store, service=True, clock="event", lease="1h") for _ in range(2))
    create(database, rows[:70])
    first.score()
    with pytest.raises(LeaseHeld):
        standby.score()
    run_out(database)
    create(database, rows[70:140])
    with standby:
        standby.score()
        with pytest.raises(LeaseLost):
            first.score()
    create(database, rows[140:])
    with first:
        first.score()
    assert_analyzed(database, rows)
