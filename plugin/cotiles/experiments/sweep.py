"""Section 5.2 of the paper, as `cotiles sweep` shows it."""

from collections.abc import Sequence
from typing import Any

from cotiles.compute.workers import spread
from cotiles.display.progress import progress
from cotiles.experiments import figures
from cotiles.experiments.exhibits import Exhibit
from cotiles.experiments.grid import pair_to_suggest, pairs_to_try
from cotiles.experiments.processes import in_processes
from cotiles.experiments.suggestion import Suggestion, suggest
from cotiles.experiments.trial import Trial, run_trial
from cotiles.settings.model import ModelSettings
from cotiles.settings.sweep import SweepSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import format_duration
from cotiles.timescales.timeline import StreamTimes


def sweep_stream(batch: Interactions, model: ModelSettings, grid: SweepSettings) -> list[Exhibit]:
    """Tries each pair of ttl and window, then each alpha and weight at the pair that it suggests.

    The last exhibit is the suggestion.
    """
    suggested, why = pair_to_suggest(StreamTimes.of(batch), grid)
    pairs = sorted({suggested, *pairs_to_try(batch.time, grid, model)})
    with in_processes(grid.processes):
        choices = [model.model_copy(update=pair._asdict()) for pair in pairs]
        trials = _run("Trying ttls and windows", batch, choices, ())
        suggestion = suggest(trials, suggested, why)
        chosen = (suggestion.trial or trials[-1]).settings
        labelled = len(batch.label_codes) > 0
        alphas = {model.alpha, *(grid.alphas if labelled else ())}
        choices = [chosen.model_copy(update={"alpha": alpha}) for alpha in sorted(alphas)]
        leanings = _run("Trying alphas and weights", batch, choices, sorted(set(grid.weights)))
    unlabelled = "" if labelled else " With no labels, it changes nothing."
    return [
        Exhibit(
            "pairs",
            "Communities by ttl and window (Table 5)",
            [_pair(t) | {"windows": t.windows} | _communities(t) for t in trials],
            f"Preset {model.preset}, alpha {model.alpha:g}. Each community counts once, however "
            "long it lives. Covered is the share of active actors that are in a community, and "
            "lasting the share that are still in it a window later.",
            figures.pairs,
        ),
        Exhibit(
            "alphas",
            "Communities by alpha",
            [_pair(t) | {"alpha": t.settings.alpha} | _communities(t) for t in leanings],
            f"Alpha leans communities to structure (1) or to content (0).{unlabelled}",
        ),
        Exhibit(
            "weights",
            "Outlier scores by weight (Figure 2)",
            _weight_rows(next(trial for trial in leanings if trial.settings == chosen)),
            f"High is above the threshold, {model.threshold}. The weight leans the score to "
            f"structure (1) or to content (0).{unlabelled}",
            figures.weights,
        ),
        _suggested(suggestion),
    ]


def _run(
    task: str, batch: Interactions, choices: list[ModelSettings], weights: Sequence[float]
) -> list[Trial]:
    trials = []
    with progress(task, len(choices)) as report:
        for trial in spread(run_trial, [(batch, settings, weights) for settings in choices]):
            trials.append(trial)
            report(len(trials))
    return trials


def _pair(trial: Trial) -> dict[str, Any]:
    return {key: format_duration(span) for key, span in trial.pair._asdict().items()}


def _communities(trial: Trial) -> dict[str, Any]:
    return {
        "communities": trial.communities,
        "meanSize": trial.mean_members,
        "medianLabels": trial.median_labels,
        "covered": trial.member_share,
        "lasting": trial.lasting_share,
    }


def _weight_rows(trial: Trial) -> list[dict[str, Any]]:
    return [
        _pair(trial) | {"weight": weight, "lowShare": 1 - high, "highShare": high}
        for weight, high in trial.high_shares.items()
        if trial.windows
    ]


def _suggested(suggestion: Suggestion) -> Exhibit:
    trial, reason = suggestion
    title = f"Suggested: {trial.pair}" if trial else "No suggestion"
    rows = [_pair(trial) | {"reason": reason}] if trial else []
    return Exhibit("suggestion", title, rows, reason, in_words=True)
