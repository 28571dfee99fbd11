"""How amounts become the volume of a tie, from which its strength follows.

    worth of an interaction = |amount| / reference amount, kept between 1/64 and 64
    volume of a tie         = the sum of the worths of its live interactions

The reference amount is the 90th percentile of the live amounts that are not zero. Dividing by it
removes the unit, and no single value can move it far. A missing amount counts as their median.
So where all amounts are equal or missing, a volume is the plain count.
"""

import numpy as np
from numpy.typing import NDArray

MOST_WORTH = 64
LEAST_WORTH = 1 / MOST_WORTH
_REFERENCE_QUANTILE = 0.9
"""Most amounts lie below this, where strength is proportional to them and so tells ties apart."""
_STEPS = 4096
"""Worths are rounded to this fraction. Their sums are then exact, in whatever order."""


def tie_volumes(edge: NDArray, amount: NDArray[np.float64], edges: int) -> NDArray[np.float64]:
    """Return the volume of each of `edges` ties, given each live interaction's edge and amount."""
    return np.bincount(edge, _worths(amount), edges).astype(np.float64, copy=False)


def tie_totals(edge: NDArray, amount: NDArray[np.float64], edges: int) -> NDArray[np.float64]:
    """Return the sum of each tie's amounts without their signs, or NaN where it has none.

    The interactions must be in canonical order, since rounding depends on the order of a sum.
    """
    given = ~np.isnan(amount)
    totals = np.bincount(edge[given], np.abs(amount[given]), edges)
    return np.where(np.bincount(edge[given], minlength=edges) > 0, totals, np.nan)


def _worths(amount: NDArray[np.float64]) -> NDArray[np.float64]:
    size = np.abs(amount)
    above_zero = size[size > 0]
    if not len(above_zero):
        return np.ones(len(amount))
    median, reference = np.quantile(above_zero, [0.5, _REFERENCE_QUANTILE], method="lower")
    size[np.isnan(size)] = median
    with np.errstate(over="ignore"):
        worth = np.clip(size / reference, LEAST_WORTH, MOST_WORTH)
    return np.rint(worth * _STEPS) / _STEPS
