import shutil

import pyarrow as pa
import pyarrow.parquet as pq

from tests.readers.sample import rows_of, save

MIDNIGHT, NINE = 1709251200 * 10**6, 1709283600 * 10**6


def partitioned(by, **columns):
    table = pa.table({"source": ["a", "b"], "target": ["b", "c"], **columns})
    pq.write_to_dataset(table, "lake", partition_cols=by)
    save("", "lake/_SUCCESS")
    return "lake"


def test_the_names_of_folders_are_columns():
    lake = partitioned(["date", "topic"], date=["2024-03-01"] * 2, topic=["c++/cli", None])
    expected = [("a", "b", MIDNIGHT, ["c++/cli"]), ("b", "c", MIDNIGHT, [])]
    assert sorted(rows_of(lake)) == expected
    assert sorted(rows_of(shutil.make_archive("lake", "zip", lake))) == expected


def test_the_year_month_and_day_of_folders_are_one_date():
    lake = partitioned(["year", "month", "day"], year=[2024] * 2, month=[3] * 2, day=[1] * 2)
    assert [row[2] for row in rows_of(lake)] == [MIDNIGHT] * 2


def test_the_time_of_a_row_wins_over_that_of_its_folder():
    lake = partitioned(["year"], year=[2024] * 2, happened=["2024-03-01T09:00Z"] * 2)
    assert [row[2] for row in rows_of(lake)] == [NINE] * 2
