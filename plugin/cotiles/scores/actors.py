"""Every score of every live actor, under the graph's property names."""

from numpy.typing import NDArray

from cotiles.engine.snapshot import Snapshot
from cotiles.scores.misfit import Fit, measure_fit
from cotiles.scores.outlier import above_threshold, score_outliers
from cotiles.scores.reasons import give_reasons
from cotiles.scores.rows import ranked_names

TOP_LABELS = 5


def score_actors(snapshot: Snapshot, fit: Fit | None = None) -> dict[str, NDArray | list]:
    """Return each score as a column in the order of `snapshot.graph.actors`.

    The formulas are in `outlier.py` for the paper's score, and in `misfit.py` for ours. A caller
    that has the result of `measure_fit` can pass it as `fit`.
    """
    graph, settings = snapshot.graph, snapshot.settings
    bags = graph.actor_labels
    paper = score_outliers(
        graph.adjacency, snapshot.cores, bags, snapshot.community_labels, settings.weight
    )
    is_outlier = above_threshold(paper.score, settings.threshold)
    fit = fit or measure_fit(snapshot)
    return {
        **paper.columns(),
        "isOutlier": is_outlier,
        "misfitScore": fit.misfit,
        "outlierReason": give_reasons(snapshot, fit),
        "topLabels": ranked_names(bags, bags.data, graph.labels, TOP_LABELS),
    }
