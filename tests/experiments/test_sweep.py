import json
import re
from statistics import mean

import numpy as np
import pytest

import cotiles
from cotiles.experiments.grid import pair_to_suggest, pairs_to_try, round_windows
from cotiles.experiments.suggestion import suggest
from cotiles.experiments.trial import Trial, run_trial
from cotiles.settings.model import ModelSettings
from cotiles.settings.sweep import SweepSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND, format_duration
from cotiles.timescales.timeline import StreamTimes

SMALL_GRID = ("--ttls", "30d,60d", "--windows", "30d", "--alphas", "1", "--weights", "0,1")


def evenly(span):
    return np.linspace(0, span, 1000).astype(np.int64)


def trial(ttl, lasting, windows=10, communities=5):
    settings = ModelSettings(ttl=ttl, window="1d")
    return Trial(settings, windows, communities, 1.0, 3.0, 0.0, 0.9, lasting, {})


@pytest.mark.parametrize(
    ("span", "windows"),
    [
        (60 * SECOND, "1s 3s 10s"),
        (5 * DAY, "30m 1h 3h 6h 12h 1d"),
        (3650 * DAY, "15d 30d 90d 180d 365d 730d"),
    ],
)
def test_the_default_windows_suit_the_time_scale(span, windows):
    assert [format_duration(window) for window in round_windows(evenly(span))] == windows.split()


def test_a_few_false_dates_do_not_stretch_the_grid():
    week = evenly(5 * DAY)
    assert round_windows(np.append(week, [-9000 * DAY] * 3)) == round_windows(week)


def test_the_grid_has_no_ttl_under_its_window_and_has_the_users_own_pair():
    grid = SweepSettings(ttls=("2d", "inf"), windows=("1d", "3d"))
    pairs = pairs_to_try(evenly(DAY), grid, ModelSettings(ttl="5d", window="4d"))
    spelled = ["/".join(map(format_duration, pair)) for pair in pairs]
    assert spelled == ["2d/1d", "5d/4d", "inf/1d", "inf/3d"]


def test_a_trial_sums_up_the_published_windows(stream, stream_file):
    closed = [w for w in cotiles.detect(stream_file, weight=0.25) if not w.provisional]
    members = [dict(zip(w.actors["id"], w.actors["communityIds"], strict=True)) for w in closed]
    found = run_trial(stream, ModelSettings(), [0.25])
    assert found.windows == len(closed)
    assert found.communities == len({c for w in closed for c in w.communities["id"]})
    assert found.mean_members == pytest.approx(
        mean(s for w in closed for s in w.communities["size"])
    )
    high = mean(outlier for w in closed for outlier in w.actors["isOutlier"])
    assert found.high_shares == {0.25: pytest.approx(high)}
    lasting = mean(
        not set(members[at][actor]).isdisjoint(members[at + 1].get(actor, ()))
        for at, window in enumerate(closed[:-1])
        for actor in window.actors["id"]
    )
    assert found.lasting_share == pytest.approx(lasting)


@pytest.mark.slow
def test_it_suggests_what_auto_chooses(cli, triangles_file):
    file = triangles_file(*range(1, 30, 2))
    flags = ("--ttl", "auto", "--window", "auto")
    said = cli("analyze", file, *flags, "--out", "out").err
    chosen = " ".join(re.findall(r"Chose (--\w+ \w+):", said))
    assert f"Suggested: {chosen}\n" in cli("sweep", file, "--processes", 1).out


def test_a_thin_graph_gets_the_longest_ttl_of_those_listed():
    rows = Interactions.from_rows((f"x{day}", f"y{day}", day * DAY) for day in range(100))
    grid = SweepSettings(ttls=("7d", "30d", "inf"), windows=("3d",))
    pair, why = pair_to_suggest(StreamTimes.of(rows), grid)
    assert str(pair) == "--ttl inf --window 3d"
    assert "thin" in why


def test_it_says_when_no_pair_gives_a_community():
    barren = trial("1d", 0, communities=0)
    assert suggest([barren], barren.pair, "").trial is None


@pytest.mark.slow
def test_a_weekly_meeting_gets_a_ttl_that_bridges_the_week(cli, triangles_file):
    code, out, _ = cli("sweep", triangles_file(1, 8, 15, 22, 29), "--processes", 1)
    assert code == 0
    assert out.splitlines()[-2].startswith(("Suggested: --ttl 7d ", "Suggested: --ttl 14d "))


@pytest.mark.slow
def test_workers_give_the_same_result_as_one_process(cli, stream_file, tmp_path):
    arguments = ("sweep", stream_file, *SMALL_GRID, "--format", "json")
    alone = cli(*arguments, "--processes", 1, "--out", "out").out
    assert cli(*arguments, "--processes", 2).out == alone
    tables = [row["table"] for row in json.loads(alone)]
    assert tables == ["pairs"] * 2 + ["alphas"] * 2 + ["weights"] * 2 + ["suggestion"]
    assert {path.name for path in (tmp_path / "out").glob("*.png")} == {"pairs.png", "weights.png"}


@pytest.mark.parametrize(
    ("days", "flags", "message"),
    [
        ((1,), (), "all of one moment"),
        ((1, 9), ("--ttls", "1s"), "Give longer --ttls"),
        ((1, 9), ("--ttls", "0d"), "--ttls: it must be longer than zero"),
        ((1, 9), ("--windows", "inf"), "--windows: a window has to end"),
        ((1, 9), ("--alphas", "0,2"), "--alphas"),
    ],
)
def test_a_grid_that_cannot_work_is_refused(cli, triangles_file, days, flags, message):
    code, _, err = cli("sweep", triangles_file(*days), *flags)
    assert code == 2
    assert message in err
