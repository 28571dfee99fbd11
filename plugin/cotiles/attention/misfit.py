"""The misfit as a sign: how far an actor's `misfitScore` lies above the usual one of its stream."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from cotiles.attention.sign import Sign
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.recency import last_seen

_LEAST_SPREAD = 0.1


def measure_misfit(snapshot: Snapshot, misfit: NDArray[np.float64], reasons: list[str]) -> Sign:
    """Set each live actor's misfit against that of the others.

    Args:
        snapshot: The window to judge.
        misfit: Each actor's `misfitScore`.
        reasons: Each actor's `outlierReason`.
    """
    usual, high = np.round(np.quantile(misfit, [0.5, 0.84]), 2)
    deviations = (misfit - usual) / max(high - usual, _LEAST_SPREAD)
    surprise = -log_ndtr(-deviations) / np.log(10)

    def describe(actor: int) -> str:
        sentence = reasons[actor]
        return sentence[0].lower() + sentence[1:].removesuffix(".")

    return Sign(misfit, surprise, last_seen(snapshot.graph), describe)
