"""The misfit as a sign: how far an actor's `misfitScore` lies above the usual one of its stream."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.sign import Sign
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.misfit import Fit

_ORDINARY_MISFIT = 0.2
"""The misfit that `misfitScore` assumes of an actor before it has any contact."""
_NARROWEST_SPREAD = 0.125
_MIDDLE = np.linspace(0.35, 0.65, 7)
_HIGH = np.linspace(0.7, 0.95, 11)
"""These lie about one standard deviation apart. A single quantile would jump in a small stream."""
_DAYS_IN_WINDOW = 30
_LEAST_EVIDENCE = 4  # The score of an actor with less is mostly that assumption.
MOST_PER_PIECE = 0.4
"""One piece of evidence is little more surprising than a coin's toss, however odd it looks."""


class MisfitScale(NamedTuple):
    """What a misfit means in one stream. Rounding keeps it steady from scoring to scoring."""

    usual: float
    per_point: float
    """The surprise that each point of misfit above the usual one adds."""

    @classmethod
    def of(cls, misfit: NDArray[np.float64]) -> Self:
        """Take the scale from the scores of the actors that have enough evidence."""
        middle = high = 0.0
        if len(misfit):
            middle, high = (np.quantile(misfit, band).mean() for band in (_MIDDLE, _HIGH))
        spread = max(round(high - middle, 2), _NARROWEST_SPREAD)
        # Where ordinary actors differ widely, the communities explain little, and so does a misfit.
        trust = (_NARROWEST_SPREAD / spread) ** 2
        return cls(max(round(middle, 2), _ORDINARY_MISFIT), trust / spread)


def measure_misfit(
    snapshot: Snapshot, behaviour: Behaviour, fit: Fit, reason_of: Callable[[int], str]
) -> Sign:
    """Set each live actor's misfit against that of the others.

    Args:
        snapshot: The window to judge.
        behaviour: What its actors did.
        fit: How well they fit.
        reason_of: Gives the `outlierReason` of the actor at a position.
    """
    evidence = _count_evidence(snapshot, behaviour, fit)
    scale = MisfitScale.of(fit.misfit[evidence >= _LEAST_EVIDENCE])
    surprise = np.maximum(fit.misfit - scale.usual, 0) * scale.per_point
    surprise = np.minimum(surprise, MOST_PER_PIECE * evidence)

    def describe(actor: int) -> str:
        sentence = reason_of(actor)
        return (
            f"its misfit is {fit.misfit[actor]:.2f}, against an ordinary {scale.usual:.2f}, as "
            f"{sentence[0].lower()}{sentence[1:].removesuffix('.')}"
        )

    return Sign(fit.misfit, surprise, behaviour.latest, describe)


def _count_evidence(snapshot: Snapshot, behaviour: Behaviour, fit: Fit) -> NDArray[np.float64]:
    """Count an actor's contacts or its occasions, whichever are fewer.

    So one mail to twenty people counts once, and so does a long thread with one person. If it is
    the actor's labels that do not fit, only the days on which it used any count, since all the
    rows of a thread have the same ones.
    """
    ends = behaviour.ends
    # A stream with short windows has a faster pace, and so has shorter days.
    day_length = max((snapshot.end - snapshot.start) // _DAYS_IN_WINDOW, 1)
    has_label = np.diff(snapshot.interactions.label_start)[ends.row] > 0
    day = np.cumsum(ends.changes(ends.time // day_length))[has_label]
    is_first_of_day = np.diff(day, prepend=0) > 0
    labelled = np.bincount(ends.actor[has_label][is_first_of_day], minlength=len(ends.counts))
    occasions = np.where(fit.label_fit < fit.contact_fit, labelled, behaviour.occasions)
    return np.minimum(occasions, behaviour.contacts)
