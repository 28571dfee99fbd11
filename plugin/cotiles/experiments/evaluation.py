"""Sections 5.3 to 6.2 of the paper, as `cotiles evaluate` shows them."""

from collections.abc import Iterator

import pandas as pd

from cotiles.display.progress import progress
from cotiles.engine.model import replay
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.experiments import figures
from cotiles.experiments.centrality import PIVOTS
from cotiles.experiments.classifiers import FEWEST_ROWS, SVC_ROWS, TEST_ROWS, TRAINING_ROWS
from cotiles.experiments.distributions import score_distribution, score_shares, transitions
from cotiles.experiments.exhibits import Exhibit
from cotiles.experiments.panel import build_panel, member_next
from cotiles.experiments.prediction import (
    CHAIN_LENGTHS,
    compare_chains,
    compare_features,
    complete_chains,
)
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import format_duration

_SAMPLING = (
    f"Seeded sampling: SVC trains on at most {SVC_ROWS:,} rows and the others on "
    f"{TRAINING_ROWS:,}; all are tested on the same {TEST_ROWS:,} at most. Betweenness is "
    f"estimated from {PIVOTS} sources in a window with more actors than that."
)
_TOO_FEW = (
    f"A split is left out unless it has {FEWEST_ROWS} rows to train on, and both members and "
    "non-members on each side."
)


def evaluate_stream(batch: Interactions, settings: ModelSettings) -> list[Exhibit]:
    panel = build_panel(_replay_with_progress(batch, settings))
    spans = f"ttl {format_duration(settings.ttl)}, window {format_duration(settings.window)}"
    if panel.empty or len(panel.index.unique("window")) < 2:
        raise InputError(
            f"With {spans}, fewer than two closed windows have an edge, so nothing can be "
            "followed over time. `cotiles sweep` suggests a --ttl and --window for this data."
        )
    model = (
        f"{len(panel.index.unique('window')):,} closed windows with an edge; preset "
        f"{settings.preset}, {spans}, alpha {settings.alpha:g}, weight {settings.weight:g}. "
        f"A row is an active actor in a window. High is above the threshold, {settings.threshold}."
    )
    return [
        Exhibit("scores", "Outlier scores (section 5.3)", score_shares(panel), model),
        Exhibit(
            "distribution",
            "Their distribution (Figures 3 to 5)",
            score_distribution(panel),
            "The share of each group's rows in each range of the score.",
            figures.distribution,
        ),
        Exhibit(
            "transitions",
            "Membership now and a window later (Tables 6 and 7)",
            transitions(panel),
            "As in the paper, memberNext and outsideNext count only those who are still active.",
            figures.transitions,
        ),
        _classification(panel, labelled=len(batch.label_codes) > 0),
        _chains(panel),
    ]


def _classification(panel: pd.DataFrame, *, labelled: bool) -> Exhibit:
    outcome = member_next(panel).dropna()
    rows = compare_features(panel, labelled=labelled)
    notes = [
        f"{len(outcome):,} rows are active a window later, {int(outcome.sum()):,} as members.",
        "randomF is the macro F on the paper's 80/20 split, and timeF on the latest windows.",
        "Content adds labelSetMatch." if labelled else "With no labels, there is no content.",
        _SAMPLING,
    ]
    if not rows or None in (rows[0]["randomF"], rows[0]["timeF"]):
        notes.append(_TOO_FEW)
    title = "Predicting membership a window later (Table 8)"
    return Exhibit("classification", title, rows, " ".join(notes), figures.classification)


def _chains(panel: pd.DataFrame) -> Exhibit:
    chains = {length: complete_chains(panel, length) for length in CHAIN_LENGTHS}
    rows = [row for length, cases in chains.items() for row in compare_chains(cases, length)]
    counts = " and ".join(f"{len(cases):,} chains of {length}" for length, cases in chains.items())
    note = (
        f"SVC, sampled as for Table 8, on {counts}, whose actors are still active a window "
        "later. Centralities are betweenness and PageRank. In is the class of members."
    )
    if len({(row["length"], row["split"]) for row in rows}) < 2 * len(CHAIN_LENGTHS):
        note += f" {_TOO_FEW}"
    title = "Predicting from chains of windows (Tables 9 and 10)"
    return Exhibit("chains", title, rows, note, figures.chains)


def _replay_with_progress(batch: Interactions, settings: ModelSettings) -> Iterator[Snapshot]:
    with progress("Scoring windows", len(batch)) as report:
        done = 0
        for snapshot in replay(batch, settings):
            yield snapshot
            report(done := done + snapshot.arrivals + snapshot.self_loops)
