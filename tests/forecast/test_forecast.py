import json
import random
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import cotiles
from cotiles.forecast.features import members_with_chains, observe
from cotiles.forecast.risk import Examples, calibration_error
from tests.engine.streams import clique, windows

FLAGS = ("--ttl", "20d", "--window", "10d")
DAY = 86_400


def forum(days):
    """Five regulars, and visitors who ask a few of them something and never return."""
    draw, rows = random.Random(0), []
    for day in range(days):
        rows += [(u, v, day * DAY) for u, v in combinations("abcde", 2)]
        for n in range(4):
            asked = draw.sample("abcde", draw.randint(1, 3))
            rows += [(f"visitor{day}-{n}", regular, day * DAY + n) for regular in asked]
    return pd.DataFrame(rows, columns=["source", "target", "timestamp"])


def analyzed(cli, folder, days):
    forum(days).to_csv(folder / "in.csv", index=False)
    result = cli("analyze", folder / "in.csv", "--out", folder, "--forecast", *FLAGS)
    assert result.code == 0
    return pd.read_csv(folder / "actors.csv"), result.out


def test_features_count_what_outlives_the_next_window():
    rows = clique("abc", 1) + clique("bcd", 12) + clique("de", 15) + clique("xy", 20)
    actors = observe(windows(rows, ttl="20d", window="10d", start=0)[1]).actors
    assert actors.degree.tolist() == [2, 3, 3, 3, 1]
    assert actors.lastingEdges.tolist() == [0, 2, 2, 3, 1]
    assert actors.lastingCoreRoles.tolist() == [0, 1, 1, 1, 0]
    assert actors.idle.tolist() == pytest.approx([1.9, 0.8, 0.8, 0.5, 0.5])


def test_an_example_says_who_was_no_member_a_window_later_and_chains_its_scores():
    rows = clique("abc", 1) + clique("bcd", 12) + clique("xy", 30)
    seen = [observe(window) for window in windows(rows, ttl="20d", window="10d", start=0)[:3]]
    examples = Examples.of(seen)
    assert examples.features.index[examples.left].tolist() == ["a"]
    assert examples.window[examples.left].tolist() == [1]
    assert members_with_chains(seen[:2])["degree-1"].tolist() == [2, 2, 2, -1]


def test_calibration_error_is_the_weighted_gap_in_each_bin():
    risk, left = np.array([0.25, 0.25, 0.25, 0.25, 1.0]), np.array([1, 1, 0, 0, 1])
    assert calibration_error(risk, left) == pytest.approx(4 / 5 * 0.25)


@pytest.mark.slow
def test_cutting_off_the_future_changes_no_earlier_risk_and_the_risk_comes_true(cli, tmp_path):
    (whole, _), (cut, _) = analyzed(cli, tmp_path, 95), analyzed(cli, tmp_path, 75)
    pd.testing.assert_frame_equal(whole[whole.window < 7], cut[cut.window < 7])
    assert whole[whole.window < 3].dropoutRisk.isna().all()
    sixth = whole[whole.window == 6]
    stayed = sixth.id.isin(whole[(whole.window == 7) & whole.communityId.notna()].id)
    assert sixth.dropoutRisk[~stayed].min() > 0.9
    assert sixth.dropoutRisk[stayed].max() < 0.1


def test_too_little_history_is_said_and_gives_no_risk(cli, tmp_path):
    actors, said = analyzed(cli, tmp_path, 25)
    assert actors.dropoutRisk.isna().all()
    assert "too little history" in said
    result = cli("forecast", tmp_path / "in.csv", *FLAGS, "--format", "json")
    assert (result.code, json.loads(result.out)) == (0, [])
    assert "too little history" in result.err


def test_the_graph_gets_the_risks_of_analyze_once_it_has_the_history(cli, tmp_path, database):
    def written():
        query = "MATCH (a:Actor) WHERE a.dropoutRisk IS NOT NULL RETURN a.id, a.dropoutRisk"
        return dict(map(tuple, database.execute_query(query).records))

    with cotiles.connect(ttl="20d", window="10d") as graph:
        graph.write(forum(25))
        graph.process()
        assert "too little history" in cli("forecast").out
        assert written() == {}
        graph.write(forum(155))
        graph.process()
    result = cli("forecast")
    assert "ROC AUC" in result.out
    assert "all of its edges expire" in result.out
    actors, _ = analyzed(cli, tmp_path, 155)
    last = actors[actors.window == 15].dropna(subset="dropoutRisk")
    assert written() == pytest.approx(dict(zip(last.id, last.dropoutRisk, strict=True)))
    assert cli("job", "forecast").code == 0
