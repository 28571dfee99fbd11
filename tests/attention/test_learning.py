from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array, eye_array

from cotiles.attention.features import count_triangles
from cotiles.attention.learning import FEWEST_VERDICTS, Learner
from cotiles.engine.model import replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions

ACTORS = 300


@pytest.fixture(autouse=True)
def _small_forests(monkeypatch):
    monkeypatch.setattr("cotiles.attention.learning._TREES", 10)


@pytest.fixture
def learner():
    """Actors with three random features, an unrelated score, and no contact but themselves."""
    random = np.random.default_rng(0)
    features = random.random((ACTORS, 3), np.float32)
    return Learner(features, csr_array(eye_array(ACTORS)), random.random(ACTORS))


def area(scores, is_bad):
    return (scores[is_bad][:, None] > scores[~is_bad]).mean()


def test_the_ranking_moves_to_what_is_confirmed_as_verdicts_grow(learner):
    is_bad = learner.features[:, 0] > 0.7
    areas = []
    for count in (FEWEST_VERDICTS - 1, 10, 100):
        scores = learner.rerank(np.arange(count), is_bad[:count])
        areas.append(area(scores[100:], is_bad[100:]))
    assert areas[0] == area(learner.unlearned[100:], is_bad[100:]) < 0.6
    assert areas[0] < areas[1] < areas[2]
    assert areas[2] > 0.95


def test_scores_are_only_traded_and_the_same_verdicts_give_the_same_ones(learner):
    judged, is_bad = np.arange(20), learner.features[:20, 0] > 0.7
    scores = learner.rerank(judged, is_bad)
    assert sorted(scores) == sorted(learner.unlearned)
    assert scores[:20].tolist() == learner.unlearned[:20].tolist()
    assert scores.tolist() == learner.rerank(judged, is_bad).tolist() != learner.unlearned.tolist()


@pytest.mark.parametrize("is_confirmed", [True, False])
def test_verdicts_of_one_kind_move_the_actors_that_are_like_them(learner, is_confirmed):
    alike = np.flatnonzero(learner.features[:, 0] > 0.8)
    judged, rest = alike[:15], alike[15:]
    gain = learner.rerank(judged, np.full(15, is_confirmed))[rest] - learner.unlearned[rest]
    assert gain.mean() * (1 if is_confirmed else -1) > 0.15


def test_the_highest_stand_in_for_the_confirmed_until_there_are_five(learner):
    judged, others = np.arange(10), np.arange(10, ACTORS)
    for confirmed, expected in ((0, 5), (2, 5), (7, 7)):
        examples, answers, weights = learner._examples(judged, judged < confirmed, others)
        assert weights[answers].sum() == pytest.approx(expected)
        assert (learner.unlearned[examples[10:][answers[10:]]] > 0.85).all()


def test_held_out_quality_is_high_for_a_real_rule_and_not_for_verdicts_by_lot(learner):
    judged = np.arange(120)
    by_rule = learner.features[judged, 0] > 0.5
    quality = learner.measure_quality(judged, by_rule)
    assert quality.learned > 0.9
    assert quality.unlearned == pytest.approx(area(learner.unlearned[judged], by_rule))
    by_lot = np.random.default_rng(1).random(120) > 0.5
    assert learner.measure_quality(judged, by_lot).learned < 0.62
    assert learner.measure_quality(judged, judged == 7) is None


def test_the_contact_of_a_confirmed_actor_stands_above_its_twin(learner):
    partner = np.arange(ACTORS) ^ 1
    features = np.repeat(learner.features[::4], 4, axis=0)  # Two pairs in a row are alike.
    paired = Learner(features, csr_array(np.eye(ACTORS)[partner]), np.linspace(0, 1e-3, ACTORS))
    judged = np.arange(0, 160, 4)
    scores = paired.rerank(judged, np.arange(40) % 2 == 0)
    assert (scores[judged + 1] > scores[judged + 3]).tolist() == [True, False] * 20


def test_triangles_are_counted_as_networkx_counts_them():
    graph = nx.barabasi_albert_graph(60, 4, seed=0)
    graph.add_edges_from(combinations(range(50, 56), 2))
    rows = Interactions.from_rows((source, target, 0) for source, target in graph.edges)
    [snapshot] = replay(rows, ModelSettings())
    expected = nx.triangles(graph)
    assert count_triangles(snapshot.graph).tolist() == [expected[a] for a in snapshot.graph.actors]
