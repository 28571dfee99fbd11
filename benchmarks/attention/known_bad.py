"""`attentionScore` on streams with known bad actors, with no verdicts and with some.

Each stream is read whole under `ttl = inf`, and its last window is judged. Name some of the
streams to run only those.
"""

import sys
from collections import deque
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.ensemble import IsolationForest, RandomForestClassifier
from sklearn.metrics import roc_auc_score

from benchmarks import data
from cotiles.api.window import Window
from cotiles.attention.behaviour import measure_behaviour
from cotiles.engine.model import replay
from cotiles.engine.snapshot import Snapshot
from cotiles.readers import read
from cotiles.settings.model import ModelSettings
from cotiles.stream.verdicts import CONFIRMED, DISMISSED, ActorVerdict

FOLDER = data.FOLDER / "known-bad"
TARGETS = {"bitcoin-otc": 0.85, "amlsim": 0.87, "vandals": 0.72}
"""The ROC AUC to reach after 50 verdicts."""
MEAN_TARGET_WITHOUT_VERDICTS = 0.62
VERDICTS_OF_EACH_KIND = 25
DRAWS = 5
ROUNDS = 10
REVIEWED_IN_A_ROUND = 10

Ranker = Callable[[NDArray[np.intp]], NDArray[np.float64]]
"""Scores every actor, given the positions of those whose truth is known."""


def last_window(name: str) -> tuple[Snapshot, NDArray[np.bool_]]:
    """Return a stream's last window, and which of its actors are bad."""
    rows = read(FOLDER / f"{name}.csv.gz").interactions
    [snapshot] = deque(replay(rows, ModelSettings(ttl="inf")), maxlen=1)
    truth = pd.read_csv(FOLDER / f"{name}-actors.csv", dtype={"id": str}, index_col="id")
    # Traders whom nobody rated are not listed, and have no bad rating.
    return snapshot, truth["bad"].reindex(snapshot.graph.actors).to_numpy() == 1


def attention_ranker(snapshot: Snapshot, is_bad: NDArray[np.bool_]) -> Ranker:
    """Rank by the `attentionScore` of `Window.actors`."""

    def rank(judged: NDArray[np.intp]) -> NDArray[np.float64]:
        verdicts = {
            snapshot.graph.actors[row]: ActorVerdict(CONFIRMED if is_bad[row] else DISMISSED)
            for row in judged
        }
        return Window(snapshot.with_verdicts(verdicts)).actors["attentionScore"].to_numpy()

    return rank


def forest_ranker(snapshot: Snapshot, is_bad: NDArray[np.bool_]) -> Ranker:
    """Rank by a forest on seven counts and their means over the contacts: the plain rival."""
    behaviour = measure_behaviour(snapshot)
    interactions, contacts = behaviour.ends.counts, behaviour.contacts
    own = np.column_stack(
        [
            *(interactions, contacts, behaviour.active_days),
            *(behaviour.latest - behaviour.earliest, behaviour.sent / interactions),
            *(behaviour.mutual_contacts / contacts, interactions / contacts),
        ]
    )
    table = np.c_[own, (snapshot.graph.adjacency > 0) @ own / contacts[:, None]]
    isolation = -IsolationForest(random_state=0).fit(table).score_samples(table)

    def rank(judged: NDArray[np.intp]) -> NDArray[np.float64]:
        if len(set(is_bad[judged])) < 2:
            return isolation
        forest = RandomForestClassifier(random_state=0).fit(table[judged], is_bad[judged])
        return forest.predict_proba(table)[:, 1]

    return rank


def after_verdicts(rank: Ranker, is_bad: NDArray[np.bool_]) -> float:
    """Return the mean ROC AUC among the actors that are left when some at random are judged."""
    areas = []
    for draw in range(DRAWS):
        random = np.random.default_rng(draw)
        kinds = np.flatnonzero(is_bad), np.flatnonzero(~is_bad)
        judged = np.concatenate(
            [random.choice(kind, VERDICTS_OF_EACH_KIND, replace=False) for kind in kinds]
        )
        areas.append(roc_auc_score(np.delete(is_bad, judged), np.delete(rank(judged), judged)))
    return float(np.mean(areas))


def found_by_reviewing(rank: Ranker, is_bad: NDArray[np.bool_]) -> int:
    """Count the bad actors that rounds of judging the highest with no verdict find."""
    judged = np.zeros(0, np.intp)
    for _ in range(ROUNDS):
        order = np.argsort(-rank(judged), kind="stable")
        judged = np.r_[judged, order[~np.isin(order, judged)][:REVIEWED_IN_A_ROUND]]
    return int(is_bad[judged].sum())


def measure(name: str) -> dict[str, float]:
    """Return every figure of one stream."""
    snapshot, is_bad = last_window(name)
    ours, forest = attention_ranker(snapshot, is_bad), forest_ranker(snapshot, is_bad)
    nobody = np.zeros(0, np.intp)
    unlearned, degrees = ours(nobody), snapshot.graph.degrees.astype(np.float64)
    return {
        "share of bad actors": is_bad.mean(),
        "no verdicts: degree": roc_auc_score(is_bad, degrees),
        "no verdicts: isolation forest": roc_auc_score(is_bad, forest(nobody)),
        "no verdicts: attentionScore": roc_auc_score(is_bad, unlearned),
        "50 verdicts: random forest": after_verdicts(forest, is_bad),
        "50 verdicts: attentionScore": after_verdicts(ours, is_bad),
        "found of 100: degree": found_by_reviewing(lambda _: degrees, is_bad),
        "found of 100: random forest": found_by_reviewing(forest, is_bad),
        "found of 100: without learning": found_by_reviewing(lambda _: unlearned, is_bad),
        "found of 100: with learning": found_by_reviewing(ours, is_bad),
    }


def main() -> int:
    """Print the figures, and return 1 if a target is missed."""
    if not data.is_present(FOLDER):
        return 0
    figures = pd.DataFrame({name: measure(name) for name in sys.argv[1:] or TARGETS})
    print(figures.assign(mean=figures.mean(axis=1)).round(3).to_string())
    learned = figures.loc["50 verdicts: attentionScore"]
    missed = [name for name, area in learned.items() if area < TARGETS[name]]
    unlearned = figures.loc["no verdicts: attentionScore"].mean()
    if len(learned) == len(TARGETS) and unlearned < MEAN_TARGET_WITHOUT_VERDICTS:
        missed.append("the mean with no verdicts")
    print(f"Missed: {', '.join(missed)}." if missed else "Every target is met.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
