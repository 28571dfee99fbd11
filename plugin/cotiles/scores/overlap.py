"""Each actor's best overlap with any community: what both parts of the paper's score ask.

It is a sparse product, except that one label which every community has, or one hub in every core,
would make it dense. So the 64 most widespread elements are bits of a mask instead. Communities
with the same mask tie for an actor who shares nothing else with them, and one can stand for all.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.workers import spread, worker_count
from cotiles.engine.sparse import narrowed, row_of_entries, row_sizes
from cotiles.scores.rows import (
    blocks,
    kept,
    pattern,
    product_costs,
    row_maxima,
    row_sums,
)

WIDESPREAD = 64
"""An element is widespread if more communities than this have it."""
_MASK_BITS = 64


class Sets(NamedTuple):
    """A set of elements, labels or actors, for each community."""

    bits: NDArray[np.uint64]
    """Each element's bit, or 0."""
    holders: csr_array
    """Elements by communities, for those without a bit."""
    masks: NDArray[np.uint64]
    divisors: NDArray
    """What an overlap with each community is divided by."""
    delegates: NDArray[np.intp]
    """For each distinct mask, the community with the least divisor."""

    @classmethod
    def of(cls, holders: csr_array, divisors: NDArray) -> Self:
        holders, reach = pattern(holders), row_sizes(holders)
        widespread = np.flatnonzero(reach > WIDESPREAD)
        widest = widespread[np.argsort(-reach[widespread], kind="stable")[:_MASK_BITS]]
        bits = np.zeros(len(reach), np.uint64)
        bits[widest] = np.uint64(1) << np.arange(len(widest), dtype=np.uint64)
        if not len(widest):
            return cls(bits, holders, np.zeros(len(divisors), np.uint64), divisors, widest)
        masks = _masks(holders.T.tocsr(), bits)
        order = np.argsort(divisors, kind="stable")
        distinct, first = np.unique(masks[order], return_index=True)
        ordinary = kept(holders, bits[row_of_entries(holders)] == 0)
        return cls(bits, ordinary, masks, divisors, order[first[distinct > 0]])


def best_overlaps(elements: csr_array, sets: Sets) -> NDArray[np.float64]:
    """For each row of actors by elements, the largest |row & set| / divisor."""
    parts = blocks(product_costs(elements, sets.holders))
    return np.concatenate(
        [*spread(block_overlaps, (_task(elements[rows], sets) for rows in parts))]
    )


def _task(elements: csr_array, sets: Sets) -> tuple[csr_array, Sets]:
    """A worker is sent only the elements that its rows have."""
    if not worker_count():
        return elements, sets
    elements, used = narrowed(elements)
    return elements, sets._replace(bits=sets.bits[used], holders=sets.holders[used])


def best_shares(elements: csr_array, sets: csr_array) -> NDArray[np.float64]:
    """For each row of actors by elements, the largest share that it has of a row of `sets`.

    Small sets come first, since a good share of one leaves most actors too few elements to do
    better with a large one, and the large ones are the work.
    """
    best, sizes = np.zeros(elements.shape[0]), row_sizes(sets)
    for band in _bands(sizes):
        known = np.bincount(sets[band].indices, minlength=sets.shape[1]) > 0
        at_most = row_sums(elements, known[elements.indices]) / sizes[band].min()
        hopeful = np.flatnonzero(np.minimum(at_most, 1) > best)
        shares = best_overlaps(elements[hopeful], Sets.of(sets[band].T.tocsr(), sizes[band]))
        best[hopeful] = np.maximum(best[hopeful], shares)
    return best


def block_overlaps(elements: csr_array, sets: Sets) -> NDArray[np.float64]:
    shared = pattern(elements) @ sets.holders
    divisors = sets.divisors[shared.indices]
    if not len(sets.delegates):
        return row_maxima(shared, shared.data / divisors)
    masks = _masks(elements, sets.bits)
    widespread = np.bitwise_count(masks[row_of_entries(shared)] & sets.masks[shared.indices])
    return np.maximum(
        row_maxima(shared, (shared.data + widespread) / divisors), _mask_overlaps(masks, sets)
    )


def _masks(elements: csr_array, bits: NDArray[np.uint64]) -> NDArray[np.uint64]:
    # A row has each element once, so the sum of its bits is their union.
    return pattern(elements).astype(np.uint64) @ bits


def _mask_overlaps(masks: NDArray[np.uint64], sets: Sets) -> NDArray[np.float64]:
    distinct, inverse = np.unique(masks, return_inverse=True)
    theirs, divisors = sets.masks[sets.delegates], sets.divisors[sets.delegates]
    best = [
        (np.bitwise_count(distinct[rows, None] & theirs) / divisors).max(axis=1)
        for rows in blocks(np.full(len(distinct), len(theirs)))
    ]
    return np.concatenate(best)[inverse]


def _bands(sizes: NDArray) -> list[NDArray[np.intp]]:
    """The sets that have any element, in bands of like size if there are many."""
    filled = np.flatnonzero(sizes)
    band = np.floor(2 * np.log2(sizes[filled])) * (len(filled) > WIDESPREAD)
    return [filled[band == number] for number in np.unique(band)]
