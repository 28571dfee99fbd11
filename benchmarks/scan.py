"""DSCAN: agreement with the true groups, and updating 1% of the edges against recomputing."""

import random
import sys
import time
from collections.abc import Callable

import networkx as nx
import numpy as np
from sklearn.metrics import adjusted_rand_score

from benchmarks import data
from cotiles.display.terminal import print_table
from cotiles.methods.dscan.density import Dscan
from cotiles.methods.dscan.genetic import genetic_clustering, modularity

GRAPHS = data.FOLDER / "scan-graphs"
ROUNDS = 5


def quality(name: str) -> list[dict]:
    graph = nx.read_gml(GRAPHS / f"{name}.gml", label="id")
    graph = nx.convert_node_labels_to_integers(graph)
    actors, ends = np.arange(len(graph)), np.array(graph.edges, np.int32)
    louvain = nx.community.louvain_communities(graph, seed=0)
    found = {
        f"epsilon {epsilon or 'range'}": Dscan(graph.edges, epsilon, 2)
        .clustering(list(graph))
        .clusters
        for epsilon in (None, 0.4, 0.5, 0.6, 0.7, 0.8)
    }
    found["genetic"] = genetic_clustering(ends).clusters
    found["Louvain"] = np.array([[u in part for part in louvain].index(True) for u in graph])
    truth = [value for _, value in graph.nodes(data="value")]
    rows = []
    for method, clusters in found.items():
        parts = np.where(clusters < 0, len(graph) + actors, clusters)
        scores = {"ARI": adjusted_rand_score(truth, parts), "modularity": modularity(ends, parts)}
        rows.append({"graph": name, "method": method, **scores})
    return rows


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    result = work(*arguments)
    taken = time.process_time() - start
    del result  # only now, so that freeing it is not timed
    return taken


def speed(name: str, graph: nx.Graph, epsilon: float | None) -> dict:
    """In each round half a percent of the edges expire, and as many arrive."""
    edges = list(graph.edges)
    random.Random(0).shuffle(edges)
    step = len(edges) // 200
    live = len(edges) - ROUNDS * step
    dscan = Dscan(edges[:live], epsilon, 2)
    update = np.median(
        [
            seconds(dscan.update, edges[live + at : live + at + step], edges[at : at + step])
            for at in range(0, ROUNDS * step, step)
        ]
    )
    left = edges[-live:]
    recompute = min(seconds(Dscan, left, epsilon, 2) for _ in range(2))
    actors = sorted({actor for edge in left for actor in edge})
    listing = seconds(dscan.clustering, actors)
    return {
        "graph": name,
        "edges": live,
        "epsilon": epsilon,
        "recompute s": recompute,
        "update s": update,
        "times faster": recompute / update,
        "with every row listed": (recompute + listing) / (update + listing),
    }


def main() -> int:
    if not data.is_present(GRAPHS, data.MATHOVERFLOW):
        return 0
    print_table(
        quality("football") + quality("polbooks"),
        title="Against the true groups; each hub or outlier is a group by itself",
    )
    overflow = nx.Graph(np.loadtxt(data.MATHOVERFLOW, int)[:, :2].tolist())
    overflow.remove_edges_from(list(nx.selfloop_edges(overflow)))
    graphs = {
        "sx-mathoverflow": overflow,
        "200 planted groups of 30": nx.planted_partition_graph(200, 30, 0.6, 0.0004, seed=0),
    }
    rows = [speed(name, graphs[name], epsilon) for name in graphs for epsilon in (0.5, None)]
    print_table(rows, title="Changing 1% of the edges; with an epsilon, the target is 10 times")
    return 0 if all(row["times faster"] >= 10 for row in rows if row["epsilon"]) else 1


if __name__ == "__main__":
    sys.exit(main())
