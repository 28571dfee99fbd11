"""A method with `--at` prints what it prints for the file cut at that instant."""

import pandas as pd
import pytest

from cotiles.stream.time import to_datetime
from tests.store.graphs import stream

ROWS = stream(days=30, rows=900)
INSTANT = ROWS[700].time


def written(name, rows):
    table = [(row.source, row.target, to_datetime(row.time)) for row in rows]
    pd.DataFrame(table, columns=["source", "target", "time"]).to_csv(name, index=False)
    return name


@pytest.mark.parametrize(
    "command", [("anomalies",), ("forecast", "--ttl", "2d", "--window", "1d")], ids=lambda c: c[0]
)
def test_a_method_at_an_instant_sees_only_what_had_happened(cli, command):
    cut = written("cut.csv", [row for row in ROWS if row.time <= INSTANT])
    whole = written("whole.csv", ROWS)
    then = cli(*command, whole, "--at", to_datetime(INSTANT).isoformat(), "--format", "csv")
    assert len(then.out.splitlines()) > 3, then.err
    assert then.out == cli(*command, cut, "--format", "csv").out
    assert "Nothing had happened" in cli(*command, whole, "--at", "2023-12").err
