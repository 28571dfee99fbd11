"""ATAC beside plain k-core and ACQ on Stack Exchange sites, by the paper's CMF and CPJ.

Each question is about an actor of the 3-core at the end of the data, on its 1 to 4 most used
labels. The figures are means over the questions that ATAC answers. `idle days` is the median time
since a member last touched a topic, and the whole lookback for one who never did.

The second part loads the last site into a scratch server, and times the questions there.

    python -m benchmarks.active [FOLDER...] [--only quality|speed]
"""

import argparse
import time
from collections import Counter, defaultdict
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import cotiles
from benchmarks import data
from benchmarks.scratch_server import scratch_server
from cotiles.analyses.active.settings import ActiveSettings
from cotiles.methods.atac.activeness import Activity
from cotiles.methods.atac.neighbourhood import Vicinity
from cotiles.methods.atac.search import Conditions, search
from cotiles.readers import read
from cotiles.stream.time import DAY

K = 3
LOOKBACK_DAYS = 60
ACTORS = 50
THRESHOLDS = (0, 0.01, 0.1, 0.5)
SITES = [data.FOLDER / name for name in ("se-quantumcomputing", "se-travel-2017")]


class Site:
    def __init__(self, rows):
        self.now = int(rows.time.max())
        recent = (rows.time > self.now - LOOKBACK_DAYS * DAY) & (rows.source != rows.target)
        self.live = rows.take(recent)
        self.graph = nx.Graph(row[:2] for row in self.live)
        self.uses, self.last = defaultdict(Counter), defaultdict(dict)
        for row in sorted(self.live, key=lambda row: row.time):
            for actor in row[:2]:
                self.uses[actor].update(row.labels)
                self.last[actor].update(dict.fromkeys(row.labels, row.time))

    def questions(self):
        actors = sorted(nx.k_core(self.graph, K))
        for place in np.random.default_rng(0).permutation(len(actors))[:ACTORS]:
            top = [label for label, _ in self.uses[actors[place]].most_common(4)]
            yield from ((actors[place], top[:count]) for count in range(1, len(top) + 1))

    def k_core(self, actor, allowed):
        core = nx.k_core(self.graph.subgraph(allowed).copy(), K)
        return [nx.node_connected_component(core, actor)] if actor in core else []

    def acq(self, actor, topics):
        """Fang et al. 2016: the connected k-cores whose members all share the most topics."""
        for count in range(len(topics), -1, -1):
            if found := [
                group
                for shared in combinations(topics, count)
                for group in self.k_core(
                    actor, [other for other in self.graph if self.uses[other].keys() >= set(shared)]
                )
            ]:
                return found
        return []

    def atac(self, actor, topics, **conditions):
        settings = ActiveSettings(k=K, **conditions)
        around = Vicinity.of(self.live, self.live.actors.tolist().index(actor), settings.hops)
        activity = Activity.of(around, topics, self.now, settings)
        rows = search(around, activity, Conditions(K, 1, settings.min_activeness))
        return [set(around.actors[rows])] if len(rows) else []

    def measure(self, group, topics):
        """Equations 6 and 7. Two members with none of the topics have nothing in common."""
        has = np.array([[topic in self.uses[actor] for topic in topics] for actor in group], float)
        both = has @ has.T
        either = has.sum(axis=1) + has.sum(axis=1)[:, np.newaxis] - both
        start = self.now - LOOKBACK_DAYS * DAY
        last = [max(self.last[actor].get(topic, start) for topic in topics) for actor in group]
        return {
            "CMF": has.mean(),
            "CPJ": (both / np.maximum(either, 1)).mean(),
            "size": len(group),
            "idle days": (self.now - np.median(last)) / DAY,
        }


def quality(site):
    rows, questions = [], list(site.questions())
    for actor, topics in questions:
        if found := site.atac(actor, topics):
            answers = {"ATAC": found, "ACQ": site.acq(actor, topics), "k-core": site.acq(actor, [])}
            for method, groups in answers.items():
                means = pd.DataFrame(site.measure(group, topics) for group in groups).mean()
                rows.append({"topics": len(topics), "method": method, **means})
    for threshold in THRESHOLDS:
        answered = sum(len(site.atac(*asked, min_activeness=threshold)) for asked in questions)
        print(f"Least activeness {threshold}: ATAC answers {answered} of {len(questions)}.")
    print(pd.DataFrame(rows).groupby(["topics", "method"]).mean().round(2).to_string())


def speed(site, rows):
    with scratch_server() as address:
        credentials = {"username": address.username, "password": address.password}
        with cotiles.connect(address.uri, **credentials) as graph:
            graph.write(rows)
            seconds = []
            for actor, topics in list(site.questions())[::9]:
                started = time.perf_counter()
                graph.active(actor, topics, k=K, at=site.now // 1_000_000, min_activeness=0)
                seconds.append(time.perf_counter() - started)
    print(
        f"{len(seconds)} questions of {len(rows):,} rows: the first took {seconds[0]:.2f} s, "
        f"the median {np.median(seconds):.2f} s, and the slowest other {max(seconds[1:]):.2f} s."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, default=SITES)
    parser.add_argument("--only", choices=["quality", "speed"])
    arguments = parser.parse_args()
    if not data.is_present(*arguments.folders):
        return
    if arguments.only != "speed":
        for folder in arguments.folders:
            print(folder.name)
            quality(Site(read(folder).interactions))
    if arguments.only != "quality":
        rows = read(arguments.folders[-1]).interactions
        speed(Site(rows), rows)


if __name__ == "__main__":
    main()
