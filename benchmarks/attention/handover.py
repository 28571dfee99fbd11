"""Does `changeScore` find accounts that change hands? `docs/change.md` has the protocol.

Run it as `python -m benchmarks.attention.handover`. It exits with 1 if a target is missed.
"""

import argparse
import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.stats import rankdata
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import normalize

from benchmarks.data import FOLDER, is_present
from benchmarks.foresight.streams import HELD_OUT, STREAMS, RealStream
from cotiles.attention.assessment import assess_actors
from cotiles.attention.change import measure_change
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND

TARGETS = {
    "enron-topics": 0.96,
    "email-Eu-core-temporal": 0.96,
    "sx-mathoverflow": 0.80,
    "se-travel-2017": 0.80,
}
MOST_BEHIND = 0.05
"""How far `attentionScore` may fall short of `changeScore`."""
REGULAR = 5
ACCOUNTS = 600
"""So many accounts change hands over all the draws of a stream, so that its figure is not luck."""


def _school(folder: Path) -> Interactions:
    table = pd.read_csv(folder / "High-School_data_2013.csv.gz", sep=" ", header=None)
    return Interactions.from_columns(table[1].tolist(), table[2].tolist(), table[0] * SECOND)


CASES = {
    **{name: replace(STREAMS[name], windows=None) for name in [*TARGETS, "bitcoin-otc"]},
    "se-quantumcomputing": STREAMS["se-quantumcomputing"],
    "one department's e-mail": HELD_OUT["one department's e-mail"],
    "highschool-2013": RealStream("highschool-2013", _school, ttl=2, window=1),
}


class Handover(NamedTuple):
    """A stream in whose last window some regulars have passed their ids round."""

    rows: Interactions
    snapshot: Snapshot
    regulars: NDArray[np.intp]
    is_changed: NDArray[np.bool_]


def handovers(stream: RealStream, draws: int | None, percentile: float) -> Iterator[Handover]:
    """Cut a stream after the window that holds a percentile, and yield each draw."""
    rows = stream.interactions(FOLDER)
    rows = rows.take(rows.source != rows.target)
    window, origin = stream.window * DAY, rows.time.min() // DAY * DAY
    start = int(origin + (int(np.percentile(rows.time, percentile)) - origin) // window * window)
    earlier, last = rows.take(rows.time < start), rows.between(start - 1, start + window - 1)
    two_before = rows.between(start - 2 * window - 1, start - 1)
    regulars = np.flatnonzero(np.minimum(_counts(last), _counts(two_before)) >= REGULAR)
    model = Model(stream.settings())
    for _ in model.feed(earlier, start - 1):
        pass
    changed = max(6, len(regulars) // 20)
    for draw in range(draws or math.ceil(ACCOUNTS / changed)):
        chosen = np.random.default_rng(draw).choice(regulars, changed, replace=False)
        new_id = np.arange(len(rows.actors), dtype=np.int32)
        new_id[chosen] = np.roll(chosen, 1)
        passed = replace(last, source=new_id[last.source], target=new_id[last.target])
        *_, closed = model.copy().feed(passed, start + window)
        # Both batches have the same list of actors, so joining them keeps every code.
        recalled = Interactions.concat([earlier.between(start - 6 * window - 1, start), passed])
        yield Handover(recalled, closed, regulars, np.isin(regulars, chosen))


def _counts(rows: Interactions) -> NDArray[np.intp]:
    return np.bincount(np.concatenate([rows.source, rows.target]), minlength=len(rows.actors))


def plain_scores(case: Handover) -> dict[str, NDArray]:
    """One less the cosine between each regular's last window and its six before."""
    rows = case.rows
    actor, row = np.concatenate([rows.source, rows.target]), np.tile(np.arange(len(rows)), 2)
    is_recent = rows.time[row] >= case.snapshot.start
    hour = rows.time // (3600 * SECOND) % 24
    labels = csr_array(
        (np.ones(len(rows.label_codes)), rows.label_codes, rows.label_start),
        (len(rows), len(rows.labels)),
    )
    features = {
        "contacts": _one_hot(np.concatenate([rows.target, rows.source])),
        "labels": labels[row],
        "hour and direction": _one_hot(np.concatenate([hour, hour + 24])),
    }
    is_of = _one_hot(actor).T.tocsr()[case.regulars]
    scores = {}
    for name, table in features.items():
        if table.nnz:
            now, before = (is_of[:, part] @ table[part] for part in (is_recent, ~is_recent))
            scores[name] = 1 - normalize(now).multiply(normalize(before)).sum(axis=1)
    return scores | {"ranks summed": sum(map(rankdata, scores.values()))}


def _one_hot(codes: NDArray) -> csr_array:
    return csr_array((np.ones(len(codes)), (np.arange(len(codes)), codes)))


def figures(case: Handover) -> dict[str, float]:
    """The ROC AUC of each score among the regulars, and how often the unchanged look odd."""
    snapshot = case.snapshot
    places = [snapshot.graph.position[actor] for actor in case.rows.actors[case.regulars]]
    columns, change = assess_actors(snapshot), measure_change(snapshot)
    scores = {name: np.asarray(columns[name])[places] for name in ("attentionScore", "misfitScore")}
    scores = {"changeScore": change.score[places], **scores, **plain_scores(case)}
    return {
        "regulars": len(places),
        **{name: roc_auc_score(case.is_changed, score) for name, score in scores.items()},
        "unchanged over 0.5": float((scores["changeScore"][~case.is_changed] > 0.5).mean()),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", nargs="+", choices=list(CASES), default=list(CASES))
    parser.add_argument("--draws", type=int, help=f"by default, enough for {ACCOUNTS} accounts")
    parser.add_argument("--percentile", type=float, default=70)
    options = parser.parse_args()
    means = {}
    for name in options.streams:
        if is_present(FOLDER / CASES[name].folder):
            cases = handovers(CASES[name], options.draws, options.percentile)
            draws = pd.DataFrame(map(figures, cases))
            means[name] = draws.mean()
            means[name]["standard error of changeScore"] = draws["changeScore"].sem()
    if not means:
        return 0
    table = pd.DataFrame(means).T
    print(table.round(3).to_string(na_rep=""))
    missed = [
        name
        for name, row in means.items()
        if name in TARGETS
        if row.changeScore < TARGETS[name] or row.attentionScore < row.changeScore - MOST_BEHIND
    ]
    print(f"Missed: {', '.join(missed)}." if missed else "All targets are met.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
