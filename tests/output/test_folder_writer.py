import csv

import pandas as pd
import pytest

import cotiles

ROWS = """source,target,timestamp,labels
007,=1+1,0,@x
=1+1,"a,""b",0,@x
007,"a,""b",0,@x
NA,p,3000000,
"""


def read(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
def test_the_files_hold_the_tables_of_detect(cli, tmp_path, shared_data):
    source = shared_data / "cross-validated" / "interactions.tsv"
    assert cli("analyze", source, "--out", tmp_path, "--ttl", "365d", "--window", "1y").code == 0
    exact = {"outlierScore": float, "misfitScore": float}
    written = pd.read_csv(tmp_path / "actors.csv", dtype={"id": str}, converters=exact)
    windows = list(cotiles.detect(source, ttl="365d", window="1y"))
    assert pd.read_csv(tmp_path / "windows.csv")["index"].tolist() == [w.index for w in windows]
    for window in windows:
        rows = written[written.window == window.index]
        for column in ("id", "communityRole", "outlierScore", "misfitScore", "isOutlier"):
            assert rows[column].tolist() == window.actors[column].tolist()


def test_text_stays_text_in_a_spreadsheet(cli, tmp_path):
    (tmp_path / "in.csv").write_text(ROWS)
    assert cli("analyze", tmp_path / "in.csv", "--out", tmp_path / "out").code == 0
    last = [row for row in read(tmp_path / "out" / "actors.csv") if row["window"] == "1"]
    assert [row["id"] for row in last] == ["007", "'=1+1", "NA", 'a,"b', "p"]
    assert [row["communityId"] for row in last] == ["1", "1", "", "1", ""]
    assert {row["name"] for row in read(tmp_path / "out" / "communities.csv")} == {"'@x"}


def test_bad_input_leaves_earlier_results_alone(cli, tmp_path):
    (tmp_path / "in.csv").write_text(ROWS)
    cli("analyze", tmp_path / "in.csv", "--out", tmp_path / "out")
    before = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    (tmp_path / "in.csv").write_text(ROWS + "a,b,soon,\n")
    assert cli("analyze", tmp_path / "in.csv", "--out", tmp_path / "out").code == 2
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_a_file_in_place_of_the_folder_is_a_clear_error(cli, tmp_path):
    (tmp_path / "in.csv").write_text(ROWS)
    result = cli("analyze", tmp_path / "in.csv", "--out", tmp_path / "in.csv")
    assert (result.code, "--out" in result.err) == (2, True)
    assert (tmp_path / "in.csv").read_text() == ROWS
