"""Dividing a lump: a large and sparse group that the tests of evidence and contrast leave whole.

The fields of a question-and-answer site overlap too much to pass those tests, and yet they say who
will meet next. So Louvain's division of a lump, by ties and labels together, is put on trial. It is
kept in the memory, and published once it has foretold new pairs better than chance. That is a
prequential test (Dawid, "Statistical Theory: The Prequential Approach", JRSS A 147, 1984), which no
division of a random graph can pass, however well it fits the edges that it was made from.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import block_array, csr_array, diags_array

from cotiles.engine.consolidation.cores import chosen, densities, from_parts
from cotiles.engine.consolidation.dividing import NO_BAR, divide_each
from cotiles.engine.consolidation.structure import DENSE
from cotiles.engine.memory import Memory, TrackRecord
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import best_columns, from_pairs, inverse, row_sizes

LUMP_SHARE = 0.3
"""A lump holds more than this share of the actors that are in groups."""
LUMP_SHARE_ONCE_DIVIDED = 0.15
"""While a lump's division is published the bar is lower, so that it does not come and go."""
SMALLEST_LUMP = 40
DEVIATIONS_TO_ADOPT = 2.5
DEVIATIONS_TO_KEEP = 1.0
DEVIATIONS_AFTER_RELAPSE = 1.5
RELAPSE = 1.4
"""A lump is a relapse if it is this many times the largest group of the last consolidation."""
FEW_IN_TRIANGLES = 0.15
"""With a smaller share of its actors in triangles, a lump's component may be divided by labels."""
FEW_IN_TRIANGLES_ONCE_DIVIDED = 0.2

_SEARCH = NO_BAR._replace(loyalty=0.03)
_SHUFFLES = 5
_MOST_PAIRS_TO_TEST = 5000


def least_lump_size(groups: csr_array, record: TrackRecord) -> float:
    """The number of members from which one of these groups may be a lump."""
    share = LUMP_SHARE_ONCE_DIVIDED if record.adopted else LUMP_SHARE
    return max(SMALLEST_LUMP, share * groups.nnz)


def most_in_triangles(record: TrackRecord) -> float:
    """The share of a component's actors in triangles up to which labels alone may divide it."""
    return FEW_IN_TRIANGLES_ONCE_DIVIDED if record.by_labels else FEW_IN_TRIANGLES


def lumps_among(groups: csr_array, live: csr_array, least_size: float) -> csr_array:
    """The groups that are large and sparse."""
    large = chosen(groups, row_sizes(groups) >= least_size)
    return chosen(large, densities(live, large) < DENSE)


def with_relapse_noted(record: TrackRecord, groups: csr_array, lumps: csr_array) -> TrackRecord:
    """Note how large the largest group is, and adopt the division of a lump that has just swollen.

    Such a lump has swallowed groups that were proved a moment ago, usually because the stream grew
    sparser. Its division starts with some credit, which fades unless new pairs bear it out.
    """
    if groups.nnz < 2 * SMALLEST_LUMP:
        return record._replace(undivided=1.0)
    undivided = float(row_sizes(groups).max() / groups.nnz)
    if lumps.shape[0] and not record.adopted and undivided > RELAPSE * record.undivided:
        record = record.credited(DEVIATIONS_AFTER_RELAPSE)._replace(adopted=True)
    return record._replace(undivided=undivided)


def judged(
    record: TrackRecord, memory: Memory, weights: csr_array, lumps: csr_array
) -> TrackRecord:
    """Add the newest introductions within the lumps to the track record, and give the verdict."""
    for members in np.split(lumps.indices, lumps.indptr[1:-1]):
        is_member = inverse(members, lumps.shape[1]) >= 0
        inside = np.logical_and(*is_member.take(memory.introductions.T))
        excess, variance = _foretold(memory.introductions[inside], memory.homes, weights)
        record = record._replace(excess=record.excess + excess, variance=record.variance + variance)
    adopted = record.deviations > (DEVIATIONS_TO_KEEP if record.adopted else DEVIATIONS_TO_ADOPT)
    return record._replace(adopted=adopted, on_trial=not adopted)


def divide_softly(
    graph: LiveGraph, weights: csr_array, members: NDArray, seeds: NDArray, alpha: float
) -> csr_array:
    """Divide these actors by Louvain, from the seeds, with each label as one more node."""
    ties, seeds = weights[members][:, members], seeds[members]
    if len(graph.labels) and alpha < 1:
        uses = _ties_to_labels(graph, weights, alpha)[members]
        seeded = np.flatnonzero(seeds >= 0)
        in_seed = from_pairs(seeded, seeds[seeded], (len(members), seeds.max() + 2))
        seeds = np.r_[seeds, best_columns((uses.T @ in_seed).tocsr())]
        ties = block_array([[ties, uses], [uses.T, None]], format="csr")
    ties.sort_indices()
    part = _louvain(ties, seeds)
    # From seeds, Louvain can join parts but never cut one, so the largest would only ever grow.
    sizes = np.bincount(part[: len(members)])
    if sizes.max() > LUMP_SHARE * len(members):
        part = _louvain(ties, np.where(part == sizes.argmax(), -1, part))
    return from_parts(part[: len(members)], members, weights.shape[0])


def _louvain(weights: csr_array, seeds: NDArray) -> NDArray[np.int32]:
    nodes = len(seeds)
    everything = from_parts(np.zeros(nodes, np.intp), np.arange(nodes), nodes)
    return divide_each(weights, everything, seeds, _SEARCH, 2)


def _ties_to_labels(graph: LiveGraph, weights: csr_array, alpha: float) -> csr_array:
    """Actors by labels. At `alpha` 0.5, an actor's labels weigh as much as its labelled ties."""
    uses = graph.actor_labels.astype(np.float64)
    uses.data = 1 + np.log(uses.data)
    labelled = 1 - graph.unlabelled.sum() / graph.counts.sum()
    total = 2 * (1 - alpha) * labelled * weights.sum(axis=1)
    return (diags_array(total / uses.sum(axis=1).clip(1)) @ uses).tocsr()


def _foretold(pairs: NDArray, homes: NDArray, weights: csr_array) -> tuple[float, float]:
    """How many more of these pairs share a home than after a shuffle, and the variance of that."""
    pairs = pairs[:: len(pairs) // _MOST_PAIRS_TO_TEST + 1]
    if len(pairs) < 2:
        return 0.0, 0.0
    # NumPy promises that this older generator never changes, and a graph's history is replayed.
    draw = np.random.RandomState(0)
    shuffles = [draw.permutation(pairs.ravel()) for _ in range(_SHUFFLES)]
    one, other = np.concatenate(shuffles).reshape(-1, 2).T
    strangers = (one != other) & (weights[one, other] == 0)
    if not strangers.any():
        return 0.0, 0.0
    chance = np.mean(homes[one[strangers]] == homes[other[strangers]])
    hits = np.count_nonzero(homes[pairs[:, 0]] == homes[pairs[:, 1]])
    # The chance is itself an estimate, which adds to the variance.
    variance = len(pairs) * chance * (1 - chance) * (1 + len(pairs) / strangers.sum())
    return float(hits - chance * len(pairs)), float(variance)
