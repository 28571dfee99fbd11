"""How active each actor is on the topics (Equations 1 to 5).

    mu = 1 / (1 + log_b(age + 1))       for each activity that carries one of the topics
    f1 = sum mu / the actor's activities on anything
    f2 = sum mu / the activities on the topics of all candidates
    activeness = f1 f2 / the greatest f1 f2 of any candidate

The paper prints both numerators as `sum mu x |ACTS|`, but calls f1 a probability, which it is only
if each activity counts once, at its weight `mu`. That is the reading here. The denominator of f2
is the same for everybody, and cancels. The paper gives neither b nor the unit of age: both are
settings.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.methods.atac.neighbourhood import Vicinity
from cotiles.stream.interactions import starts
from cotiles.stream.time import span_micros


class Decay(Protocol):
    """The settings that say how fast an activity loses its weight."""

    @property
    def decay_base(self) -> float: ...
    @property
    def age_unit(self) -> timedelta: ...


@dataclass(frozen=True, eq=False)
class Activity:
    """How much each actor of a neighbourhood has done on the topics."""

    on_topic: NDArray[np.int64]
    """How many of its activities carry one of the topics."""
    strength: NDArray[np.float64]
    """The product `f1 f2`, without the denominator of f2, which is the same for everybody."""

    @classmethod
    def of(cls, around: Vicinity, topics: Collection[str], at: int, settings: Decay) -> Self:
        """Weigh the activities of every actor of a neighbourhood.

        Args:
            around: The actors and their interactions.
            topics: The labels that were asked about.
            at: The instant from which ages are counted, in microseconds.
            settings: The base of the logarithm and the unit of age.
        """
        live = around.interactions
        wanted = np.array([label in topics for label in live.labels], bool)
        related = np.diff(starts(wanted[live.label_codes])[live.label_start]) > 0
        age = (at - live.time) / span_micros(settings.age_unit)
        weight = related / (1 + np.log1p(age) / np.log(settings.decay_base))
        everything = np.maximum(around.activities.sum(axis=1), 1)
        return cls(
            on_topic=(around.activities @ related).astype(np.int64),
            strength=(around.activities @ weight) ** 2 / everything,
        )

    def activeness(self, min_activities: int) -> NDArray[np.float64]:
        """Return each actor's activeness from 0 to 1, which is 0 if it has too few activities.

        It is rounded, so that the order of the interactions cannot tip one over a threshold.
        """
        strength = np.where(self.on_topic >= min_activities, self.strength, 0)
        return np.round(strength / (strength.max() or 1), 12)
