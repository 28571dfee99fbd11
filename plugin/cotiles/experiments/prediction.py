"""Section 6.2: is an actor that stays active a member of any community one window later?"""

from typing import NamedTuple

import pandas as pd

from cotiles.compute.workers import spread
from cotiles.display.progress import progress
from cotiles.experiments.classifiers import CLASSIFIERS, baselines, measure, predict, splits
from cotiles.experiments.exhibits import Rows
from cotiles.experiments.panel import member_next, shifted

STRUCTURE = {
    "communityFocus": ["communityFocus"],
    "betweenness": ["betweenness"],
    "pageRank": ["pageRank"],
    "degree": ["degree"],
    "all three": ["betweenness", "pageRank", "degree"],
}
CHAIN_LENGTHS = (3, 4)
_CHAINED = {"outlierScore": ["outlierScore"], "centralities": ["betweenness", "pageRank"]}


class Contender(NamedTuple):
    features: str
    content: bool | None = None
    classifier: str | None = None
    """None for a baseline."""


def compare_features(panel: pd.DataFrame, *, labelled: bool) -> Rows:
    """Table 8, with the macro F of the two splits side by side."""
    contenders = {
        Contender(name, content, classifier): columns + ["labelSetMatch"] * content
        for content in ((False, True) if labelled else (False,))
        for classifier in CLASSIFIERS
        for name, columns in STRUCTURE.items()
    }
    results = _contest(panel.assign(next=member_next(panel)).dropna(), contenders, "Classifying")
    return [
        contender._asdict()
        | {f"{split}F": found.get(split, {}).get("macroF") for split in ("random", "time")}
        for contender, found in results.items()
    ]


def complete_chains(panel: pd.DataFrame, length: int) -> pd.DataFrame:
    """The rows whose actor is active in so many windows running, and in the next."""
    chained = [column for columns in _CHAINED.values() for column in columns]
    links = [shifted(panel, chained, -back).add_suffix(f"-{back}") for back in range(length)]
    return pd.concat([panel["member"], member_next(panel).rename("next"), *links], axis=1).dropna()


def compare_chains(cases: pd.DataFrame, length: int) -> Rows:
    """Tables 9 and 10. `last score` has the same rows, so it shows what the history adds."""
    contenders = {
        Contender(name, classifier="SVC"): [
            f"{column}-{back}" for column in columns for back in range(length)
        ]
        for name, columns in _CHAINED.items()
    }
    contenders[Contender("last score", classifier="SVC")] = ["outlierScore-0"]
    return [
        {"length": length, "features": contender.features, "split": split, **measures}
        for contender, found in _contest(cases, contenders, f"Chains of {length}").items()
        for split, measures in found.items()
    ]


def _contest(
    cases: pd.DataFrame, contenders: dict[Contender, list[str]], task: str
) -> dict[Contender, dict[str, dict[str, float]]]:
    """The measures of each contender, then each baseline, on each split of the cases."""
    member, outcome = cases["member"].to_numpy(bool), cases["next"].to_numpy(bool)
    held_out = splits(cases.index.get_level_values("window").to_numpy(), outcome)
    entries = [(contender, name) for contender in contenders for name in held_out]

    def arguments(contender: Contender, name: str) -> tuple:
        features, (train, test) = cases[contenders[contender]].to_numpy(), held_out[name]
        return contender.classifier, features[train], outcome[train], features[test]

    predictions = {}
    with progress(task, len(entries)) as report:
        found = spread(predict, (arguments(*entry) for entry in entries))
        for entry, predicted in zip(entries, found, strict=True):
            predictions[entry] = predicted
            report(len(predictions))
    for name, split in held_out.items():
        for baseline, predicted in baselines(member, outcome, split).items():
            predictions[Contender(baseline), name] = predicted
    results: dict[Contender, dict[str, dict[str, float]]] = {}
    for (contender, name), predicted in predictions.items():
        results.setdefault(contender, {})[name] = measure(outcome[held_out[name].test], predicted)
    return results
