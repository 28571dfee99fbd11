"""Plays an hour and a half of scrapes to the shipped rules, in Prometheus's own evaluator."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from cotiles_jobs.jobs import JOBS
from cotiles_jobs.metrics import _GAUGES, Metrics

RULES = Path(__file__).parents[2] / "monitoring" / "alerts.yml"

# In promtool's notation, "1x90" is 1 for 90 minutes, and "0+60x90" grows by 60 each minute.
HEALTHY = {
    "up": "1x90",
    "cotiles_active": "1x90",
    "cotiles_database_up": "1x90",
    "cotiles_backlog_interactions": "3x90",
    "cotiles_lag_seconds": "2x90",
    "cotiles_too_old_interactions": "0x90",
    "cotiles_unreadable_interactions": "0x90",
    "cotiles_verified_timestamp_seconds": "0+60x90",
    "cotiles_job_runs_total": "0x70 1x19",
}
STANDBY = HEALTHY | {"cotiles_active": "0x90"}
DEAD = dict.fromkeys(HEALTHY, "0x9 stale") | {"up": "1x9 0x80"}
WITHOUT_STATUS = {name: HEALTHY[name] for name in ("up", "cotiles_active", "cotiles_database_up")}
NEVER_VERIFIED = {name: values for name, values in HEALTHY.items() if "verified" not in name}

CASES = {
    "a writer and a standby": ([HEALTHY, STANDBY], []),
    "a standby has taken over": ([DEAD, HEALTHY], []),
    "every service is dead": ([DEAD, DEAD], ["Absent", "NoWriter"]),
    "every target is gone": ([], ["Absent"]),
    "only a standby is left": ([DEAD, STANDBY], ["NoWriter"]),
    "two writers": ([HEALTHY, HEALTHY], ["SeveralWriters"]),
    "Neo4j is down": ([WITHOUT_STATUS | {"cotiles_database_up": "0x90"}], ["DatabaseDown"]),
    "the status is slow": ([WITHOUT_STATUS], ["StatusUnreadable"]),
    "the lag grows": ([HEALTHY | {"cotiles_lag_seconds": "0+60x90"}], ["Lagging"]),
    "a job fails every 15 minutes": (
        [HEALTHY | {"cotiles_job_runs_total": "0x14 1x14 2x14 3x14 4x14 5x15"}],
        ["JobFailing"],
    ),
    "a time is unreadable": (
        [HEALTHY | {"cotiles_unreadable_interactions": "1x90"}],
        ["InteractionsLeftOut"],
    ),
    "verifying has stopped": (
        [HEALTHY | {"cotiles_verified_timestamp_seconds": "60x90"}],
        ["HistoryUnverified"],
    ),
    "verifying never ends": ([NEVER_VERIFIED], ["HistoryUnverified"]),
}


def series_of(services, job="cotiles"):
    series = []
    for number, service in enumerate(services):
        for name, values in service.items():
            labels = f'job="{job}", instance="{number}"'
            if name == "cotiles_job_runs_total":
                labels += ', name="forecast", result="failure"'
            series.append({"series": f"{name}{{{labels}}}", "values": values})
    return series


def check_firing(series, alerts):
    if not shutil.which("promtool"):
        pytest.skip("promtool is not on the PATH; it comes with Prometheus")
    firing = {
        "expr": 'group by (alertname) (ALERTS{alertstate="firing"})',
        "eval_time": "90m",
        "exp_samples": [
            {"labels": f'{{alertname="Cotiles{name}"}}', "value": 1} for name in alerts
        ],
    }
    test = {"interval": "1m", "input_series": series, "promql_expr_test": [firing]}
    shutil.copy(RULES, "alerts.yml")
    Path("test.yml").write_text(json.dumps({"rule_files": ["alerts.yml"], "tests": [test]}))
    ran = subprocess.run(["promtool", "test", "rules", "test.yml"], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.parametrize("case", CASES)
def test_exactly_the_right_alerts_fire(case):
    services, alerts = CASES[case]
    check_firing(series_of(services), alerts)


def test_a_healthy_graph_does_not_hide_another_whose_services_are_dead():
    check_firing(series_of([HEALTHY]) + series_of([DEAD], job="cotiles-mail"), ["NoWriter"])


def test_the_rules_name_only_metrics_that_the_service_has():
    exposition = Metrics(JOBS).exposition(dict.fromkeys(_GAUGES, 1)).decode()
    offered = set(re.findall(r"(?m)^cotiles_\w+", exposition))
    assert set(re.findall(r"cotiles_\w+", RULES.read_text())) <= offered
