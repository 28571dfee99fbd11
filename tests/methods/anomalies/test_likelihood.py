import random
from itertools import combinations, compress
from statistics import median

import networkx as nx
import numpy as np
import pytest

from cotiles.methods.anomalies.likelihood import SMOOTHING, EdgeModel
from cotiles.methods.anomalies.reservoir import edge_ranks


def direct_likelihood(edge, samples):
    """The weighted mean of the sampled and the uniform share, by listing every pair."""
    pooled = set().union(*samples)
    actors = sorted({actor for pair in (*pooled, edge) for actor in pair})
    pairs = list(combinations(actors, 2))
    fits = []
    for sample in samples:
        graph = nx.Graph(list(sample))
        graph.add_nodes_from(actors)
        part = {u: min(nodes) for nodes in nx.connected_components(graph) for u in nodes}
        alike = {(u, v) for u, v in pairs if {part[u], part[v]} == {part[end] for end in edge}}
        others = pooled - sample
        uniform = len(alike) / len(pairs)
        sampled = len(others & alike) / len(others) if others else 0
        weight = SMOOTHING / (SMOOTHING + uniform * len(others))
        fits.append((weight * uniform + (1 - weight) * sampled) / len(alike))
    return median(fits)


@pytest.mark.parametrize("reservoirs", [3, 4])
def test_the_likelihood_equals_a_direct_evaluation_all_along_a_stream(reservoirs):
    chance, model = random.Random(0), EdgeModel(reservoirs, 5)
    stream = [tuple(sorted(chance.sample("abcdefghijklmnop", 2))) for _ in range(200)]
    one_by_one = []
    for edge in stream:
        is_held = edge_ranks(model.pool, reservoirs) <= model.highest_ranks
        samples = [set(compress(model.pool, held)) for held in is_held.T]
        one_by_one += model.observe([edge], np.array([0]), np.array([0, 1])).tolist()
        assert one_by_one[-1] == pytest.approx(direct_likelihood(edge, samples))
    edges = sorted(set(stream))
    codes = np.array([edges.index(edge) for edge in stream])
    assert EdgeModel(reservoirs, 5).observe(edges, codes, np.arange(201)).tolist() == one_by_one
