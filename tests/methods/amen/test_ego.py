import numpy as np
import pytest

from cotiles.methods.amen.ego import CircleSums, EgoNetwork
from tests.methods.amen import slow


@pytest.mark.parametrize("seed", range(5))
def test_a_tally_follows_the_formulas_in_the_graph_without_the_ego(seed):
    network = slow.random_network(seed)
    ego = EgoNetwork.of(slow.attributed(network), 0)
    alters, names = ego.graph.actors[ego.alters], ego.graph.attributes.names
    assert set(alters) == set(network[0])
    network.remove_node(0)
    tally = CircleSums(ego, np.arange(len(names)), [0, 1, 2, 3, 4, 5])
    for alter in np.random.default_rng(seed).integers(2, len(alters), size=25):
        foreseen = dict(zip(names, tally.scores_after(np.array([alter]))[0], strict=True))
        tally.move(alter)
        expected = slow.scores(network, set(alters[tally.is_member]))
        assert {name: foreseen[name] for name in expected} == pytest.approx(expected)
        assert tally.scores() == pytest.approx(list(foreseen.values()))
