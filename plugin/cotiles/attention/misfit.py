"""The misfit as a sign: how far an actor's `misfitScore` lies above the usual one of its stream."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.evidence import count_conversations
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.label_fit import MATCHING
from cotiles.scores.misfit import Fit, primary_members, to_misfit
from cotiles.scores.rows import kept

_ORDINARY_MISFIT = 0.2
"""The misfit that `misfitScore` assumes of an actor before it has any contact."""
_NARROWEST_SPREAD = 0.125
_MIDDLE = np.linspace(0.35, 0.65, 7)
_HIGH = np.linspace(0.7, 0.95, 11)
"""These lie about one standard deviation apart. A single quantile would jump in a small stream."""
_TRUST_IN_ONE_COMMUNITY = 0.25
"""Where all are in one community, labels that nobody else uses still tell something."""
_TINY = 1e-12
_LEAST_EVIDENCE = 4  # The score of an actor with less is mostly that assumption.
MOST_PER_PIECE = 0.4
"""One piece of evidence is little more surprising than a coin's toss, however odd it looks."""


class MisfitScale(NamedTuple):
    """What a misfit means in one stream. Rounding keeps it steady from scoring to scoring."""

    usual: float
    per_point: float
    """The surprise that each point of misfit above the usual one adds."""

    @classmethod
    def of(cls, misfit: NDArray[np.float64], largest_share: float) -> Self:
        """Work out the scale of a stream.

        Args:
            misfit: The scores of the actors that have enough evidence.
            largest_share: The share of all contacts that are in the largest community.
        """
        middle = high = 0.0
        if len(misfit):
            middle, high = (np.quantile(misfit, band).mean() for band in (_MIDDLE, _HIGH))
        spread = max(high - middle, _NARROWEST_SPREAD)
        # Communities explain little, and so does a misfit, where ordinary actors differ widely,
        # and where any two contacts are likely to be in the same large community.
        trust = (_NARROWEST_SPREAD / spread) ** 2
        trust *= max(1 - largest_share**2, _TRUST_IN_ONE_COMMUNITY)
        return cls(max(round(middle, 2), _ORDINARY_MISFIT), round(trust / spread, 1))

    def surprise(self, misfit: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the surprise of each of these misfits, whatever evidence it rests on."""
        return np.maximum(misfit - self.usual, 0) * self.per_point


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
    evidence = np.minimum(behaviour.occasions, behaviour.contacts)
    scale = MisfitScale.of(fit.misfit[evidence >= _LEAST_EVIDENCE], _largest_share(snapshot))
    of_contacts = scale.surprise(to_misfit(fit.contact_fit, behaviour.contacts))
    of_labels = scale.surprise(fit.misfit)
    is_counted = (fit.label_fit < fit.contact_fit) & (of_labels > 0)
    rare_labels = kept(snapshot.graph.actor_labels, fit.usual < MATCHING)
    on_any, on_stray = count_conversations(snapshot, behaviour.ends, is_counted, rare_labels)
    of_labels = np.minimum(of_labels, _beyond_chance(on_stray, on_any, scale.usual))
    of_labels = np.minimum(of_labels, MOST_PER_PIECE * on_any)
    surprise = np.minimum(np.maximum(of_contacts, of_labels), MOST_PER_PIECE * evidence)

    def describe(actor: int) -> str:
        if of_labels[actor] > of_contacts[actor]:
            talk = counted(int(on_any[actor]), "conversation")
            stray = f"it strayed from the usual topics in {on_stray[actor]:,} of its {talk}"
        else:
            outside = 1 - fit.nearest_share[actor]
            stray = f"{outside:.0%} of the strength of its ties is outside its nearest community"
        return (
            f"its misfit is {fit.misfit[actor]:.2f}, against an ordinary {scale.usual:.2f}, as "
            f"{stray}. {reason_of(actor).removesuffix('.')}"
        )

    return Sign(fit.misfit, surprise, behaviour.latest, describe)


def _largest_share(snapshot: Snapshot) -> float:
    """Return the share of all contacts in the largest community, as the misfit counts members."""
    degrees = snapshot.graph.degrees.astype(np.float64)
    contacts = degrees @ snapshot.cores.maximum(primary_members(snapshot))
    return float(contacts.max(initial=0) / degrees.sum())


def _beyond_chance(strays: NDArray, total: NDArray, usual: float) -> NDArray[np.float64]:
    """Return the surprise that so many conversations stray, if each does with the usual chance.

    This is the tail of the binomial distribution: three of ten are no surprise where two are usual.
    """
    return -np.log10(np.clip(bdtrc(strays - 1, total, usual), _TINY, 1))
