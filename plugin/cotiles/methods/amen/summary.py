"""Choosing a few circles that stand for all (section 5).

objective = w1 * mean normality + w2 * share of the alters covered + w3 * diversity of focus
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.methods.amen.extraction import Circle


class Criteria(NamedTuple):
    """A figure for each of the three aims of a summary: its weight, or how far it is met."""

    normality: float = 1.0
    coverage: float = 1.0
    diversity: float = 1.0


@dataclass(frozen=True)
class Summary:
    """The circles that were chosen, how far they meet each aim, and the weighted sum of that."""

    chosen: tuple[int, ...]
    """Positions among the circles, in the order of choice."""
    quality: Criteria
    objective: float


def summarise(circles: Sequence[Circle], alters: int, count: int, weights: Criteria) -> Summary:
    """Choose `count` circles greedily, for the weighted sum of the three criteria.

    The weights are scaled to add up to 1, and a tie goes to the earlier circle. The objective is at
    least 1 - 1/e of the best possible; where some normality is negative, that holds with 1 added to
    every normality, which changes no choice.

    Args:
        circles: The circles to choose from.
        alters: How many actors there are to cover.
        count: How many circles to choose.
        weights: The weight of each criterion.

    Raises:
        InputError: If a weight is negative, or all are 0.
    """
    if min(weights) < 0 or not 0 < sum(weights) < float("inf"):
        raise InputError(
            "The weights of normality, coverage and diversity must be 0 or more, and not all 0."
        )
    count = min(count, len(circles))
    foci = _attainable_foci(circles, count)
    chosen: list[int] = []
    covered: set = set()
    seen: set = set()

    def gain(place: int) -> float:
        circle = circles[place]
        return (
            weights.normality * circle.assessment.normality / count
            + weights.coverage * len(set(circle.members) - covered) / alters
            + weights.diversity * len(set(circle.assessment.focus[:1]) - seen) / foci
        )

    while len(chosen) < count:
        chosen.append(max((at for at in range(len(circles)) if at not in chosen), key=gain))
        covered.update(circles[chosen[-1]].members)
        seen.update(circles[chosen[-1]].assessment.focus[:1])
    quality = quality_of(circles, alters, chosen)
    objective = sum(weight * met for weight, met in zip(weights, quality, strict=True))
    return Summary(tuple(chosen), quality, objective / sum(weights))


def quality_of(circles: Sequence[Circle], alters: int, chosen: Sequence[int]) -> Criteria:
    """Return the mean normality, the share of the alters covered, and the diversity of a choice.

    The paper divides the distinct foci by the number of attributes, which was 7. With hundreds of
    labels diversity would count for nothing, so it is divided by the most that the choice could
    have.
    """
    picked = [circles[place] for place in chosen]
    if not picked:
        return Criteria(0.0, 0.0, 0.0)
    return Criteria(
        normality=sum(circle.assessment.normality for circle in picked) / len(picked),
        coverage=len({member for circle in picked for member in circle.members}) / alters,
        diversity=len(_foci(picked)) / _attainable_foci(circles, len(picked)),
    )


def layout(circles: Sequence[Circle]) -> NDArray[np.float64]:
    """Place each circle in the plane, the closer together the more they overlap (section 6.1).

    It is the classical scaling of `1 - |overlap| / |the smaller|`.
    """
    points = np.zeros((len(circles), 2))
    if len(circles) > 1:
        sets = [set(circle.members) for circle in circles]
        apart = np.array([[1 - len(a & b) / min(len(a), len(b)) for b in sets] for a in sets])
        centring = np.eye(len(sets)) - 1 / len(sets)
        spreads, axes = np.linalg.eigh(-0.5 * centring @ apart**2 @ centring)
        points = axes[:, [-1, -2]] * np.sqrt(np.maximum(spreads[[-1, -2]], 0))
    return points


def _foci(circles: Sequence[Circle]) -> set[str]:
    return {name for circle in circles for name in circle.assessment.focus[:1]}


def _attainable_foci(circles: Sequence[Circle], count: int) -> int:
    return max(1, min(count, len(_foci(circles))))
