"""Judge each object of a stream by those before it, in bounded memory."""

from collections.abc import Callable
from math import exp, log
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import compiled
from cotiles.methods.anomalies.likelihood import EdgeModel
from cotiles.methods.anomalies.objects import GraphObjects

_OBJECTS_AT_ONCE = 250_000


class Verdicts(NamedTuple):
    """What the detector makes of some objects. All but `unlikely` have a value for each."""

    likelihood: NDArray[np.float64]
    """The geometric mean of its edges' likelihoods (Equation 1 of the slides)."""
    score: NDArray[np.float64]
    """How many standard deviations its logarithm lies below the mean of the objects so far."""
    is_anomaly: NDArray[np.bool_]
    unlikely: NDArray[np.intp]
    """The places in `GraphObjects.codes` of the edges that would be anomalies by themselves.

    They are in the order of the objects, and within an object the least likely comes first.
    """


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
        self._moments = np.zeros(3)
        """The number of objects so far, their mean fit, and their sum of squares about it."""

    def observe(self, objects: GraphObjects, report: Callable[[int], object] = int) -> Verdicts:
        """Judge each object and only then learn from it. `report` is told how many are done."""
        start, sizes = objects.start, np.diff(objects.start)
        edge_fits = np.zeros(len(objects.codes))
        for first in range(0, len(objects), _OBJECTS_AT_ONCE):
            bounds = start[first : first + _OBJECTS_AT_ONCE + 1]
            entries = slice(bounds[0], bounds[-1])
            used, codes = np.unique(objects.codes[entries], return_inverse=True)
            edges = [objects.edges[code] for code in used.tolist()]
            edge_fits[entries] = _each(log, self._model.observe(edges, codes, bounds - bounds[0]))
            report(first + len(bounds) - 1)
        fits = edge_fits[start[:-1]]
        for each in np.flatnonzero(sizes > 1).tolist():
            fits[each] = fmean(edge_fits[start[each] : start[each + 1]].tolist())

        means, variances = np.zeros(len(fits)), np.zeros(len(fits))
        _accumulate(fits, self._moments, means, variances)
        spreads, owner = np.sqrt(variances), np.repeat(np.arange(len(fits)), sizes)
        scores = _scores(fits, means, spreads)
        is_unlikely = _scores(edge_fits, means[owner], spreads[owner]) > self._deviations
        unlikely = np.flatnonzero(is_unlikely)
        unlikely = unlikely[np.lexsort((edge_fits[unlikely], owner[unlikely]))]
        return Verdicts(_each(exp, fits), scores, scores > self._deviations, unlikely)


def _each(function: Callable[[float], float], values: NDArray) -> NDArray[np.float64]:
    """Apply a function of `math`, since the last bit of NumPy's depends on the processor."""
    return np.fromiter(map(function, values.tolist()), np.float64, len(values))


def _scores(fits: NDArray, means: NDArray, spreads: NDArray) -> NDArray[np.float64]:
    return np.divide(means - fits, spreads, out=np.zeros(len(fits)), where=spreads > 1e-9)


@compiled
def _accumulate(fits: NDArray, moments: NDArray, means: NDArray, variances: NDArray) -> None:
    """Fill in the running mean and variance by Welford's method, which is precise when long."""
    for each in range(len(fits)):
        moments[0] += 1
        step = fits[each] - moments[1]
        moments[1] += step / moments[0]
        moments[2] += step * (fits[each] - moments[1])
        means[each] = moments[1]
        variances[each] = moments[2] / moments[0]


def default_max_component(actors: int) -> int:
    """Return a fifth of the actors, but at least 3 and at most 100.

    A part of a partition should be about the size of one group, and never hold everybody.

    >>> [default_max_component(actors) for actors in (10, 200, 10_000)]
    [3, 40, 100]
    """
    return min(max(actors // 5, 3), 100)
