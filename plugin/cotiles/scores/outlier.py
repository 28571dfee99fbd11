"""The outlier score of COTILES (Sachpenderis and Koloniari), Definitions 3 to 5.

    communityFocus = max over C of |neighbours in core(C)| / |neighbours|
    labelSetMatch  = max over C of |labels(actor) in labels(C)| / |labels(C)|
    outlierScore   = 1 - (weight * communityFocus + (1 - weight) * labelSetMatch)

The two maxima are taken apart, and over all communities, adjacent or not. One departure: where
there is no label at all, the content term drops out and the score is 1 - communityFocus.
"""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.sparse import row_sizes
from cotiles.scores.overlap import Sets, best_overlaps, best_shares


class OutlierScores(NamedTuple):
    """Each actor's outlier score, and the community focus and label set match behind it."""

    score: NDArray[np.float64]
    focus: NDArray[np.float64]
    match: NDArray[np.float64]

    def columns(self) -> dict[str, NDArray[np.float64]]:
        """Return the three arrays under the names that they have in the graph."""
        return {
            "outlierScore": self.score,
            "communityFocus": self.focus,
            "labelSetMatch": self.match,
        }


def score_outliers(
    adjacency: csr_array,
    cores: csr_array,
    actor_labels: csr_array,
    community_labels: csr_array,
    weight: float,
    *,
    labelled: bool = False,
) -> OutlierScores:
    """Score each actor. Only which entries the matrices have matters, not their values.

    Args:
        adjacency: A row for each actor, and a column for each contact. Each row must have an edge.
        cores: A row for each contact, with an entry for each community whose core it is in.
        actor_labels: A row for each actor, with an entry for each of its labels.
        community_labels: A row for each community, with an entry for each of its labels.
        weight: The paper's w, from 0 to 1, which is the weight of `communityFocus`.
        labelled: Whether the stream has labels, should these actors and communities have none.
    """
    core_sets = Sets.of(cores, divisors=np.ones(cores.shape[1]))
    focus = best_overlaps(adjacency, core_sets) / row_sizes(adjacency)
    if labelled or actor_labels.nnz or community_labels.nnz:
        match = best_shares(actor_labels, community_labels)
    else:
        weight, match = 1, np.zeros(len(focus))
    # Rounded, so that a score that is exactly the threshold does not pass it by a last bit.
    return OutlierScores(np.round(1 - (weight * focus + (1 - weight) * match), 12), focus, match)


def above_threshold(
    scores: NDArray[np.float64], threshold: float | Literal["mean"]
) -> NDArray[np.bool_]:
    """Mark the scores that are strictly above a number, or above the mean of all the scores.

    >>> above_threshold(np.array([0.25, 0.5, 0.75]), "mean").tolist()
    [False, False, True]
    """
    if threshold == "mean":
        return scores > round(math.fsum(scores.tolist()) / max(len(scores), 1), 12)
    return scores > threshold
