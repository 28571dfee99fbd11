"""A method with `--at` sees the file as if it were cut at that instant."""

import pandas as pd
import pytest

from cotiles.analyses.source import FileSource
from cotiles.stream.time import to_datetime
from tests.store.graphs import stream

ROWS = stream(days=12, rows=200)
INSTANT = ROWS[150].time


def written(name, rows):
    table = [(row.source, row.target, to_datetime(row.time)) for row in rows]
    pd.DataFrame(table, columns=["source", "target", "time"]).to_csv(name, index=False)
    return name


def test_anomalies_at_an_instant_are_those_of_the_rows_up_to_it(cli):
    cut = written("cut.csv", [row for row in ROWS if row.time <= INSTANT])
    at = to_datetime(INSTANT).isoformat()
    then = cli("anomalies", written("whole.csv", ROWS), "--at", at, "--format", "csv")
    assert len(then.out.splitlines()) > 3, then.err
    assert then.out == cli("anomalies", cut, "--format", "csv").out


def test_a_forecast_at_an_instant_learns_from_the_windows_before_it():
    def windows(path, at):
        snapshots = FileSource.of(path, ttl="2d", window="1d").recent_snapshots(3, at)
        return [(one.index, one.clock, len(one.interactions)) for one in snapshots]

    cut = written("cut.csv", [row for row in ROWS if row.time <= INSTANT])
    assert windows(written("whole.csv", ROWS), INSTANT) == windows(cut, None)


@pytest.mark.parametrize("method", ["anomalies", "forecast", "scan"])
def test_a_time_before_the_first_row_is_refused(cli, method):
    assert "Nothing had happened" in cli(method, written("all.csv", ROWS), "--at", "2023-12").err
