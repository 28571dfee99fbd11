"""The strength of a tie, which consolidation, primary communities and `misfitScore` all use."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Volume = TypeVar("Volume", float, NDArray)


def tie_strength(volume: Volume) -> Volume:
    """Return `1 + ln(volume)`, or the volume itself where that is below 1.

    A tie's volume is the number of its live interactions. Where they have amounts, it is how many
    typical interactions they are worth, which can be less than one: see `engine/amounts.py`.

    The kernels compile this function for one number, and NumPy runs it on whole arrays.
    """
    return np.minimum(volume, 1.0) + np.log(np.maximum(volume, 1.0))
