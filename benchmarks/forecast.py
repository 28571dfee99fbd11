"""`dropoutRisk` over the last 30% of the windows, each forecast from the windows before it."""

import sys
from pathlib import Path

import numpy as np
from sklearn.metrics import f1_score, roc_auc_score

from benchmarks import data
from cotiles.engine.model import replay
from cotiles.forecast.features import BASELINE, members_with_chains, observe
from cotiles.forecast.forecaster import MEMORY
from cotiles.forecast.risk import Examples, RiskModel, calibration_error
from cotiles.readers import read
from cotiles.settings.model import ModelSettings

STREAMS = ("se-travel-2017", "sx-mathoverflow/sx-mathoverflow.txt.gz")
FEATURES = {"dropoutRisk": None, "degree and recency": BASELINE, "outlierScore": ("outlierScore",)}


def rolling(seen: list, names: tuple[str, ...] | None) -> tuple[float, float, float]:
    risks, left = [], []
    for now in range(round(0.7 * len(seen)), len(seen) - 1):
        known = seen[max(0, now + 1 - MEMORY) : now + 1]
        examples, members = Examples.of(known), members_with_chains(known)
        columns = list(names or members.columns)
        model = RiskModel(examples._replace(features=examples.features[columns]))
        risks.append(model.risk(members[columns]))
        left.append(Examples.of(seen[now : now + 2]).left)
    risk, outcome = np.concatenate(risks), np.concatenate(left)
    macro_f = f1_score(outcome, risk > 0.5, average="macro")
    return roc_auc_score(outcome, risk), macro_f, calibration_error(risk, outcome)


def share_already_silent(seen: list) -> float:
    """Of those who drop out in the tested windows, the share with no interaction in the last."""
    examples = Examples.of(seen[round(0.7 * len(seen)) :])
    return (examples.features["recentInteractions"][examples.left] == 0).mean()


def main() -> bool:
    met = True
    print("| data | features | ROC AUC | macro F | calibration error |\n|" + " --- |" * 5)
    for stream in STREAMS:
        if not data.is_present(data.FOLDER / stream):
            continue
        snapshots = replay(read(data.FOLDER / stream).interactions, ModelSettings())
        seen = [observe(snapshot) for snapshot in snapshots if snapshot.closed]
        rows = {title: rolling(seen, names) for title, names in FEATURES.items()}
        for title, row in rows.items():
            figures = " | ".join(f"{figure:.3f}" for figure in row)
            print(f"| {Path(stream).parts[0]} | {title} | {figures} |", flush=True)
        silent = share_already_silent(seen)
        print(f"{silent:.0%} of those who drop out were already silent.", file=sys.stderr)
        (auc, macro_f, error), baseline = rows["dropoutRisk"], rows["degree and recency"]
        met &= auc >= 0.95 and macro_f >= 0.9 and error < 0.03 and auc > baseline[0]
    return met


if __name__ == "__main__":
    sys.exit(not main())
