"""What consolidation remembers, for how long, and what it makes of that."""

import json
import random
import zlib
from itertools import combinations

import networkx as nx
import pytest

from cotiles.engine import memory
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY
from tests.engine.streams import clique, cores, plain, windows

DAILY = {"ttl": "1d", "window": "1d"}


def remembered(snapshot):
    kept = snapshot.checkpoint.memory
    pairs = ("".join(sorted(pair)) for pair in kept.actors[kept.ends].tolist())
    return dict(zip(pairs, kept.strengths.tolist(), strict=True))


def fields(days, inside, seed=0):
    """Four fields of 60. Of a day's 700 pairs, the share `inside` are drawn within one field."""
    draw, rows = random.Random(seed), []
    for at in range(days * 700):
        one = draw.randrange(240)
        other = one // 60 * 60 + draw.randrange(60) if draw.random() < inside else None
        rows.append(
            Interaction(one, draw.randrange(240) if other is None else other, at * DAY // 700)
        )
    return rows


def purity(snapshot):
    """The share of core roles that are in their community's commonest field."""
    found = [[actor // 60 for actor in core] for core in cores(snapshot).values()]
    return sum(max(map(core.count, set(core))) for core in found) / sum(map(len, found))


def test_an_expired_tie_halves_in_each_half_life_and_is_then_forgotten():
    found = windows(clique("ab", 0) + clique("yz", 9), memory=2, **DAILY)
    strengths = [remembered(window).get("ab") for window in found[:8]]
    assert strengths[:7] == pytest.approx([0.5 ** (day / 2) for day in range(7)])
    assert strengths[7] is None
    assert not len(found[7].checkpoint.memory.actors)


@pytest.mark.parametrize("settings", [{"memory": 0}, {"preset": "paper"}])
def test_nothing_is_remembered_with_the_memory_off_or_under_the_paper(settings):
    found = windows(clique("abc", 0) + clique("xyz", 1) + clique("pq", 2), **DAILY, **settings)
    assert set(found[1].checkpoint.memory.actors) <= set("xyz")


def test_the_ties_among_live_actors_include_their_faded_ones_in_an_open_window_too():
    rows = clique("bc", 0) + clique("cz", 0) + clique("ab", 2) + clique("cd", 2)
    still_open = windows(rows, memory=2, **DAILY)[-1]
    ties = still_open.memory.ties_among(still_open.graph).toarray()
    faded = 0.7 * 0.5**0.5  # The tie has faded for one ttl, up to the last close.
    expected = [[0, 1, 0, 0], [1, 0, faded, 0], [0, faded, 0, 1], [0, 0, 1, 0]]
    assert ties.tolist() == [pytest.approx(row) for row in expected]


def test_a_full_memory_drops_its_faintest_ties(monkeypatch):
    monkeypatch.setattr(memory, "FADED_ALWAYS_ALLOWED", 0)
    rows = clique("abc", 0) + clique("def", 1) + clique("xy", 2) + clique("pq", 3)
    assert set(remembered(windows(rows, **DAILY)[2])) == {"de", "df", "ef", "xy"}


def test_erasing_an_absent_actor_takes_its_id_and_ties_out_of_the_checkpoint():
    rows = clique(["gone", "b", "c"], 0) + clique("xyz", 1) + clique("pq", 2)
    checkpoint = windows(rows, **DAILY)[1].checkpoint
    assert "gone" in checkpoint.named_actors
    erased = checkpoint.without({"gone"})
    assert b"gone" not in zlib.decompress(erased.to_bytes())
    kept = erased.memory
    assert sorted(map("".join, kept.actors[kept.ends].tolist())) == ["bc", "xy", "xz", "yz"]


def test_a_checkpoint_of_the_first_release_carries_on_with_its_ids():
    rows = [row for day in range(3) for row in clique("abcde", day) + clique("vwxyz", day + 0.5)]
    found = windows(rows, **DAILY)
    stored = json.loads(zlib.decompress(found[0].checkpoint.to_bytes()))
    del stored["memory"], stored["past"]
    old = Checkpoint.from_bytes(zlib.compress(json.dumps(stored | {"format": 1}).encode()))
    batch = Interactions.from_rows(rows)
    model = Model.restore(ModelSettings(**DAILY), old, batch)
    (closed,) = model.feed(batch.take(batch.time > old.clock))
    assert cores(closed) == {1: set("abcde"), 2: set("vwxyz")}


def test_several_sparse_windows_prove_fields_that_one_cannot():
    rows = fields(days=8, inside=0.5)
    assert purity(windows(rows, memory=0, **DAILY)[-2]) < 0.5
    assert purity(windows(rows, **DAILY)[-2]) > 0.85


def test_a_random_stream_stays_whole_however_long_it_is_remembered():
    found = windows(fields(days=10, inside=0), **DAILY)
    assert [len(window.community_ids) for window in found[1:-1]] == [1] * 8


def test_a_restart_during_a_trial_changes_nothing():
    rows = fields(days=6, inside=0.35)
    expected, batch = windows(rows, **DAILY), Interactions.from_rows(rows)
    records = [window.checkpoint.memory.record for window in expected[:-1]]
    assert records[0].on_trial
    assert any(record.adopted for record in records)
    checkpoint = Checkpoint.from_bytes(expected[0].checkpoint.to_bytes())
    model = Model.restore(ModelSettings(**DAILY), checkpoint, batch)
    found = [*model.feed(batch.take(batch.time > checkpoint.clock)), model.snapshot()]
    assert plain(found) == plain(expected[1:])


def test_tiny_teams_that_recombine_stay_in_their_wider_circle():
    """Each of twenty circles has six teams of five. Three of its members write each joint paper."""
    draw, rows = random.Random(0), []
    for first in range(0, 600, 30):
        teams = [range(at, at + 5) for at in range(first, first + 30, 5)] * 3
        teams += [draw.sample(range(first, first + 30), 3) for _ in range(6)]
        teams.append([first, first + 1, (first + 30) % 600])
        rows += [Interaction(*pair, 0) for team in teams for pair in combinations(team, 2)]
    found = cores(windows(rows + clique("yz", 31))[0]).values()
    circles = [set(range(first, first + 30)) for first in range(0, 600, 30)]
    held = [max(len(circle & core) for core in found) for circle in circles]
    assert sum(held) / len(held) >= 24


@pytest.mark.parametrize(("resolution", "expected"), [(0.5, 4), (1, 8), (2, 16)])
def test_resolution_scales_the_number_of_communities(resolution, expected):
    graph = nx.planted_partition_graph(8, 40, 0.5, 0.01, seed=1)
    rows = [Interaction(u, v, 0) for u, v in graph.edges] + clique("yz", 31)
    assert len(windows(rows, resolution=resolution)[0].community_ids) == expected


def test_a_small_team_splits_as_soon_as_no_live_edge_joins_its_halves():
    rows = clique("pqrswxyz", 0) + clique("pqrs", 1.5) + clique("wxyz", 1.5) + clique("ab", 3)
    found = windows(rows, ttl="36h", window="1d")
    assert cores(found[1]) == {1: set("pqrs"), 2: set("wxyz")}
