import pickle
from itertools import islice

import numpy as np
import pytest
from scipy.stats import gmean
from sklearn.metrics import roc_auc_score

from benchmarks.anomalies import as_objects, planted_objects
from cotiles.methods.anomalies import detector as detecting
from cotiles.methods.anomalies.detector import Detector
from cotiles.methods.anomalies.likelihood import EdgeModel


def test_objects_are_judged_by_their_geometric_mean_against_all_so_far(monkeypatch):
    monkeypatch.setattr(detecting, "_OBJECTS_AT_ONCE", 70)
    objects = as_objects([edges for edges, _ in islice(planted_objects(3, 10, 3), 200)])
    of_edges = EdgeModel(3, 6).observe(objects.edges, objects.codes, objects.start)
    expected = gmean(of_edges.reshape(200, 3), axis=1)
    verdicts = Detector(EdgeModel(3, 6), 1.5).observe(objects)
    assert verdicts.likelihood == pytest.approx(expected)
    for count in range(3, 201):
        logs = np.log(expected[:count])
        score = (logs.mean() - logs[-1]) / logs.std()
        assert verdicts.score[count - 1] == pytest.approx(score)
        assert verdicts.is_anomaly[count - 1] == (score > 1.5)


def test_objects_that_cross_groups_are_found_and_their_crossing_edges_named():
    stream, planted = zip(*islice(planted_objects(5, 20, 3), 1500), strict=True)
    objects = as_objects(stream)
    verdicts = Detector(EdgeModel(10, 20), 2).observe(objects)
    assert roc_auc_score(planted, verdicts.score) > 0.9
    of_anomalies = verdicts.unlikely[verdicts.is_anomaly[verdicts.unlikely // 3]]
    named = [objects.edges[code] for code in objects.codes[of_anomalies]]
    assert np.mean([u.split("/")[0] != v.split("/")[0] for u, v in named]) > 0.9


def test_one_edge_over_and_over_is_no_anomaly():
    assert not Detector(EdgeModel(10, 3), 2).observe(as_objects([[("a", "b")]] * 20)).score.any()


def test_no_objects_get_no_verdicts():
    assert not len(Detector(EdgeModel(10, 3), 2).observe(as_objects([])).score)


def test_memory_is_flat_though_every_actor_is_new():
    detector, sizes = Detector(EdgeModel(3, 5, capacity=100), 2), []
    for first in range(0, 5000, 500):
        detector.observe(
            as_objects([[(f"a{n:04}", f"b{n:04}")] for n in range(first, first + 500)])
        )
        sizes.append(len(pickle.dumps(detector)))
    assert sizes[-1] < 1.2 * sizes[0]
