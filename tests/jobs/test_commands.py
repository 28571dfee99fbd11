import json
import socket
from datetime import timedelta

import httpx2
import pytest

from benchmarks.service import application
from benchmarks.service.instance import Instance, wait_for
from cotiles.pipeline.runs import read_runs
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.store import open_store
from cotiles.stream.time import SECOND, now
from tests.store.graphs import START, assert_analyzed, create, stream, triangle

STEPS = ("expire", "propagate", "score", "verify")
OFTEN = {f"{step}_schedule": "200ms" for step in STEPS}


def roles(driver):
    return set(
        driver.execute_query("MATCH (a:Actor) RETURN collect(a.communityRole)").records[0][0]
    )


def recorded_runs():
    with open_store() as store:
        return read_runs(store)


def test_jobs_in_any_order_give_what_analyze_gives(cli, database):
    rows = stream()
    for turn in range(3):
        create(database, rows[turn * 120 : (turn + 1) * 120])
        for name in STEPS[turn:] + STEPS[:turn]:
            assert cli("job", name, "--ttl", "4d", "--window", "2d").code == 0
        assert_analyzed(database, rows[: (turn + 1) * 120])


def test_a_job_prints_what_it_did_and_is_recorded_whether_or_not_it_fails(cli, database):
    create(database, triangle(START))
    [row] = json.loads(cli("job", "score", "--format", "json").out)
    assert (row["job"], row["interactions"], row["actorsWritten"]) == ("score", 3, 3)
    [status] = json.loads(cli("status", "--format", "json").out)
    assert status["upToDate"]
    assert cli("job", "expire", "--ttl", "1d").code == 2
    failure, success = recorded_runs()
    assert (success["job"], success["ok"]) == ("score", True)
    assert (failure["job"], failure["ok"]) == ("expire", False)
    assert "rebuild" in failure["error"]


def test_a_service_keeps_a_graph_true_reports_on_itself_and_stops_cleanly(
    cli, database, neo4j_server
):
    with Instance(neo4j_server, ttl="1h", window="1h", lease="1h", **OFTEN) as service:
        service.await_run("score")
        application.write(database, triangle(now() - 3599 * SECOND, "xyz"))
        wait_for(lambda: roles(database) == {"inactive"}, "the quiet stream to expire")
        application.write(database, triangle(START), now=True)
        wait_for(lambda: roles(database) == {"core", "inactive"}, "the triangle")

        with httpx2.Client(base_url=service.url, trust_env=False, timeout=None) as client:
            assert client.get("/health").status_code == 200
            ready = {"status": "ok", "role": "active", "problems": []}
            wait_for(lambda: client.get("/ready").json() == ready, "the service to be ready")
        wait_for(lambda: service.metric("cotiles_interactions_applied_total") == 6, "the count")
        wait_for(lambda: service.metric("cotiles_database_up") == 1, "Neo4j to answer a scrape")

        with open_store() as store, Lease(store, model_lease(store), "command", timedelta(hours=1)):
            wait_for(lambda: service.metric("cotiles_lending") == 1, "the service to report a loan")
            assert service.metric("cotiles_active") == 1
        wait_for(lambda: service.role == "active", "the service to carry on")
        assert cli("job", "score").code == 0
        refused = cli("uninstall", "--yes")
        assert refused.code == 1
        assert "Stop the service" in refused.err

        assert service.stop() == 0
    assert all(entry.keys() >= {"time", "level", "message"} for entry in service.log)
    assert [entry for entry in service.log if entry["level"] == "error"] == []
    assert not any(entry.get("role") == "standby" for entry in service.log)
    assert not any("future" in entry["message"] for entry in service.log)
    assert {run["job"] for run in recorded_runs()} == set(STEPS)
    assert json.loads(cli("status", "--format", "json").out)[0]["writer"] is None


def test_a_service_with_other_settings_than_the_graph_does_not_start(cli, database):
    create(database, triangle(START))
    cli("job", "score", "--ttl", "1d")
    outcome = cli("serve", "--port", 0, "--ttl", "2d")
    assert outcome.code == 2
    assert "cotiles rebuild" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["job", "scores"], "Choose one of expire, propagate, score"),
        (["serve", "--score-schedule", "5"], "--score-schedule: '5' is not a schedule"),
        (["serve", "--port", "70000"], "--port"),
    ],
)
def test_bad_usage_is_refused_before_any_database_is_reached(cli, arguments, message):
    outcome = cli(*arguments)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_taken_port_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as rival:
        outcome = cli("serve", "--port", rival.getsockname()[1])
    assert outcome.code == 1
    assert "Address already in use. Choose another --port" in outcome.err
