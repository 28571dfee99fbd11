"""Each actor's best overlap with any community, which both parts of the paper's score need.

    best(actor) = max over communities C of |elements(actor) & elements(C)| / divisor(C)

It is a sparse product, except that one label which every community has, or one hub in every core,
would make it dense. So the 64 most widespread elements are bits of a mask instead. Communities with
the same mask tie for an actor who shares nothing else with them, and one can stand for all.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.threads import map_at_once
from cotiles.engine.sparse import row_of_entries, row_sizes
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
    """The bit that stands for each element in a mask, or 0 if the element has none."""
    holders: csr_array
    """A row for each element, with the communities that have it. It is empty if that has a bit."""
    masks: NDArray[np.uint64]
    divisors: NDArray
    """What an overlap with each community is divided by."""
    delegates: NDArray[np.intp]
    """For each distinct mask, the community with the least divisor."""

    @classmethod
    def of(cls, holders: csr_array, divisors: NDArray) -> Self:
        """Build the sets from a matrix with a row for each element and a column for each set."""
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
    """Return the largest `|row & set| / divisor` of any set, for each actor's row of elements."""
    parts = blocks(product_costs(elements, sets.holders))
    return np.concatenate(map_at_once(lambda rows: block_overlaps(elements[rows], sets), parts))


def best_shares(elements: csr_array, sets: csr_array) -> NDArray[np.float64]:
    """Return the largest share of any row of `sets` that each actor's row of elements holds.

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
    """Compute `best_overlaps` for one block of rows, which is small enough to fit in memory."""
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
    """Return each actor's best overlap if only the widespread elements counted."""
    distinct, inverse = np.unique(masks, return_inverse=True)
    theirs, divisors = sets.masks[sets.delegates], sets.divisors[sets.delegates]
    best = [
        (np.bitwise_count(distinct[rows, None] & theirs) / divisors).max(axis=1)
        for rows in blocks(np.full(len(distinct), len(theirs)))
    ]
    return np.concatenate(best)[inverse]


def _bands(sizes: NDArray) -> list[NDArray[np.intp]]:
    """Group the sets that are not empty into bands of similar size, or one band if they are few."""
    filled = np.flatnonzero(sizes)
    band = np.floor(2 * np.log2(sizes[filled])) * (len(filled) > WIDESPREAD)
    return [filled[band == number] for number in np.unique(band)]
