"""AMEN's circles of the ten Facebook egos, against the circles that the egos drew themselves.

Each circle is matched with the one most like it on the other side, by F1. `own` is the mean over
the egos' circles, `found` the mean over ours, and `F1` the mean of the two.

    python -m benchmarks.circles [FOLDER]
"""

import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from benchmarks import data
from benchmarks.facebook import FOLDER, read_facebook
from cotiles.methods.amen.ego import EgoNetwork
from cotiles.methods.amen.extraction import extract
from cotiles.methods.amen.normality import assess


def amen(network):
    alters = network.graph.actors[network.alters].astype(int)
    return [np.searchsorted(alters, circle.members) for circle in extract(network)]


def louvain(network):
    links = nx.from_scipy_sparse_array(network.graph.adjacency[network.alters][:, network.alters])
    parts = nx.community.louvain_communities(links, seed=0)
    return [np.array(sorted(part)) for part in parts if len(part) > 1]


def measure(graph, ego, own, method):
    started = time.perf_counter()
    network = EgoNetwork.of(graph, ego)
    circles = method(network)
    seconds = time.perf_counter() - started
    found = [set(network.graph.actors[network.alters[circle]]) for circle in circles]
    f1 = np.array([[2 * len(a & b) / (len(a) + len(b)) for b in found] for a in own])
    assessments = assess(network.graph, network.groups(circles))
    return {
        "method": method.__name__,
        "ego": ego,
        "own circles": len(own),
        "circles": len(found),
        "own": f1.max(axis=1).mean(),
        "found": f1.max(axis=0).mean(),
        "F1": (f1.max(axis=1).mean() + f1.max(axis=0).mean()) / 2,
        "normality": np.mean([assessment.normality for assessment in assessments]),
        "seconds": seconds,
    }


def main():
    folder = Path(sys.argv[1]) if sys.argv[1:] else FOLDER
    if not data.is_present(folder):
        return
    facebook = read_facebook(folder)
    table = pd.DataFrame(
        measure(facebook.graph, ego, own, method)
        for method in (amen, louvain)
        for ego, own in facebook.circles.items()
    )
    print(table[table.method == "amen"].round(2).to_string(index=False), end="\n\n")
    methods = table.drop(columns="ego").groupby("method")
    print(methods.mean().assign(seconds=methods.seconds.sum()).round(2).to_string())


if __name__ == "__main__":
    main()
