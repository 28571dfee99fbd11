"""The misfit as a sign: how far an actor's `misfitScore` lies above the usual one of its stream."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.sign import Sign

_ORDINARY_MISFIT = 0.2
"""The misfit that `misfitScore` assumes of an actor before it has any contact."""
_NARROWEST_SPREAD = 0.125
_FEWEST_CONTACTS = 4  # The score of an actor with fewer is mostly that assumption.
_PRIOR_CONTACTS = 2


class MisfitScale(NamedTuple):
    """What a misfit means in one stream. Rounding keeps it steady from scoring to scoring."""

    usual: float
    per_point: float
    """The surprise that each point of misfit above the usual one adds."""

    @classmethod
    def of(cls, misfit: NDArray[np.float64]) -> Self:
        """Take the scale from the scores of the actors that have enough contacts."""
        middle, high = np.quantile(misfit, [0.5, 0.84]) if len(misfit) else (0.0, 0.0)
        spread = max(round(high - middle, 2), _NARROWEST_SPREAD)
        # Where ordinary actors differ widely, the communities explain little, and so does a misfit.
        trust = (_NARROWEST_SPREAD / spread) ** 2
        return cls(max(round(middle, 2), _ORDINARY_MISFIT), trust / spread)


def measure_misfit(behaviour: Behaviour, misfit: NDArray[np.float64], reasons: list[str]) -> Sign:
    """Set each live actor's misfit against that of the others.

    Args:
        behaviour: What the actors did.
        misfit: Each actor's `misfitScore`.
        reasons: Each actor's `outlierReason`.
    """
    # One mail to twenty people gives twenty contacts, but only one piece of evidence.
    evidence = np.minimum(behaviour.contacts, behaviour.occasions)
    discount = _credibility(evidence) / _credibility(behaviour.contacts)
    scale = MisfitScale.of(misfit[evidence >= _FEWEST_CONTACTS])
    surprise = np.maximum(misfit - scale.usual, 0) * scale.per_point * discount

    def describe(actor: int) -> str:
        sentence = reasons[actor]
        return sentence[0].lower() + sentence[1:].removesuffix(".")

    return Sign(misfit, surprise, behaviour.latest, describe)


def _credibility(contacts: NDArray[np.float64]) -> NDArray[np.float64]:
    return contacts / (contacts + _PRIOR_CONTACTS)
