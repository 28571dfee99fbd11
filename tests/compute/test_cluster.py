"""Work on a real Dask scheduler, with worker processes, equals work done here."""

import socket

import pandas as pd
import pytest
from distributed import Client

from benchmarks.dask_cluster import dask_cluster
from cotiles.compute.cluster import on_cluster
from cotiles.compute.workers import spread
from cotiles.settings.cluster import ClusterSettings
from cotiles.stream.time import SECOND
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

STREAM = generate(Plan(actors=300, windows=3)).interactions


@pytest.fixture(scope="module")
def cluster():
    with dask_cluster(workers=3) as running:
        yield running


def tasks_run(address):
    with Client(address, set_as_default=False) as client:
        return client.run_on_scheduler(
            lambda dask_scheduler: set(dask_scheduler.cumulative_worker_metrics)
        )


@pytest.mark.slow
def test_a_sweep_gives_the_local_results(cluster, cli):
    rows = [(r.source, r.target, r.time // SECOND, ";".join(r.labels)) for r in STREAM]
    pd.DataFrame(rows, columns=["source", "target", "time", "labels"]).to_csv("in.csv", index=False)
    flag = ("--scheduler", cluster[0])
    sweep = ("sweep", "in.csv", "--windows", "30d", "--alphas", "0.5", "--format", "json")
    assert cli(*sweep, *flag).out == cli(*sweep, "--processes", "1").out != ""
    assert "run_trial" in str(tasks_run(cluster[0]))


@pytest.mark.filterwarnings("error:Sending large graph")
@pytest.mark.slow
def test_a_large_task_draws_no_warning(cluster):
    with on_cluster(ClusterSettings(scheduler=cluster[0])):
        assert list(spread(len, [(bytes(20_000_000),)])) == [20_000_000]


@pytest.mark.slow
def test_an_absent_scheduler_is_one_clear_failure(cli, monkeypatch):
    monkeypatch.setattr("cotiles.compute.cluster._PATIENCE", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        result = cli("sweep", "in.csv", "--scheduler", address)
    assert result.code == 1
    assert f"No Dask scheduler answers at {address}" in result.err
