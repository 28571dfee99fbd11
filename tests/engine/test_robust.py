"""What preset `robust` makes of graphs whose right answer is plain."""

import random
from itertools import pairwise

import networkx as nx
import pytest

from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from tests.engine.streams import clique, cores, forum_rows, rows_of, spelled, windows

LATER = clique("12", 31)


def as_rows(graph, seed=0):
    edges = random.Random(seed).sample(list(graph.edges), len(graph.edges))
    return [Interaction(u, v, at) for at, (u, v) in enumerate(edges)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (clique("abc", 0) + clique("cde", 1), ["abc", "cde"]),
        (clique("abcde", 0, ["x"]) + clique("efghi", 1, ["y"]), ["abcde", "efghi"]),
        (clique("abcdef", 0) + clique("fghijk", 1), ["abcdef", "fghijk"]),
        (clique("abcd", 0) + clique("wxyz", 0) + clique("dw", 1), ["abcd", "wxyz"]),
        (clique("abcdefghijkl", 0), ["abcdefghijkl"]),
        (clique("ab", 0, ["x"]) + clique("bc", 0, ["y"]) + clique("ac", 0, ["z"]), []),
    ],
)
def test_small_shapes_are_read_alike_open_and_closed(rows, expected):
    assert spelled(windows(rows)[-1]) == expected
    assert spelled(windows(rows + LATER)[0]) == expected


@pytest.mark.parametrize("seed", range(10))
def test_a_small_team_is_one_community_before_any_consolidation(seed):
    (still_open,) = windows(as_rows(nx.complete_graph(9), seed))
    assert list(cores(still_open).values()) == [set(range(9))]


def test_a_ring_of_cliques_has_no_resolution_limit():
    found = cores(windows(as_rows(nx.ring_of_cliques(60, 5)) + LATER)[0])
    assert sorted(map(sorted, found.values())) == [list(range(n, n + 5)) for n in range(0, 300, 5)]


@pytest.mark.parametrize(("actors", "degree"), [(40, 12), (60, 8), (300, 15), (1000, 12)])
def test_a_random_graph_is_not_divided(actors, degree):
    graph = nx.gnm_random_graph(actors, actors * degree // 2, seed=1)
    assert len(windows(as_rows(graph) + LATER)[0].community_ids) == 1


def test_dense_groups_that_melt_under_the_paper_stay_apart():
    rows = as_rows(nx.planted_partition_graph(5, 30, 0.6, 0.06, seed=1)) + LATER
    assert max(map(len, cores(windows(rows, preset="paper")[0]).values())) > 120
    found = sorted(map(sorted, cores(windows(rows)[0]).values()))
    assert found == [list(range(n, n + 30)) for n in range(0, 150, 30)]


def test_a_forum_divides_by_topic_with_the_regulars_in_each_and_the_ids_last():
    found = windows(forum_rows(0, days=120), ttl="40d", window="20d")[1:]
    for window in found:
        topics = rows_of(window.topics, window.graph.labels)
        for core, topic in zip(cores(window).values(), topics, strict=True):
            (number,) = {int(label[1]) for label in topic}
            assert {int(actor[5:]) % 3 for actor in core if actor.startswith("asker")} == {number}
            assert sum(actor.startswith("regular") for actor in core) == 6
    assert {tuple(window.community_ids) for window in found} == {tuple(found[0].community_ids)}
    assert len(found[0].community_ids) == 3


def test_a_group_with_one_large_vocabulary_has_no_topics():
    draw = random.Random(0)
    rows = [
        row._replace(labels=[f"word{n}" for n in draw.sample(range(30), 2)])
        for row in as_rows(nx.gnm_random_graph(50, 400, seed=1))
    ]
    closed = windows(rows + LATER)[0]
    assert (len(closed.community_ids), closed.topics.nnz) == (1, 0)


def test_the_larger_heir_keeps_the_id_through_a_merge_and_a_split():
    large, small = "abcdefghijkl", "stuvwxyz"
    rows = clique(large, 0) + clique(small, 0.5) + clique(large + small, 1.2)
    rows += clique(large, 2.1) + clique(small, 2.1) + clique("12", 3)
    found = windows(rows, ttl="36h", window="1d")
    changes = [[e[:3] for e in w.events if e.kind in ("merge", "split")] for w in found[:3]]
    assert changes == [[], [("merge", 2, 1)], [("split", 3, 1)]]
    assert cores(found[2]) == {1: set(large), 3: set(small)}


@pytest.mark.parametrize("preset", ["robust", "paper"])
def test_events_account_for_every_difference_between_windows(preset):
    plan = Plan(actors=300, windows=6, merges=2, splits=2, drift=0.05)
    found, seen = windows(generate(plan).interactions, preset=preset), set()
    for earlier, later in pairwise(found):
        before, after = cores(earlier), cores(later)
        seen |= set(before)
        assert not (set(after) - set(before)) & seen
        changed = [c for c in before | after if len(before.get(c, ())) != len(after.get(c, ()))]
        assert [event.community for event in later.events] == sorted(changed)
        for kind, community, other, at, *sizes in later.events:
            was, now = before.get(community, set()), after.get(community, set())
            assert sizes == [len(was), len(now)]
            assert later.start <= at <= later.clock
            assert {
                "birth": not was,
                "death": not now,
                "merge": not now and 2 * len(was & after.get(other, set())) >= len(was),
                "split": not was and 2 * len(now & before.get(other, set())) >= len(now),
                "growth": 0 < len(was) < len(now),
                "shrinkage": 0 < len(now) < len(was),
            }[kind]


def test_triangles_at_a_hub_found_a_bounded_number_of_communities():
    rows = [row for n in range(30) for row in clique(["hub", f"a{n}", f"b{n}"], n / DAY)]
    assert len(windows(rows)[-1].community_ids) == 16


@pytest.mark.parametrize(("preset", "too_few", "enough"), [("robust", 19, 20), ("paper", 1, 2)])
def test_an_actor_keeps_its_primary_community_until_another_is_much_stronger(
    preset, too_few, enough
):
    """An edge's strength, 1 + ln count, passes 2 at three interactions and 4 at twenty-one."""

    def primary_of_e(repeats):
        rows = clique("abcde", 0) + clique("efghi", 1)
        rows += [row for row in clique("efghi", 31) for _ in range(repeats)]
        last = windows(rows, preset=preset)[-1]
        return last.community_ids[last.primary[last.graph.position["e"]]]

    assert [primary_of_e(too_few), primary_of_e(enough)] == [1, 2]
