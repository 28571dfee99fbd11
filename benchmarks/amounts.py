"""What amounts add: on planted streams, beside Leiden, and on IBM's AMLSim transfers.

python -m benchmarks.amounts [FOLDER]
"""

import random
import sys
from dataclasses import replace
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
from sklearn.metrics import normalized_mutual_info_score, roc_auc_score

from benchmarks import data
from cotiles.engine.model import replay
from cotiles.engine.snapshot import LiveGraph, Snapshot
from cotiles.readers import read
from cotiles.scores.misfit import measure_fit
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY

FOLDER = data.FOLDER / "known-bad"
ACTORS, GROUP, PAYMENTS, SEEDS = 200, 40, 12_000, (10, 11, 12)
STREAMS = {
    # The share of payments aimed at the payer's group, how much larger a payment within a group
    # is, the standard deviation of the amounts' logarithm, and how many amounts are 10^15.
    "only amounts tell, 100 times": (0, 100, 1, 0),
    "the same, with 10 huge values": (0, 100, 1, 10),
    "only amounts tell, 20 times": (0, 20, 1, 0),
    "only amounts tell, 5 times": (0, 5, 1, 0),
    "faint groups, amounts are noise": (0.5, 1, 2, 0),
    "clear groups, amounts are noise": (0.7, 1, 2, 0),
    "clear groups, amounts are wild noise": (0.7, 1, 3, 0),
}


def planted(seed: int, aimed: float, ratio: float, spread: float, huge: int) -> Interactions:
    """Payments over 20 days among actors whose group is their id divided by `GROUP`."""
    draw = np.random.default_rng(seed)
    source, anyone = draw.integers(ACTORS, size=(2, PAYMENTS))
    fellow = source // GROUP * GROUP + draw.integers(GROUP, size=PAYMENTS)
    target = np.where(draw.random(PAYMENTS) < aimed, fellow, anyone)
    amount = draw.lognormal(0, spread, PAYMENTS)
    amount[source // GROUP == target // GROUP] *= ratio
    amount[:huge] = 1e15
    time = draw.integers(20 * DAY, size=PAYMENTS)
    return Interactions.from_codes(range(ACTORS), source, target, time, amount=amount)


def last_window(batch: Interactions, ttl: str, window: str) -> Snapshot:
    """The open window after the last row."""
    *_, last = replay(batch, ModelSettings(ttl=ttl, window=window))
    return last


def leiden(graph: LiveGraph, weights: np.ndarray) -> list[int]:
    random.seed(0)
    network = igraph.Graph(len(graph.actors), graph.ends.tolist())
    return network.community_leiden("modularity", weights.tolist(), n_iterations=-1).membership


def agreement(batch: Interactions) -> dict[str, float]:
    """The NMI of each method's groups with the planted ones."""
    ours = last_window(batch, "30d", "5d")
    graph = ours.graph
    found = {
        "no amounts": last_window(replace(batch, amount=None), "30d", "5d").primary,
        "amounts": ours.primary,
        "Leiden on totals": leiden(graph, graph.amounts),
        "Leiden on strengths": leiden(graph, graph.strengths),
    }
    truth = graph.actors.astype(int) // GROUP
    return {name: normalized_mutual_info_score(truth, groups) for name, groups in found.items()}


def amlsim(folder: Path) -> pd.DataFrame:
    """How well laundering accounts are ranked first, with every transfer live."""
    batch = read(folder / "amlsim.csv.gz", InputSettings(amount="amount")).interactions
    is_bad = pd.read_csv(folder / "amlsim-actors.csv", dtype={"id": str}, index_col="id")["bad"]
    rows = {}
    for name, amount in (("no amounts", None), ("amounts", batch.amount)):
        last = last_window(replace(batch, amount=amount), "365d", "30d")
        bad = is_bad[last.graph.actors]
        rows[f"misfitScore, {name}"] = {
            "AUC": roc_auc_score(bad, measure_fit(last).misfit),
            "communities": len(last.community_ids),
            "placed": (last.primary >= 0).mean(),
        }
    graph = last.graph
    mean_amount = graph.by_actors(graph.amounts).sum(axis=1) / graph.adjacency.sum(axis=1)
    rows["most contacts first"] = {"AUC": roc_auc_score(bad, graph.degrees)}
    rows["lowest mean amount first"] = {"AUC": roc_auc_score(bad, -mean_amount)}
    return pd.DataFrame(rows).T


def main(folder: Path) -> None:
    means = {
        name: pd.DataFrame(agreement(planted(seed, *plan)) for seed in SEEDS).mean()
        for name, plan in STREAMS.items()
    }
    print(pd.DataFrame(means).T.round(2).to_string())
    if data.is_present(folder):
        print(amlsim(folder).round(3).to_string())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
