"""The misfit as a sign: how far an actor's `misfitScore` lies above the usual one of its stream."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import betainc

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.evidence import count_conversations, weigh_contacts
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries
from cotiles.scores.label_fit import MATCHING
from cotiles.scores.misfit import Fit, primary_members, to_misfit
from cotiles.scores.rows import kept, look_up, row_sums

_ORDINARY_MISFIT = 0.2
"""The misfit that `misfitScore` assumes of an actor before it has any contact."""
_NARROWEST_SPREAD = 0.125
_MIDDLE = np.linspace(0.35, 0.65, 7)
_HIGH = np.linspace(0.7, 0.95, 11)
"""These lie about one standard deviation apart. A single quantile would jump in a small stream."""
_TRUST_IN_ONE_COMMUNITY = 0.25
"""Where all are in one community, labels that nobody else uses still tell something."""
_BEND = 0.05
"""Surprise sets in over about this much misfit, so that mild misfits keep their order."""
_TINY = 1e-12
_LEAST_EVIDENCE = 4  # The score of an actor with less is mostly that assumption.
_FEWEST_WELL_KNOWN = 10  # Fewer may be the very misfits, and must not decide what is ordinary.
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
            misfit: The scores of the actors that show what is ordinary.
            largest_share: The share of all contacts that are in the largest community.
        """
        middle, high = (np.quantile(misfit, band).mean() for band in (_MIDDLE, _HIGH))
        spread = max(high - middle, _NARROWEST_SPREAD)
        # Communities explain little, and so does a misfit, where ordinary actors differ widely,
        # and where any two contacts are likely to be in the same large community.
        trust = (_NARROWEST_SPREAD / spread) ** 2
        trust *= max(1 - largest_share**2, _TRUST_IN_ONE_COMMUNITY)
        return cls(max(round(middle, 2), _ORDINARY_MISFIT), round(trust / spread, 1))

    def surprise(self, misfit: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the surprise of each of these misfits, whatever evidence it rests on."""
        return _BEND * np.logaddexp2(0, (misfit - self.usual) / _BEND) * self.per_point

    def beyond_chance(self, strays: NDArray, total: NDArray) -> NDArray[np.float64]:
        """Return the surprise that so many of a total stray, if each does with the usual chance.

        This is the tail of the binomial distribution: three of ten are no surprise where two are
        usual. The counts need not be whole.
        """
        chance = betainc(np.maximum(strays, _TINY), np.maximum(total - strays, 0) + 1, self.usual)
        return -np.log10(np.clip(chance, _TINY, 1))

    def beyond_first(self, strays: NDArray, total: NDArray) -> NDArray[np.float64]:
        """Return that surprise without the first stray, which anyone may have."""
        return self.beyond_chance(strays - 1, total - 1)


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
    members = snapshot.cores.maximum(primary_members(snapshot)).sorted_indices()
    largest_share = (behaviour.contacts @ members).max(initial=0) / behaviour.contacts.sum()
    well_known = fit.misfit[evidence >= _LEAST_EVIDENCE]
    sample = well_known if len(well_known) >= _FEWEST_WELL_KNOWN else fit.misfit
    scale = MisfitScale.of(sample, float(largest_share))

    is_above = fit.misfit > scale.usual
    of_contacts = scale.surprise(to_misfit(fit.contact_fit, behaviour.contacts))
    contacts = weigh_contacts(snapshot, behaviour.ends, is_above)
    firm_contacts = np.minimum(of_contacts, _firm_from_contacts(contacts, members, fit, scale))

    rare_labels = kept(snapshot.graph.actor_labels, fit.usual < MATCHING)
    is_counted = is_above & (fit.label_fit < fit.contact_fit)
    on_any, on_stray = count_conversations(snapshot, behaviour.ends, is_counted, rare_labels)
    of_labels = np.minimum(scale.surprise(fit.misfit), MOST_PER_PIECE * on_any)
    of_labels = np.minimum(of_labels, scale.beyond_chance(on_stray, on_any))
    # A label in a few rows of a busy actor is a side topic, however many weeks it turns up in.
    strays = np.minimum(on_stray, on_any * rare_labels.sum(axis=1) / behaviour.ends.counts)
    firm_labels = np.minimum(of_labels, scale.beyond_first(strays, on_any))

    surprise = np.minimum(np.maximum(of_contacts, of_labels), MOST_PER_PIECE * evidence)
    firm = np.minimum(np.maximum(firm_contacts, firm_labels), surprise)

    def describe(actor: int) -> str:
        if firm_labels[actor] > firm_contacts[actor]:
            talk = counted(int(on_any[actor]), "conversation")
            stray = f"it strayed from the usual topics in {on_stray[actor]:,} of its {talk}"
        else:
            outside = 1 - fit.nearest_share[actor]
            stray = f"{outside:.0%} of the strength of its ties is outside its nearest community"
        return (
            f"its misfit is {fit.misfit[actor]:.2f}, against an ordinary {scale.usual:.2f}, as "
            f"{stray}. {reason_of(actor).removesuffix('.')}"
        )

    return Sign(fit.misfit, surprise, firm, behaviour.latest, describe)


def _firm_from_contacts(
    contacts: csr_array, members: csr_array, fit: Fit, scale: MisfitScale
) -> NDArray[np.float64]:
    """Return the surprise that no community accounts for so many of the weighed contacts."""
    nearest = fit.nearest[row_of_entries(contacts)]
    is_inside = (nearest >= 0) & (look_up(members, contacts.indices, np.maximum(nearest, 0)) > 0)
    total, outside = contacts.sum(axis=1), row_sums(contacts, contacts.data * ~is_inside)
    return scale.beyond_first(np.minimum(outside, total * (1 - fit.contact_fit)), total)
