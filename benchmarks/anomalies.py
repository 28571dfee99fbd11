"""Stream outliers: how well planted objects are found, how fast, and in how much memory."""

import random
import sys
import time
import tracemalloc
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice

import numpy as np
import pandas as pd
from sklearn.metrics import precision_score, recall_score, roc_auc_score

import cotiles
from benchmarks import data
from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.display.terminal import print_table
from cotiles.methods.anomalies.detector import Detector, default_max_component
from cotiles.methods.anomalies.likelihood import EdgeModel
from cotiles.methods.anomalies.objects import GraphObjects, graph_objects
from cotiles.methods.anomalies.reservoir import Edge
from cotiles.stream.interactions import Interactions

EMAIL = data.FOLDER / "email-eu-core"
PLANTED_SHARE = 0.02
DEFAULTS = AnomalySettings()

Labelled = tuple[list[Edge], bool]


def planted_objects(groups: int, size: int, actors: int, seed: int = 1) -> Iterator[Labelled]:
    """Endless cliques of `actors` from one group; a planted one takes half from another group."""
    chance = random.Random(seed)
    while True:
        home, away = chance.sample(range(groups), 2)
        planted = chance.random() < PLANTED_SHARE
        cast = [
            f"{away if planted and place < actors // 2 else home}/{member}"
            for place, member in enumerate(chance.sample(range(size), actors))
        ]
        yield list(combinations(sorted(cast), 2)), planted


def departments(seed: int = 1) -> list[Labelled]:
    """The real edges inside the departments of email-eu-core, shuffled, and random ones across."""
    chance = random.Random(seed)
    department = dict(np.loadtxt(EMAIL / "email-Eu-core-department-labels.txt", str).tolist())
    pairs = np.loadtxt(EMAIL / "email-Eu-core.txt", str).tolist()
    inside = [(u, v) for u, v in pairs if u != v and department[u] == department[v]]
    # Ends drawn from real edges have ordinary degrees.
    drawn = ((chance.choice(inside)[0], chance.choice(inside)[1]) for _ in inside)
    across = ((u, v) for u, v in drawn if department[u] != department[v])
    edges = [*inside, *islice(across, int(PLANTED_SHARE * len(inside)))]
    chance.shuffle(edges)
    return [([(min(u, v), max(u, v))], department[u] != department[v]) for u, v in edges]


def as_objects(stream: Sequence[Sequence[Edge]]) -> GraphObjects:
    """Make an object of each list of edges, in the same order."""
    rows = [(*edge, at) for at, edges in enumerate(stream) for edge in edges]
    names = np.array([str(at) for *_, at in rows], dtype=object)
    return graph_objects(Interactions.from_rows(rows), names)


def default_detector(actors: int) -> Detector:
    model = EdgeModel(DEFAULTS.reservoirs, default_max_component(actors))
    return Detector(model, DEFAULTS.deviations)


def quality(name: str, stream: Iterable[Labelled]) -> dict:
    objects, planted = zip(*stream, strict=True)
    detector = default_detector(len({end for edges in objects for edge in edges for end in edge}))
    verdicts = detector.observe(as_objects(objects))
    flagged = verdicts.is_anomaly
    seen: set[Edge] = set()
    novelty = []
    for edges in objects:
        novelty.append(len(set(edges) - seen) / len(edges))
        seen.update(edges)
    return {
        "stream": name,
        "objects": len(objects),
        "ROC AUC": roc_auc_score(planted, verdicts.score),
        "pair is new": roc_auc_score(planted, novelty),
        "precision": precision_score(planted, flagged),
        "recall": recall_score(planted, flagged),
    }


def memory(objects: int) -> dict:
    tracemalloc.start()
    detector = default_detector(1000)
    stream = planted_objects(10, 100, 2)
    for _ in range(objects // 1000):
        detector.observe(as_objects([edges for edges, _ in islice(stream, 1000)]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {"objects": objects, "peak MB": peak / 1e6}


def speed() -> dict:
    """Time `cotiles.anomalies` from a DataFrame to its table, once its kernels are loaded."""
    rows = pd.read_csv(data.MATHOVERFLOW, sep=" ", names=["source", "target", "timestamp"])
    cotiles.anomalies(rows.head(100))
    began = time.process_time()
    cotiles.anomalies(rows)
    return {"rows": len(rows), "rows a second": round(len(rows) / (time.process_time() - began))}


def main() -> int:
    shapes = [(4, 20, 2, 2000), (10, 30, 2, 6000), (10, 30, 4, 2000), (20, 50, 3, 5000)]
    rows = [
        quality(
            f"{groups} groups of {size}, {actors} actors an object",
            islice(planted_objects(groups, size, actors), objects),
        )
        for groups, size, actors, objects in [*shapes, (5, 200, 2, 15_000)]
    ]
    if data.is_present(EMAIL):
        rows.append(quality("email-eu-core departments", departments()))
    print_table(rows, title="Objects planted across groups")
    if data.is_present(data.MATHOVERFLOW):
        print_table([speed()], title="Speed on sx-mathoverflow")
    # The samples are full by the smaller size, so any further growth would be a leak.
    short, long = memory(50_000), memory(500_000)
    print_table([short, long], title="The detector's memory")
    found = all(row["ROC AUC"] >= 0.9 for row in rows)
    return 0 if found and long["peak MB"] <= 1.25 * short["peak MB"] else 1


if __name__ == "__main__":
    sys.exit(main())
