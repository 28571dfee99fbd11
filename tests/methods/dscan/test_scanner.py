import random

import numpy as np
import pytest

from cotiles.analyses.scan.settings import ScanSettings
from cotiles.engine.model import replay
from cotiles.methods.dscan import scanner as module
from cotiles.methods.dscan.genetic import modularity
from cotiles.methods.dscan.scanner import Scanner
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY


@pytest.fixture(scope="module")
def graphs():
    """Windows of a stream whose actors come and go."""
    chance = random.Random(0)
    rows = [(*chance.sample(range(t // 9, t // 9 + 9), 2), t * DAY // 20) for t in range(240)]
    settings = ModelSettings(ttl="3d", window="1d", preset="paper")
    return [snapshot.graph for snapshot in replay(Interactions.from_rows(rows), settings)]


def test_it_builds_once_and_then_matches_a_fresh_scan_by_updates_alone(graphs, monkeypatch):
    settings = ScanSettings(epsilon=0.65, mu=3)
    expected = [Scanner(settings).scan(graph) for graph in graphs]
    scanner = Scanner(settings)
    scanner.scan(graphs[0])
    monkeypatch.delattr(module, "Dscan")
    for graph, fresh in zip(graphs, expected, strict=True):
        assert np.array_equal(scanner.scan(graph), fresh)


def test_the_search_does_no_worse_than_the_last_windows_clusters(graphs):
    scanner, earlier = Scanner(ScanSettings(scan_method="genetic")), {}
    for graph in graphs[3:7]:
        clusters, _ = scanner.scan(graph)
        kept = np.array([earlier.get(actor, 100 + actor) for actor in graph.actors])
        assert modularity(graph.ends, clusters) >= modularity(graph.ends, kept) - 1e-12
        earlier = dict(zip(graph.actors, clusters, strict=True))
