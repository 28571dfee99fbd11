import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.sparse import csr_array

from cotiles.scores.strength import LEVELS, group_strengths, rate_communities


def strengths(graph, groups):
    ties = nx.to_scipy_sparse_array(graph, dtype=float)
    members = np.array([[actor in group for actor in graph] for group in groups], np.int32)
    return group_strengths(ties, csr_array(members))


def with_hubs(actors, degree):
    odds = np.arange(1, actors + 1) ** -0.7
    return nx.expected_degree_graph(odds / odds.mean() * degree, seed=1, selfloops=False)


def even(actors, degree):
    return nx.gnm_random_graph(actors, actors * degree // 2, seed=1)


@pytest.mark.parametrize("heaviest", [1, 8])
@pytest.mark.parametrize("degree", [2, 4, 12])
@pytest.mark.parametrize("shape", [even, with_hubs])
def test_the_best_division_of_a_random_graph_has_no_strength(shape, degree, heaviest):
    graph = shape(300, degree)
    draw = np.random.default_rng(0)
    for *_, tie in graph.edges(data=True):
        tie["weight"] = 1 + (heaviest - 1) * draw.random() ** 4
    groups = nx.community.louvain_communities(graph, seed=0)
    assert nx.community.modularity(graph, groups) > 0.2
    assert strengths(graph, groups).max() < LEVELS["weak"]


def test_planted_groups_grow_weaker_as_more_ties_leave_them():
    found = []
    for between in (0.002, 0.01, 0.03):
        graph = nx.planted_partition_graph(10, 30, 0.4, between, seed=0)
        found.append(strengths(graph, graph.graph["partition"]).mean())
    assert found[0] > found[1] >= LEVELS["strong"] > found[2] >= LEVELS["weak"]


def test_among_cliques_chance_is_where_a_search_runs_out_of_sets():
    cliques, size = 10, 8
    actors, edges, part = cliques * size, cliques * math.comb(size, 2), 1 / cliques
    log_sets = -actors * (part * math.log(part) + (1 - part) * math.log(1 - part))

    def log_expected_sets(share):
        inside, across = part * share, 2 * part * (1 - share)
        found = (inside, across, 1 - inside - across)
        expected = (part**2, 2 * part * (1 - part), (1 - part) ** 2)
        surprise = sum(a * math.log(a / b) for a, b in zip(found, expected, strict=True))
        return log_sets - edges * surprise

    graph = nx.caveman_graph(cliques, size)
    wanted = 1 - brentq(log_expected_sets, part, 0.999)
    assert strengths(graph, [range(size)]) == pytest.approx([wanted], abs=0.006)


def test_a_random_giant_gains_nothing_from_a_real_group_beside_it():
    graph = nx.disjoint_union(even(300, 8), nx.complete_graph(8))
    giant, clique = strengths(graph, [range(300), range(300, 308)])
    assert giant < LEVELS["weak"]
    assert clique >= LEVELS["strong"]


def test_separate_teams_are_strong_and_a_lone_one_has_nothing_to_stand_out_from(team, snapshot_of):
    teams = [row for name in "abcde" for row in team(name)]
    assert rate_communities(snapshot_of(teams))["strengthLevel"] == ["strong"] * 5
    alone = rate_communities(snapshot_of(team("a")))
    assert (alone["strength"].tolist(), alone["strengthLevel"]) == ([0], ["none"])


def test_a_window_without_communities_has_no_strengths(snapshot_of):
    rated = rate_communities(snapshot_of([("a", "b", [])]))
    assert (rated["strength"].tolist(), rated["strengthLevel"]) == ([], [])


def test_a_community_that_only_its_labels_set_apart_is_a_topic(team, snapshot_of):
    snapshot = snapshot_of(team("a", ["art"]))
    divided = replace(snapshot, topics=snapshot.community_labels)
    assert rate_communities(snapshot)["strengthLevel"] == ["none"]
    assert rate_communities(divided)["strengthLevel"] == ["topic"]
