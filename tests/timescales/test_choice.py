import logging
from datetime import timedelta
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cotiles
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND, format_duration
from cotiles.timescales.auto import settled
from cotiles.timescales.thickness import count_actors
from cotiles.timescales.timeline import StreamTimes

HOUR = 3600 * SECOND
START = 19_723 * DAY


def rota(step=DAY, steps=200):
    """Ten teams of three, who each use one of their three ties at each step, in turn."""
    ties = list(combinations("abc", 2))
    return [
        (f"{ties[turn % 3][0]}{team}", f"{ties[turn % 3][1]}{team}", START + turn * step)
        for turn in range(steps)
        for team in range(10)
    ]


def chosen(rows, **given):
    settings = ModelSettings(**{"ttl": "auto", "window": "auto"} | given)
    settings = settled(settings, Interactions.from_rows(rows))
    return format_duration(settings.ttl), format_duration(settings.window)


@pytest.mark.parametrize("seed", range(10))
def test_actors_in_triangles_are_counted_as_networkx_counts_them(seed):
    pairs = np.random.default_rng(seed).integers(40, size=(70, 2)).tolist()
    graph = nx.Graph([pair for pair in pairs if pair[0] != pair[1]])
    in_triangles = sum(count > 0 for count in nx.triangles(graph).values())
    rows = Interactions.from_rows((*pair, 0) for pair in pairs)
    assert count_actors(rows) == (len(graph), in_triangles)


@pytest.mark.parametrize(("step", "pair"), [(DAY, ("3d", "1d")), (HOUR, ("3h", "1h"))])
def test_the_ttl_is_the_shortest_that_closes_the_triangles_on_any_time_scale(step, pair):
    assert chosen(rota(step)) == pair


def test_neither_stray_dates_nor_the_order_of_rows_change_the_choice():
    strays = [("a0", "b0", 0), ("a0", "b0", START + 30_000 * DAY), ("a1", "b1", DAY)]
    rows = [*reversed(rota()), *strays]
    stream = StreamTimes.of(Interactions.from_rows(rows))
    assert (stream.early_strays, stream.late_strays, stream.span) == (2, 1, 199 * DAY)
    assert chosen(rows) == chosen(rota())


def test_a_small_graph_that_is_still_filling_up_gets_a_ttl_beyond_a_quarter_of_the_span():
    ties = list(combinations("xyz", 2))
    slow = [
        (f"{ties[turn % 3][0]}{team}", f"{ties[turn % 3][1]}{team}", START + 2 * turn * DAY)
        for turn in range(10)
        for team in range(10)
    ]
    assert chosen(rota(steps=20))[0] == "3d"
    assert chosen(rota(steps=20) + slow)[0] == "7d"


def test_the_ttl_outlasts_the_nights():
    by_day = [row for row in rota(HOUR // 6, 5 * 144) if row[2] % DAY < 8 * HOUR]
    assert chosen(by_day)[0] == "1d"


def test_a_graph_without_triangles_gets_a_long_ttl_and_still_four_windows():
    strangers = [(f"x{day}", f"y{day}", START + day * DAY) for day in range(200)]
    assert chosen(strangers) == ("90d", "14d")


def test_a_length_that_is_given_is_kept_and_the_other_suits_it():
    assert chosen(rota(), window="10d") == ("14d", "10d")
    assert chosen(rota(), ttl="20d") == ("20d", "7d")
    assert chosen(rota(), ttl="inf") == ("inf", "14d")


def test_no_window_is_shorter_than_the_step_of_the_times():
    assert chosen(rota(365 * DAY, 6))[1] == "365d"


@pytest.mark.parametrize("rows", [[], rota(steps=1)])
def test_with_no_span_the_defaults_are_taken_and_that_is_said(rows, caplog):
    with caplog.at_level(logging.WARNING, "cotiles"):
        assert chosen(rows) == ("60d", "30d")
    assert "auto falls back on ttl = 60d and window = 30d" in caplog.text


@pytest.fixture
def rota_file(tmp_path):
    rows = pd.DataFrame(rota(), columns=["source", "target", "timestamp"])
    rows["timestamp"] //= SECOND
    rows.to_csv(tmp_path / "rota.csv", index=False)
    return tmp_path / "rota.csv"


@pytest.mark.slow
def test_a_command_says_what_it_chose_from_a_flag_a_variable_or_the_file(
    cli, rota_file, monkeypatch, tmp_path
):
    (tmp_path / "cotiles.toml").write_text('ttl = "auto"\n')
    monkeypatch.setenv("COTILES_WINDOW", "AUTO")
    code, out, err = cli("analyze", rota_file, "--out", "out")
    assert code == 0
    assert "\nChose --ttl 3d: it puts 100% of the active actors in a triangle" in err
    assert "\nChose --window 1d: it cuts 2024-01-01 to 2024-07-18 into about 200 windows" in err
    assert "under a ttl of 3d" in out
    assert "Chose --ttl 3d" in cli("scan", rota_file, "--ttl", "auto").err


def test_detect_chooses_too(rota_file):
    first = next(cotiles.detect(rota_file, ttl="auto", window="auto"))
    assert first.end - first.start == timedelta(days=1)


def test_an_engine_refuses_auto_as_an_argument_and_works_beside_a_file_that_has_it(
    tmp_path, caplog
):
    with pytest.raises(cotiles.InputError, match="ttl: an Engine has no data yet"):
        cotiles.Engine(ttl="auto")
    (tmp_path / "cotiles.toml").write_text('window = "auto"\n')
    engine = cotiles.Engine()
    engine.update("ann", "bob", "2024-01-01")
    assert len(engine.advance("2024-02-01")) == 1
    assert "auto falls back on window = 30d" in caplog.text
