"""Judge each object of a stream as it arrives, in bounded memory."""

from collections.abc import Sequence
from math import exp, log, sqrt
from statistics import fmean
from typing import NamedTuple

from cotiles.methods.anomalies.likelihood import EdgeModel
from cotiles.methods.anomalies.reservoir import Edge


class Verdict(NamedTuple):
    """What the detector makes of one object."""

    likelihood: float
    """The geometric mean of its edges' likelihoods (Equation 1 of the slides)."""
    score: float
    """How many standard deviations its logarithm lies below the mean of the objects so far."""
    is_anomaly: bool
    unlikely_edges: list[Edge]
    """Its edges that would be anomalies by themselves, the least likely first."""


class Detector:
    """Flags each object that is much less likely than the objects so far.

        fit   = the mean of ln likelihood(edge) over the object's edges
        score = (the mean of all fits so far - fit) / their standard deviation

    The slides take the mean and the deviation of the likelihoods themselves. Those span orders of
    magnitude, so that threshold is below zero on most streams and nothing is reported.

    Args:
        model: Gives each edge's likelihood, and learns from every object.
        deviations: The score above which an object is an anomaly.
    """

    def __init__(self, model: EdgeModel, deviations: float) -> None:
        self._model = model
        self._deviations = deviations
        self._objects = 0
        self._mean = 0.0
        self._squares = 0.0

    def observe(self, edges: Sequence[Edge]) -> Verdict:
        """Judge an object, which has one or more distinct edges, and only then learn from it."""
        fits = [log(self._model.likelihood(edge)) for edge in edges]
        for edge in edges:
            self._model.learn(edge)
        fit = fmean(fits)
        self._count(fit)
        ranked = sorted(zip(fits, edges, strict=True))
        unlikely = [edge for own, edge in ranked if self._score(own) > self._deviations]
        score = self._score(fit)
        return Verdict(exp(fit), score, score > self._deviations, unlikely)

    def _count(self, fit: float) -> None:
        """Update the mean and the squares by Welford's method, which is precise on long streams."""
        self._objects += 1
        step = fit - self._mean
        self._mean += step / self._objects
        self._squares += step * (fit - self._mean)

    def _score(self, fit: float) -> float:
        deviation = sqrt(self._squares / self._objects)
        return (self._mean - fit) / deviation if deviation > 1e-9 else 0.0


def default_max_component(actors: int) -> int:
    """Return a fifth of the actors, but at least 3 and at most 100.

    A part of a partition should be about the size of one group, and never hold everybody.

    >>> [default_max_component(actors) for actors in (10, 200, 10_000)]
    [3, 40, 100]
    """
    return min(max(actors // 5, 3), 100)
