"""The sign that an actor behaves unlike its peers, who are the actors with about as many contacts.

Each habit is a share or a rate, so that being busy is not odd in itself. An actor's distance from
its peers is the sum of the squares of its habits' standard scores among them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.behaviour import Behaviour, measure_behaviour
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot

FEWEST_PEERS = 20
"""A group of peers has at least so many actors. With fewer in the stream, nobody is odd."""
_LEAST_SPREAD_OF_SHARES = 0.1
_LEAST_SPREAD_OF_LOGARITHMS = 0.2
"""However alike the peers are, a difference as small as these is never odd."""
_HALF_EVIDENCE = 3
"""An actor that was seen on so many occasions has half of its distance counted."""
_OCCASIONS_OF_A_HABIT = 20
"""With fewer, an oddity is firm only in proportion: one long thread could explain it."""
_TAIL_SCALE = 4
_TAIL_POWER = 3
"""The share of ordinary actors beyond a distance `d` is about `(1 + d / scale) ** -power`."""


@dataclass(frozen=True, eq=False)
class Habit:
    """One way in which actors can differ.

    Attributes:
        values: Each actor's share or rate, or NaN if it has none.
        is_share: Whether it lies between 0 and 1. Rates are compared by their logarithms.
        tell: Puts the value of the actor at a position into words.
    """

    values: NDArray[np.float64]
    is_share: bool
    tell: Callable[[int], str]

    def spell(self, value: float) -> str:
        """Spell a value of this habit as `tell` does."""
        return f"{value:.0%}" if self.is_share else _spelled(value)


def measure_oddness(snapshot: Snapshot, behaviour: Behaviour | None = None) -> Sign:
    """Measure how unlike its peers each live actor behaves.

    Args:
        snapshot: The window to judge.
        behaviour: Its actors' behaviour, if the caller has measured it already.
    """
    behaviour = behaviour or measure_behaviour(snapshot)
    habits = list_habits(behaviour)
    groups = group_peers(behaviour.contacts)
    squares = np.array([_standard_scores(habit, groups) ** 2 for habit in habits])
    evidence = behaviour.occasions / (behaviour.occasions + _HALF_EVIDENCE)
    surprise = _surprise(squares.sum(axis=0) * evidence)
    # Habits go together in an actor that is merely busy, so all but the oddest count half.
    firmness = np.minimum(behaviour.occasions / _OCCASIONS_OF_A_HABIT, 1)
    firm = firmness * _surprise((squares.max(axis=0) + squares.sum(axis=0)) / 2 * evidence)

    def describe(actor: int) -> str:
        peers = np.flatnonzero(groups == groups[actor])
        fewest, most = int(behaviour.contacts[peers].min()), int(behaviour.contacts[peers].max())
        span = counted(most, "contact") if fewest == most else f"{fewest:,} to {most:,} contacts"
        oddest = habits[int(squares[:, actor].argmax())]
        usual = oddest.spell(float(np.nanmedian(oddest.values[peers[peers != actor]])))
        return f"{oddest.tell(actor)}, against {usual} for the typical actor with {span}"

    return Sign(1 - 10.0**-surprise, surprise, firm, behaviour.latest, describe)


def list_habits(behaviour: Behaviour) -> list[Habit]:
    """Return the habits by which actors are compared."""
    interactions = behaviour.ends.counts
    habits = [
        Habit(behaviour.sent / interactions, True, partial(_tell_sent, behaviour)),
        Habit(
            behaviour.mutual_contacts / behaviour.contacts, True, partial(_tell_mutual, behaviour)
        ),
        Habit(interactions / behaviour.contacts, False, partial(_tell_repeats, behaviour)),
        Habit(behaviour.occasions / behaviour.active_days, False, partial(_tell_pace, behaviour)),
    ]
    amounts = np.where(behaviour.mean_amount > 0, behaviour.mean_amount, np.nan)
    if not np.isnan(amounts).all():
        habits.append(Habit(amounts, False, partial(_tell_amount, behaviour)))
    return habits


def group_peers(contacts: NDArray[np.float64]) -> NDArray[np.intp]:
    """Number the groups of actors with 1 contact, 2 to 3, 4 to 7, and so on.

    From the busiest down, a group that is too small takes in the next.
    """
    bands = np.log2(contacts).astype(np.intp)
    sizes = np.bincount(bands)
    group_of_band = np.zeros(len(sizes), np.intp)
    group = filled = 0
    for band in reversed(range(len(sizes))):
        if filled >= FEWEST_PEERS and sizes[: band + 1].sum() >= FEWEST_PEERS:
            group += 1
            filled = 0
        group_of_band[band] = group
        filled += sizes[band]
    return group_of_band[bands]


def _surprise(distance: NDArray[np.float64]) -> NDArray[np.float64]:
    return _TAIL_POWER * np.log10(1 + distance / _TAIL_SCALE)


def _standard_scores(habit: Habit, groups: NDArray[np.intp]) -> NDArray[np.float64]:
    """Compare each actor with the rest of its group, so that it cannot hide in its own spread."""
    is_known = ~np.isnan(habit.values)
    values = np.nan_to_num(habit.values if habit.is_share else np.log(habit.values))
    others = np.bincount(groups, is_known)[groups] - is_known
    divisor = np.maximum(others, 1)
    mean = (np.bincount(groups, values)[groups] - values) / divisor
    variance = (np.bincount(groups, values**2)[groups] - values**2) / divisor - mean**2
    least = _LEAST_SPREAD_OF_SHARES if habit.is_share else _LEAST_SPREAD_OF_LOGARITHMS
    scores = (values - mean) / np.sqrt(np.maximum(variance, 0) + least**2)
    return np.where(is_known & (others >= FEWEST_PEERS - 1), scores, 0)


def _tell_sent(behaviour: Behaviour, actor: int) -> str:
    sent, total = int(behaviour.sent[actor]), int(behaviour.ends.counts[actor])
    return f"it sent {sent:,} of its {counted(total, 'interaction')} ({sent / total:.0%})"


def _tell_mutual(behaviour: Behaviour, actor: int) -> str:
    mutual, total = int(behaviour.mutual_contacts[actor]), int(behaviour.contacts[actor])
    return (
        f"interactions go both ways with {mutual:,} of its {counted(total, 'contact')} "
        f"({mutual / total:.0%})"
    )


def _tell_repeats(behaviour: Behaviour, actor: int) -> str:
    total, contacts = int(behaviour.ends.counts[actor]), int(behaviour.contacts[actor])
    return (
        f"it has {counted(total, 'interaction')} with {counted(contacts, 'contact')} "
        f"({_spelled(total / contacts)} each)"
    )


def _tell_pace(behaviour: Behaviour, actor: int) -> str:
    occasions, days = int(behaviour.occasions[actor]), int(behaviour.active_days[actor])
    return (
        f"it interacted on {counted(occasions, 'occasion')} on {counted(days, 'day')} "
        f"({_spelled(occasions / days)} a day)"
    )


def _tell_amount(behaviour: Behaviour, actor: int) -> str:
    return f"its mean amount is {_spelled(behaviour.mean_amount[actor])}"


def _spelled(rate: float) -> str:
    """Spell a rate with three digits, or whole if it has more."""
    return f"{rate:,.0f}" if rate >= 100 else f"{rate:.3g}"
