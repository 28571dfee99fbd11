import random

import networkx as nx
import numpy as np
import pytest

from cotiles.methods.anomalies.likelihood import EdgeModel
from cotiles.methods.anomalies.reservoir import edge_ranks


def rank(edge):
    return edge_ranks([edge], 1)[0, 0]


def sort_sample(edges, max_component, capacity):
    """The paper's offline definition: add edges in order of hash until the criterion breaks."""
    graph = nx.Graph()
    for edge in sorted(edges, key=rank)[:capacity]:
        graph.add_edge(*edge)
        if len(nx.node_connected_component(graph, edge[0])) > max_component:
            graph.remove_edge(*edge)
            break
    return graph


@pytest.mark.parametrize(("max_component", "capacity"), [(2, 99), (6, 99), (25, 99), (25, 12)])
def test_the_reservoir_is_always_the_offline_sort_sample(max_component, capacity):
    chance, seen = random.Random(max_component), set()
    model = EdgeModel(1, max_component, capacity)
    for _ in range(150):
        edge = tuple(sorted(map(str, chance.sample(range(40), 2))))
        seen.add(edge)
        model.observe([edge], np.array([0]), np.array([0, 1]))
        expected = sort_sample(seen, max_component, capacity)
        assert set(model.pool) == {e for e in seen if expected.has_edge(*e)}


def test_ends_that_spell_the_same_text_together_rank_apart():
    one, other = edge_ranks([("1", "23"), ("12", "3")], 3)
    assert (one != other).all()
