"""The active community of an actor (Algorithm 1), and why there is none."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from decimal import ROUND_FLOOR, Context
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cotiles.methods.atac.activeness import Activity
from cotiles.methods.atac.neighbourhood import Vicinity

Bar = TypeVar("Bar", int, float)


class Conditions(NamedTuple):
    """The paper's k, gamma and theta, in the order in which they are applied."""

    k: int
    min_activities: int = 0
    min_activeness: float = 0.0


def search(around: Vicinity, activity: Activity, conditions: Conditions) -> NDArray[np.int32]:
    """Return the rows of the largest connected group that has the centre and meets the conditions.

    Every member has `k` neighbours in the group, `min_activities` activities on the topics, and an
    activeness of `min_activeness`, or more.

    Algorithm 1 removes the inactive one by one and restores the k-core after each, which comes to
    the same as removing them at once. It never applies gamma, which the definitions do; so do we.
    """
    k, min_activities, min_activeness = conditions
    candidates = activity.on_topic >= min_activities
    return around.core(k, candidates & (activity.activeness(min_activities) >= min_activeness))


def emptied_by(around: Vicinity, activity: Activity, conditions: Conditions) -> str:
    """Return the name of the first condition that leaves nobody, given that together they do."""
    return next(
        name
        for applied, name in enumerate(Conditions._fields, 1)
        if not len(search(around, activity, Conditions._make([*conditions[:applied], 0, 0][:3])))
    )


def relax(around: Vicinity, activity: Activity, conditions: Conditions) -> Conditions | None:
    """Return conditions that have an answer, lowering each in turn no more than it must be.

    Returns None if no lowering helps, as when the centre has no activity on the topics.
    """

    def answered(k: int, min_activities: int = 1, min_activeness: float = 0.0) -> bool:
        return len(search(around, activity, Conditions(k, min_activities, min_activeness))) > 0

    if not answered(1):
        return None
    k = _highest(range(1, min(conditions.k, len(around.actors)) + 1), answered)
    most = min(conditions.min_activities, int(activity.on_topic[around.centre]))
    least = _highest(range(1, most + 1), lambda count: answered(k, count))
    levels = np.unique(np.minimum(activity.activeness(least), conditions.min_activeness)).tolist()
    level = _highest(levels, lambda level: answered(k, least, level))
    if level < conditions.min_activeness:
        level = float(Context(prec=2, rounding=ROUND_FLOOR).create_decimal(repr(level)))
    return Conditions(k, least, level)


def _highest(bars: Sequence[Bar], passes: Callable[[Bar], bool]) -> Bar:
    """Return the last of the rising bars that passes, given that the first one does."""
    return bars[bisect_left(bars, True, key=lambda bar: not passes(bar)) - 1]
