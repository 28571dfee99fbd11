"""The outlier and misfit scores of live actors, under the graph's property names."""

from typing import Literal

from numpy.typing import NDArray

from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.misfit import Fit, measure_fit
from cotiles.scores.outlier import above_threshold, score_outliers
from cotiles.scores.reasons import Wording, give_reasons
from cotiles.scores.rows import ranked_names

TOP_LABELS = 5


def score_actors(snapshot: Snapshot, fit: Fit | None = None) -> dict[str, NDArray | list]:
    """Return each score as a column in the order of `snapshot.graph.actors`.

    The formulas are in `outlier.py` for the paper's score, and in `misfit.py` for ours. A caller
    that has the result of `measure_fit` can pass it as `fit`.
    """
    everyone, settings = Neighbourhood.of(snapshot), snapshot.settings
    wording = Wording.of(snapshot)
    return score_neighbourhood(everyone, wording, settings.weight, settings.threshold, fit)


def score_neighbourhood(
    near: Neighbourhood,
    wording: Wording,
    weight: float,
    threshold: float | Literal["mean"],
    fit: Fit | None = None,
) -> dict[str, NDArray | list]:
    """Return each score as a column, with a row for each of the neighbourhood's actors.

    Args:
        near: The actors to score.
        wording: What the reasons call its communities and labels.
        weight: The weight of `communityFocus` in `outlierScore`.
        threshold: The score above which an actor is an outlier, or the mean of these actors'.
        fit: The result of `measure_fit`, for a caller that has it already.
    """
    bags = near.actor_labels
    paper = score_outliers(
        near.adjacency, near.cores, bags, near.community_labels, weight, labelled=near.is_labelled
    )
    fit = fit or measure_fit(near)
    return {
        **paper.columns(),
        "isOutlier": above_threshold(paper.score, threshold),
        "misfitScore": fit.misfit,
        "outlierReason": give_reasons(near, fit, wording),
        "topLabels": ranked_names(bags, bags.data, near.labels, TOP_LABELS),
    }
