from pathlib import Path

import pytest

from tests.readers.sample import rows_of, save

EDGES = Path(__file__).parents[1] / "ordinary_files" / "gephi_timeset.csv"


def hours(rows):
    return [(row[2] // 10**6 - 1709251200) // 3600 for row in rows]


@pytest.mark.parametrize("flags", [{}, {"time": "timeset"}])
def test_each_time_of_an_edge_is_an_interaction(flags):
    rows = rows_of(EDGES, **flags)
    assert [row[0] + row[1] for row in rows] == ["ab", "ab", "bc", "ac"]
    assert hours(rows) == [9, 33, 10, 11]


def test_an_interval_counts_once_at_its_start():
    cell = "<[2024-03-01, 2024-03-02]; [2024-03-03, Infinity)>"
    rows = rows_of(save(f'Source,Target,Label,timeset,topic\na,b,,"{cell}",go\n'))
    assert hours(rows) == [0, 48]
    assert rows[0][3] == ["go"]


def test_two_times_on_every_edge_may_be_intervals(caplog):
    assert len(rows_of(save('Source,Target,timeset\na,b,"<[2024-03-01, 2024-03-02]>"\n'))) == 2
    assert "If they are a start and an end" in caplog.text
