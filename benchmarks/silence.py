"""`silenceRisk` among regulars, beside simpler models, each window forecast from those before it.

A regular has three or more interactions in the window. The windows tested are the latest, which
hold 30% of the regulars' rows. Name some of the streams to run only those.
"""

import sys
from typing import NamedTuple

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from benchmarks import data
from cotiles.engine.model import replay
from cotiles.forecast.features import observe
from cotiles.forecast.risk import calibration_error
from cotiles.forecast.silence import REGULAR, SilenceForecaster, train_silence_model
from cotiles.readers import read
from cotiles.settings.model import ModelSettings
from cotiles.stream.time import span_micros


class SilenceCase(NamedTuple):
    """A stream, its time scales, and the ROC AUC to reach, if it has a target."""

    path: str
    target: float | None = None
    ttl: str = "60d"
    window: str = "30d"


CASES = {
    "se-travel-2017": SilenceCase("se-travel-2017", 0.90),
    "sx-mathoverflow": SilenceCase("sx-mathoverflow/sx-mathoverflow.txt.gz", 0.87),
    "bitcoin-otc": SilenceCase("known-bad/bitcoin-otc.csv.gz", 0.83, "180d", "90d"),
    "bitcoin-otc-monthly": SilenceCase("known-bad/bitcoin-otc.csv.gz"),
    "enron-topics": SilenceCase("enron-topics/derived-edges.csv"),
    "cross-validated": SilenceCase("cross-validated/interactions.tsv", None, "365d", "180d"),
}
OF_COMMUNITIES = [
    *("outlierScore", "communityFocus", "labelSetMatch"),
    *("coreRoles", "memberships", "tenure", "lastingCoreNeighbours"),
]
MOST_CALIBRATION_ERROR = 0.03


def forecasts(case: SilenceCase) -> pd.DataFrame:
    """Return a row for each regular of each tested window, with its outcome and each risk."""
    stream = read(data.FOLDER / case.path).interactions
    settings = ModelSettings(ttl=case.ttl, window=case.window)
    window = span_micros(settings.window)
    clocks, communities, counts = [], [], []
    for snapshot in replay(stream, settings):
        if snapshot.closed:
            clocks.append(snapshot.clock)
            communities.append(observe(snapshot).actors[OF_COMMUNITIES])
            rows = snapshot.interactions.between(snapshot.clock - window, snapshot.clock)
            counts.append(pd.Series(rows.actors[np.r_[rows.source, rows.target]]).value_counts())
    regulars = np.cumsum([(count >= REGULAR).sum() for count in counts[:-1]])
    first_tested = int(np.searchsorted(regulars, 0.7 * regulars[-1])) + 1
    forecaster = SilenceForecaster(stream.between)
    tested = []
    for now in range(first_tested, len(clocks) - 1):
        forecaster.look_back(clocks[now], window, windows=now + 1)
        features = forecaster.features.query(f"interactions >= {REGULAR}")
        if len(features):
            risks = _risks(forecaster, features, communities[: now + 1])
            silent = ~features.index.isin(counts[now + 1].index)
            tested.append(pd.DataFrame({"silent": silent, "idle time": features["idle"], **risks}))
    return pd.concat(tested)


def _risks(
    forecaster: SilenceForecaster, features: pd.DataFrame, communities: list[pd.DataFrame]
) -> dict[str, np.ndarray]:
    """Train each model on the same examples, and return its risks for the rows of `features`."""
    examples = forecaster.examples()
    earlier = communities[-2 - examples.window.max() : -1]
    then = pd.concat(
        earlier[number].reindex(table.index)
        for number, table in examples.features.groupby(examples.window)
    )
    past = examples.features.assign(**{name: then[name].to_numpy() for name in OF_COMMUNITIES})
    present = features.join(communities[-1])
    columns_by_model = {
        "count and idle time": ["interactions", "idle"],
        "silenceRisk": list(features.columns),
        "with communities": list(present.columns),
    }
    risks = {}
    for name, columns in columns_by_model.items():
        model = train_silence_model(examples._replace(features=past[columns]))
        risks[name] = model.risk(present[columns])
    return risks


def main() -> bool:
    """Print a row for each stream, and tell whether all the targets were met."""
    models = ["idle time", "count and idle time", "silenceRisk", "with communities"]
    headings = ["data", "regulars", "silent", *models, "calibration error", "target"]
    print("| " + " | ".join(headings) + " |\n|" + " --- |" * len(headings))
    met = True
    for name in sys.argv[1:] or CASES:
        case = CASES[name]
        if not data.is_present(data.FOLDER / case.path):
            continue
        rows = forecasts(case)
        silent = rows["silent"].to_numpy()
        auc = {model: roc_auc_score(silent, rows[model]) for model in models}
        error = calibration_error(rows["silenceRisk"].to_numpy(), silent)
        figures = [f"{figure:.4f}" for figure in (*auc.values(), error)]
        cells = [name, f"{len(rows):,}", f"{silent.mean():.0%}", *figures, str(case.target or "")]
        print("| " + " | ".join(cells) + " |", flush=True)
        if case.target:
            met &= auc["silenceRisk"] >= case.target and error < MOST_CALIBRATION_ERROR
    return met


if __name__ == "__main__":
    sys.exit(not main())
