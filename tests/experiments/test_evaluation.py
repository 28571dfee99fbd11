import csv
import io
import json

import pandas as pd
import pytest

import cotiles
from cotiles.experiments.evaluation import evaluate_stream
from cotiles.settings.model import ModelSettings


@pytest.fixture(scope="module")
def tables(stream):
    return {exhibit.name: exhibit.rows for exhibit in evaluate_stream(stream, ModelSettings())}


@pytest.fixture(scope="module")
def windows(stream_file):
    """Each closed window's (score, is a member) by actor, through the public interface."""
    return [
        {a.id: (a.outlierScore, a.communityRole != "none") for a in window.actors.itertuples()}
        for window in cotiles.detect(stream_file)
        if not window.provisional
    ]


def share(truths):
    return pytest.approx(sum(truths) / len(truths))


@pytest.mark.slow
def test_the_distributions_are_those_of_the_published_scores(tables, windows):
    for group, wanted in {"all": (0, 1), "members": (1,), "nonMembers": (0,)}.items():
        scores = [score for w in windows for score, member in w.values() if member in wanted]
        (row,) = (row for row in tables["scores"] if row["actors"] == group)
        assert (row["rows"], row["highShare"]) == (len(scores), share([s > 0.5 for s in scores]))
        for tenth, row in enumerate(tables["distribution"]):
            inside = [tenth / 10 < (s or 0.01) <= (tenth + 1) / 10 for s in scores]
            assert row[group] == share(inside)


def test_those_who_leave_the_network_are_counted_apart(tables, windows):
    for row, high in zip(tables["transitions"], (False, True), strict=True):
        followed = [
            (member, windows[at + 1].get(actor))
            for at, window in enumerate(windows[:-1])
            for actor, (score, member) in window.items()
            if (score > 0.5) == high
        ]
        assert row["memberNow"] == share([member for member, _ in followed])
        assert row["memberNext"] == share([later[1] for _, later in followed if later])
        assert row["inactiveNext"] == share([later is None for _, later in followed])


@pytest.mark.slow
def test_the_folder_gets_what_is_printed_and_the_figures(cli, stream_file, tables, tmp_path):
    code, out, err = cli("evaluate", stream_file, "--format", "json", "--out", "out")
    assert code == 0
    printed = pd.DataFrame(json.loads(out))
    for name, rows in tables.items():
        written = pd.read_csv(tmp_path / "out" / f"{name}.csv")
        assert len(written) == len(rows) == (printed["table"] == name).sum() > 0
    assert printed["timeF"].dropna().tolist() == [r["timeF"] for r in tables["classification"]]
    assert [p.read_bytes()[1:4] for p in (tmp_path / "out").glob("*.png")] == [b"PNG"] * 4
    assert "SVC trains on at most 2,000 rows" in err
    assert "SVC trains on at most 2,000 rows" in (tmp_path / "out" / "evaluate.txt").read_text()


@pytest.mark.slow
def test_with_nothing_to_learn_it_says_so_and_leaves_no_stale_figure(cli, triangles_file, tmp_path):
    (stale := tmp_path / "chains.png").write_text("of an earlier run")
    arguments = ("evaluate", triangles_file(1, 2, 3, 4), "--window", "1d")
    code, out, _ = cli(*arguments, "--out", tmp_path)
    assert code == 0
    assert "A split is left out" in out
    assert "With no labels" in out
    assert not stale.exists()
    rows = list(csv.DictReader(io.StringIO(cli(*arguments, "--format", "csv").out)))
    assert {row["table"] for row in rows} == {"scores", "distribution", "transitions"}


def test_one_window_is_refused_with_the_remedy(cli, triangles_file):
    code, _, err = cli("evaluate", triangles_file(1, 2))
    assert code == 2
    assert "cotiles sweep" in err


def test_a_file_in_place_of_the_folder_is_refused(cli, triangles_file):
    file = triangles_file(1, 2, 3)
    code, out, err = cli("evaluate", file, "--window", "1d", "--out", file)
    assert (code, out) == (2, "")
    assert "Name a folder" in err


def test_the_graph_gives_its_interactions_and_settings(database, cli, triangles_file):
    file, model = triangles_file(*range(1, 9)), ("--ttl", "4d", "--window", "2d")
    assert cli("run", file, *model).code == 0
    for command in (["evaluate"], ["evaluate", "--preset", "paper"], ["sweep", "--processes", 1]):
        from_graph = cli(*command)
        assert from_graph.code == 0
        assert from_graph.out == cli(*command, file, *model).out
