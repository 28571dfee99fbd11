"""Commands borrow a service's lease, and the service gets it back."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from datetime import timedelta

import pytest

from benchmarks.service.instance import wait_for
from cotiles.pipeline.rebuilding import rebuild
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease, LeaseHeld
from cotiles.store.locking.lending import LeaseLent, ServiceLease
from cotiles.store.upkeep.migrations import migrate
from tests.store.graphs import assert_analyzed, count, create, cypher, process, processor, stream

HOUR = timedelta(hours=1)
MARK = "CREATE (:Written)"


@pytest.fixture(autouse=True)
def _installed(store):
    migrate(store)


def service_lease(store, between_steps=nullcontext):
    return ServiceLease(store, "test", HOUR, between_steps)


def command_lease(store, **options):
    return Lease(store, "test", "command", HOUR, **options)


def test_the_lease_is_lent_only_once_the_running_step_has_ended(database, store):
    asked, step_ended = threading.Event(), threading.Event()

    @contextmanager
    def between_steps():
        asked.set()
        step_ended.wait()
        yield

    command = command_lease(store)
    with service_lease(store, between_steps) as service, ThreadPoolExecutor(1) as pool:
        borrowing = pool.submit(command.acquire)
        try:
            asked.wait(180)
            service.run(MARK)
            assert not command.held
        finally:
            step_ended.set()
        borrowing.result()
        command.run(MARK)
        with pytest.raises(LeaseLent, match="a cotiles command"):
            service.acquire()
        command.release()
    assert count(database, "(:Written)") == 2
    assert count(database, "(:CotilesLease)") == 0


def test_a_lent_lease_returns_to_its_service_and_never_to_a_standby(store):
    with service_lease(store) as service:
        # Holding this keeps the service from taking the lease back before the standby has tried.
        with command_lease(store) as command, service._changing_hands:
            command.release()
            with pytest.raises(LeaseHeld, match="a cotiles service") as refusal:
                service_lease(store).acquire()
        assert not isinstance(refusal.value, LeaseLent)
        wait_for(lambda: service.held, "the service to take its lease back")


def test_the_lease_returns_when_its_borrower_falls_silent(database, store):
    with service_lease(store) as service, command_lease(store):
        cypher(database, "MATCH (lease:CotilesLease) SET lease.expiresAt = datetime()")
        wait_for(lambda: service.held, "the service to take its lease back")


def test_a_request_that_nobody_repeats_lapses(database, store):
    lent = threading.Event()
    with service_lease(store, lambda: nullcontext(lent.set())) as service:
        asking = "MATCH (lease:CotilesLease) SET lease.wantedUntil = datetime() + duration($span)"
        cypher(database, asking, span="PT1H")
        wait_for(lambda: lent.is_set() and not service.held, "the lease to be lent")
        cypher(database, asking, span="PT0S")
        wait_for(lambda: service.held, "the service to take its lease back")


def test_a_service_that_stops_while_lending_leaves_no_claim(store):
    with service_lease(store) as service, command_lease(store) as command:
        service.release()
        command.run(MARK)
    with service_lease(store) as heir:
        assert heir.held


def test_work_that_a_service_would_undo_is_refused_even_while_the_lease_is_lent(store):
    refused = pytest.raises(LeaseHeld, match=r"Uninstalling is not possible.*Stop the service")
    with service_lease(store), command_lease(store), refused:
        command_lease(store, needs_no_service="Uninstalling").acquire()


def test_a_service_carries_on_from_a_run_and_follows_the_settings_of_a_rebuild(database, store):
    rows, changed = stream(rows=120), {"ttl": "6d", "window": "3d"}
    with processor(store, service=True, clock="event", lease="1h") as service:

        def score_once_returned():
            wait_for(lambda: service._supervisor.lease.held, "the service to take its lease back")
            service.score()

        create(database, rows[:30])
        service.score()
        create(database, rows[30:60])
        process(store)
        create(database, rows[60:90])
        score_once_returned()
        assert_analyzed(database, rows[:90])

        model = ModelSettings(**changed)
        rebuild(store, model, ProcessingSettings(), MappingSettings())
        create(database, rows[90:])
        score_once_returned()
        with pytest.raises(LeaseHeld, match="Changing the mapping is not possible"):
            rebuild(store, model, ProcessingSettings(), MappingSettings(labels_property="tags"))
    assert_analyzed(database, rows, model=changed)
