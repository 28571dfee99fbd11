"""What verdicts do to the ranking and the queue of the open window.

A closed window is never reranked: it records what was known then, and the graph wrote it before
later verdicts came.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.behaviour import Behaviour, measure_behaviour
from cotiles.attention.features import averaging_over_contacts, list_features
from cotiles.attention.learning import FEWEST_VERDICTS, Learner
from cotiles.attention.oddness import Habit, list_habits
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.verdicts import CONFIRMED, DISMISSED

_LEAST_CHANGE = 1.0
"""The surprise of change below which a dismissed actor stays out: nine in ten have less."""
_FEWEST_OCCASIONS = 3
_WINDOWS_TO_SETTLE = 2
"""After so many windows, the change for which an actor was dismissed has become its past."""


def verdict_column(snapshot: Snapshot) -> NDArray[np.object_]:
    """Return each live actor's verdict, or None."""
    column = np.full(len(snapshot.graph.actors), None, object)
    for actor, verdict in snapshot.verdicts.items():
        if (row := snapshot.graph.position.get(actor)) is not None:
            column[row] = verdict.value
    return column


@dataclass(frozen=True, eq=False)
class Judgement:
    """The verdicts of one snapshot, applied to its ranking.

    Attributes:
        snapshot: The open window, with its verdicts.
        unlearned: Each live actor's score without them.
        signs: The signs behind that score, by name. One of them is `change`.
    """

    snapshot: Snapshot
    unlearned: NDArray[np.float64]
    signs: Mapping[str, Sign]

    @cached_property
    def is_confirmed(self) -> NDArray[np.bool_]:
        """Who is confirmed."""
        return verdict_column(self.snapshot) == CONFIRMED

    @cached_property
    def is_held_back(self) -> NDArray[np.bool_]:
        """Who is dismissed and has not changed since."""
        held = verdict_column(self.snapshot) == DISMISSED
        for actor in np.flatnonzero(held & (self.signs["change"].surprise >= _LEAST_CHANGE)):
            held[actor] = not self._is_change_new(actor)
        return held

    @cached_property
    def judged(self) -> NDArray[np.intp]:
        """The positions of the actors whose verdict still describes them."""
        return np.flatnonzero(self.is_confirmed | self.is_held_back)

    @cached_property
    def learner(self) -> Learner:
        """The learner for this snapshot."""
        scores = [self.unlearned, *(sign.score for sign in self.signs.values())]
        features = list_features(self.snapshot, self._behaviour, scores)
        return Learner(features, averaging_over_contacts(self.snapshot.graph), self.unlearned)

    @cached_property
    def score(self) -> NDArray[np.float64]:
        """Each actor's score after learning. It is 0 for those who are held back."""
        score = self.unlearned
        if len(self.judged) >= FEWEST_VERDICTS:
            score = self.learner.rerank(self.judged, self.is_confirmed[self.judged])
        # What was learned from others must not hide an actor that has changed since its verdict.
        has_returned = (verdict_column(self.snapshot) == DISMISSED) & ~self.is_held_back
        score = np.where(has_returned, np.maximum(score, self.unlearned), score)
        return np.where(self.is_held_back, 0.0, score)

    def describe_lift(self, actor: int) -> str:
        """Say, as a clause, why learning has raised the actor at this position."""
        learned = f"{counted(len(self.judged), 'verdict')} lifted it"
        if not self.is_confirmed.any():
            return f"{learned}, as it is unlike the dismissed actors"
        adjacency = self.snapshot.graph.adjacency
        contacts = adjacency.indices[adjacency.indptr[actor] : adjacency.indptr[actor + 1]]
        if confirmed := int(self.is_confirmed[contacts].sum()):
            share = f"{confirmed:,} of its {counted(len(contacts), 'contact')}"
            return f"{learned}: {share} {'is' if confirmed == 1 else 'are'} confirmed"
        for habit, of_confirmed, of_others in self._telling_habits:
            if abs(habit.values[actor] - of_confirmed) < abs(habit.values[actor] - of_others):
                return (
                    f"{learned}: {habit.tell(actor)}, near the confirmed actors' "
                    f"{habit.spell(of_confirmed)} and not the usual {habit.spell(of_others)}"
                )
        return f"{learned}, as it resembles the confirmed actors in many small ways"

    @cached_property
    def _behaviour(self) -> Behaviour:
        return measure_behaviour(self.snapshot)

    @cached_property
    def _telling_habits(self) -> list[tuple[Habit, float, float]]:
        """The habits that set the confirmed apart, the clearest first, with the two medians."""
        found = []
        for habit in list_habits(self._behaviour):
            is_known = ~np.isnan(habit.values)
            confirmed = habit.values[is_known & self.is_confirmed]
            others = habit.values[is_known & ~self.is_confirmed]
            if not (len(confirmed) and len(others)):
                continue
            of_confirmed, of_others = float(np.median(confirmed)), float(np.median(others))
            gap = abs(np.mean(others < of_confirmed) - np.mean(others > of_confirmed))
            if gap >= 0.5 and habit.spell(of_confirmed) != habit.spell(of_others):
                found.append((gap, (habit, of_confirmed, of_others)))
        return [told for _, told in sorted(found, key=lambda pair: -pair[0])]

    def _is_change_new(self, actor: int) -> bool:
        """Tell a change that came after the verdict from the one that the analyst saw."""
        snapshot, ends = self.snapshot, self._behaviour.ends
        at = snapshot.verdicts[snapshot.graph.actors[actor]].at
        if at is None:
            return False
        own = slice(ends.first[actor], ends.first[actor] + ends.counts[actor])
        times, contacts = ends.time[own], ends.contact[own]
        is_later = times > at
        if len(np.unique(times[is_later])) < _FEWEST_OCCASIONS:
            return False
        has_settled = snapshot.clock - at >= _WINDOWS_TO_SETTLE * (snapshot.end - snapshot.start)
        is_with_strangers = ~np.isin(contacts[is_later], contacts[~is_later])
        return bool(has_settled or is_with_strangers.mean() > 0.5)
