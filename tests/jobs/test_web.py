import socket
import threading
from datetime import timedelta

import neo4j
import pytest
from fastapi.testclient import TestClient

from benchmarks.service.instance import wait_for
from cotiles.pipeline.status import read_status
from cotiles.settings.mapping import MappingSettings
from cotiles.store.connection import Database
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles_jobs import web
from cotiles_jobs.jobs import JOBS
from cotiles_jobs.metrics import Metrics
from cotiles_jobs.schedule import Interval
from cotiles_jobs.scheduler import Scheduler
from cotiles_jobs.web import build_app


@pytest.fixture
def unreachable():
    """A store at a port of ours on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with neo4j.GraphDatabase.driver(f"bolt://127.0.0.1:{reserved.getsockname()[1]}") as driver:
            yield Store(Database(driver, None, "Neo4j"), Schema(MappingSettings(), ""))


def test_without_neo4j_the_service_is_healthy_but_not_ready_and_says_so(unreachable):
    schedules = {JOBS[0]: Interval(timedelta(days=1))}
    metrics = Metrics(schedules)
    scheduler = Scheduler(schedules, lambda job: 1 / 0, metrics)
    client = TestClient(build_app(unreachable, scheduler, metrics))
    assert client.get("/health").status_code == 200
    assert "the jobs are not running" in client.get("/ready").json()["problems"]
    with scheduler:
        wait_for(lambda: scheduler.failing_steps, "the job to fail")
        health, ready, scrape = map(client.get, ("/health", "/ready", "/metrics"))
    assert (health.status_code, ready.status_code) == (200, 503)
    assert ready.json()["problems"] == ["expire is failing", "Neo4j does not answer"]
    assert "cotiles_database_up 0.0" in scrape.text
    assert 'cotiles_job_runs_total{name="expire",result="success"} 0.0' in scrape.text
    assert "cotiles_lag_seconds" not in scrape.text
    assert client.get("/health").status_code == 503


def client_of(store):
    schedules = {JOBS[0]: Interval(timedelta(days=1))}
    metrics = Metrics(schedules)
    return TestClient(build_app(store, Scheduler(schedules, lambda job: None, metrics), metrics))


def test_a_frozen_neo4j_is_reported_as_down_and_holds_few_threads(monkeypatch):
    """As for a frozen server, the system accepts each connection and nothing ever answers."""
    monkeypatch.setattr(web, "_ANSWER_SECONDS", 0.01)
    before = set(threading.enumerate())
    with socket.create_server(("127.0.0.1", 0)) as frozen:
        driver = neo4j.GraphDatabase.driver(f"bolt://127.0.0.1:{frozen.getsockname()[1]}")
        client = client_of(Store(Database(driver, None, "Neo4j"), Schema(MappingSettings(), "")))
        for _ in range(5):
            assert "Neo4j does not answer" in client.get("/ready").json()["problems"]
            assert "cotiles_database_up 0.0" in client.get("/metrics").text
        waiting = [one for one in set(threading.enumerate()) - before if one.name == "probe"]
        assert len(waiting) == 3
    for thread in waiting:
        thread.join()
    driver.close()


def test_a_slow_status_is_left_out_while_neo4j_is_still_reported_as_up(database, monkeypatch):
    may_read = threading.Event()
    monkeypatch.setattr(web, "read_status", lambda store: may_read.wait() and read_status(store))
    monkeypatch.setattr(web, "_ANSWER_SECONDS", 600)
    monkeypatch.setattr(web, "_STATUS_SECONDS", 0.01)
    client = client_of(Store(Database(database, None, "Neo4j"), Schema(MappingSettings(), "")))
    late = client.get("/metrics").text
    assert "cotiles_database_up 1.0" in late
    assert "cotiles_backlog_interactions" not in late

    may_read.set()
    monkeypatch.setattr(web, "_STATUS_SECONDS", 600)
    assert "cotiles_backlog_interactions 0.0" in client.get("/metrics").text
