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
from cotiles.attention.dismissals import find_changed_again
from cotiles.attention.features import averaging_over_contacts, list_features
from cotiles.attention.learning import FEWEST_VERDICTS, Learner
from cotiles.attention.oddness import Habit, list_habits
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.verdicts import CONFIRMED, DISMISSED

_NOTICEABLE = 0.05
"""A reason mentions learning if that moved the score by so much."""
_TELLING_SHARE = 0.2
"""Confirmed contacts are given as the cause of a lift if they are such a share of all."""
_CLEAR_GAP = 0.5
"""A habit sets the confirmed apart if their median is beyond three quarters of the others."""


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
        snapshot: A window with its verdicts. If it is closed, they change nothing.
        unlearned: Each live actor's score without them.
        signs: The signs behind that score, by name. One of them is `change`.
    """

    snapshot: Snapshot
    unlearned: NDArray[np.float64]
    signs: Mapping[str, Sign]

    @cached_property
    def is_confirmed(self) -> NDArray[np.bool_]:
        """Who is confirmed."""
        return self._having(CONFIRMED)

    @cached_property
    def is_held_back(self) -> NDArray[np.bool_]:
        """Who is dismissed and has not changed since."""
        is_dismissed = self._having(DISMISSED)
        return is_dismissed & ~find_changed_again(self.snapshot, is_dismissed, self.signs["change"])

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
        score = np.where(self._has_returned, np.maximum(score, self.unlearned), score)
        return np.where(self.is_held_back, 0.0, score)

    def reword(self, reasons: list[str]) -> list[str]:
        """Add to each actor's reason, which is a whole sentence, what verdicts did to its score."""
        reworded = list(reasons)
        gain = self.score - self.unlearned
        for actor in np.flatnonzero(gain >= _NOTICEABLE).tolist():
            rest = reasons[actor][:1].lower() + reasons[actor][1:]
            reworded[actor] = f"{self._describe_lift(actor)}. Apart from that, {rest}"
        remarks = (
            (gain <= -_NOTICEABLE, "Learning from verdicts lowered it."),
            (self._has_returned, "It has changed since it was dismissed."),
            (self.is_held_back, "It was dismissed, and has not changed since."),
        )
        for actors, remark in remarks:
            for actor in np.flatnonzero(actors).tolist():
                reworded[actor] = f"{remark} {reasons[actor]}"
        return reworded

    def _having(self, verdict: str) -> NDArray[np.bool_]:
        if self.snapshot.closed or not self.snapshot.verdicts:
            return np.zeros(len(self.unlearned), bool)
        return verdict_column(self.snapshot) == verdict

    @property
    def _has_returned(self) -> NDArray[np.bool_]:
        return self._having(DISMISSED) & ~self.is_held_back

    def _describe_lift(self, actor: int) -> str:
        """Say why learning has raised the actor at this position."""
        learned = "Learning from verdicts lifted it"
        if not self.is_confirmed.any():
            return f"{learned}, as it is unlike the dismissed actors"
        adjacency = self.snapshot.graph.adjacency
        contacts = adjacency.indices[adjacency.indptr[actor] : adjacency.indptr[actor + 1]]
        confirmed = int(self.is_confirmed[contacts].sum())
        if confirmed >= _TELLING_SHARE * len(contacts):
            share = f"{confirmed:,} of its {counted(len(contacts), 'contact')}"
            return f"{learned}: {share} {'is' if confirmed == 1 else 'are'} confirmed"
        for habit, of_confirmed, of_others in self._telling_habits:
            if abs(habit.values[actor] - of_confirmed) < abs(habit.values[actor] - of_others):
                return (
                    f"{learned}: {habit.tell(actor)}, where the typical confirmed actor has "
                    f"{habit.spell(of_confirmed)} and the rest {habit.spell(of_others)}"
                )
        return f"{learned}, as it resembles the confirmed actors"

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
            if gap >= _CLEAR_GAP and habit.spell(of_confirmed) != habit.spell(of_others):
                found.append((gap, (habit, of_confirmed, of_others)))
        return [told for _, told in sorted(found, key=lambda pair: -pair[0])]
