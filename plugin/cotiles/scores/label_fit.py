"""Whether an actor's labels are those that the others in the communities near it use.

This measure is ours, and is one of the two parts of `misfitScore`.

    usual(label) = min(1, its uses by others in a near community / that community's usual count)
    share        = the mean of usual(label) over the actor's uses of labels
    label fit    = 1 - max(0, expected - share) / max(expected, 0.5)

`usual` is taken in the near community where it is greatest. `expected` is the greatest share that a
near community's own uses reach. In both means, a label counts for less the more communities find it
usual.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.scores.rows import kept, look_up, row_maxima, row_sums
from cotiles.stream.interactions import ranges

MATCHING = 0.5
"""How usual a label must be to be called a match."""
_USUAL = 0.25
"""A label is fully usual at this share of the count that a community's typical label has."""
_COHERENT = 0.5
"""Where less than this of a community's own talk is usual, straying from it counts for less."""


class Vocabularies(NamedTuple):
    """Which labels each community uses, and how much use makes a label usual there."""

    counts: csr_array
    """A row for each community, with its uses of each label."""
    totals: NDArray[np.float64]
    usual_counts: NDArray[np.float64]
    """For each community, the count at which a label is fully usual there."""
    expected: NDArray[np.float64]
    """For each community, the share of its own use of labels that the rest of it makes usual."""
    weights: NDArray[np.float64]
    """For each label: near 0 if it is usual in every community, and 1 if in none."""

    @classmethod
    def of(cls, community_labels: csr_array) -> Self:
        """Work out the vocabularies from each community's count of each label."""
        bags = community_labels.sorted_indices()
        counts, (communities, labels) = bags.data.astype(np.float64), bags.shape
        totals = row_sums(bags, counts)
        usual_counts = np.maximum(_USUAL * _mean(bags, counts, counts), 1)
        bars = usual_counts[row_of_entries(bags)]
        spread = np.bincount(bags.indices, np.minimum(counts / bars, 1), labels)
        weights = 1 - spread / (communities + 1)
        expected = _mean(bags, np.minimum((counts - 1) / bars, 1), counts * weights[bags.indices])
        return cls(bags, totals, usual_counts, expected, weights)


def fit_labels(
    labels: csr_array, cores: csr_array, near: csr_array, vocabularies: Vocabularies
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return each actor's label fit, and how usual each entry of `labels` is.

    The fit runs from 0 to 1, and is 1 where there is nothing to compare.

    Args:
        labels: A row for each actor, with its uses of each label.
        cores: A row for each actor, with an entry for each community whose core it is in.
        near: A row for each actor, with an entry for each community to compare it with.
        vocabularies: The labels of those communities.
    """
    near = kept(near, vocabularies.totals[near.indices] > 0)
    usual = _usual(labels, cores, near, vocabularies)
    share = _mean(labels, usual, labels.data * vocabularies.weights[labels.indices])
    expected = row_maxima(near, vocabularies.expected[near.indices])
    return 1 - np.maximum(expected - share, 0) / np.maximum(expected, _COHERENT), usual


def _usual(
    labels: csr_array, cores: csr_array, near: csr_array, vocabularies: Vocabularies
) -> NDArray[np.float64]:
    """Return how usual each label of each actor is, in the near community where it is most so.

    A core actor's own use is taken off the community's, or it would vouch for itself; but one that
    talks as much as half the community does is what the community is about.
    """
    is_core = look_up(cores, row_of_entries(near), near.indices) > 0
    is_minor = (
        2 * row_sums(labels, labels.data)[row_of_entries(near)] < vocabularies.totals[near.indices]
    )
    actor = row_of_entries(labels)
    tries = row_sizes(near)[actor]
    entry, pair = np.repeat(np.arange(labels.nnz), tries), ranges(near.indptr[actor], tries)
    community = near.indices[pair]
    counts = look_up(vocabularies.counts, community, labels.indices[entry])
    by_others = counts - (is_core & is_minor)[pair] * labels.data[entry]
    usual = np.zeros(labels.nnz)
    np.maximum.at(usual, entry, np.minimum(by_others / vocabularies.usual_counts[community], 1))
    return usual


def _mean(matrix: csr_array, values: NDArray, weights: NDArray) -> NDArray[np.float64]:
    """Return each row's weighted mean of `values`, or 0 for a row with no weight."""
    total = row_sums(matrix, weights)
    return row_sums(matrix, values * weights) / np.where(total > 0, total, 1)
