"""The classifier behind both risks, and how well it does on windows that it has not seen."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import f1_score, roc_auc_score

from cotiles.forecast.features import Observation, members_with_chains
from cotiles.forecast.learners import Learner, boosted_trees

FEWEST_WINDOWS = 3
FEWEST_OF_A_KIND = 20
_MOST_ROWS = 100_000
_CALIBRATION_SHARE = 0.2
_HELD_OUT_SHARE = 0.3


class Examples(NamedTuple):
    """Actors of past windows, in time order, and whether each was gone a window later."""

    features: pd.DataFrame
    left: NDArray[np.bool_]
    window: NDArray[np.int64]

    @classmethod
    def of(cls, closed: Sequence[Observation]) -> Self:
        """Make examples from each closed window that is directly followed by another."""
        features, left, window = [], [], []
        for at, later in enumerate(closed[1:], 1):
            if later.window == closed[at - 1].window + 1:
                members = members_with_chains(closed[:at])
                features.append(members)
                left += (~members.index.isin(later.actors.index[later.actors["member"]])).tolist()
                window += [later.window - 1] * len(members)
        table = pd.concat(features) if features else pd.DataFrame()
        return cls(table, np.array(left, bool), np.array(window, np.int64))

    def take(self, rows: NDArray) -> Self:
        """Return the examples at these positions, or under this mask."""
        return type(self)(self.features.iloc[rows], self.left[rows], self.window[rows])

    def split_by_time(self, later_share: float) -> tuple[Self, Self]:
        """Return the earlier examples, and those of the last `later_share` of the windows."""
        windows = np.unique(self.window)
        later = np.isin(self.window, windows[-max(1, round(later_share * len(windows))) :])
        return self.take(~later), self.take(later)

    @property
    def has_both_kinds(self) -> bool:
        """Whether enough members left, and enough stayed, to learn from."""
        return bool(min(self.left.sum(), (~self.left).sum()) >= FEWEST_OF_A_KIND)

    @property
    def suffice(self) -> bool:
        """Whether there are both kinds of example, from enough windows, to make a forecast."""
        return self.has_both_kinds and len(np.unique(self.window)) >= FEWEST_WINDOWS


class RiskModel:
    """What a learner makes of the examples, calibrated by Platt's method (1999).

        risk = 1 / (1 + exp(-(slope * the learnt log odds + shift)))

    The slope and the shift are fitted on the latest windows, after learning from only the earlier
    ones. They move from 1 and 0 by the share `trust` of that correction, or not at all if either
    part has too few examples. The final model learns from all the windows.
    """

    def __init__(
        self, examples: Examples, learn: Learner = boosted_trees, trust: float = 1
    ) -> None:
        if len(examples.left) > _MOST_ROWS:
            examples = examples.take(np.linspace(0, len(examples.left) - 1, _MOST_ROWS, dtype=int))
        earlier, latest = examples.split_by_time(_CALIBRATION_SHARE)
        self._slope, self._shift = 1.0, 0.0
        if earlier.has_both_kinds and latest.has_both_kinds:
            odds = learn(earlier.features, earlier.left)(latest.features)
            platt = LogisticRegression().fit(odds[:, None], latest.left)
            self._slope += trust * (platt.coef_.item() - 1)
            self._shift += trust * platt.intercept_.item()
        self._learnt = learn(examples.features, examples.left)
        self.stayer = examples.features[~examples.left].median()

    def log_odds(self, features: pd.DataFrame) -> NDArray[np.float64]:
        """Return the calibrated log odds that the member in each row leaves."""
        if not len(features):
            return np.zeros(0)
        return self._slope * self._learnt(features) + self._shift

    def risk(self, features: pd.DataFrame) -> NDArray[np.float64]:
        """Return the probability, to four places, that the member in each row leaves."""
        return np.round(0.5 + 0.5 * np.tanh(self.log_odds(features) / 2), 4)


class Skill(NamedTuple):
    """How well a model did on windows that it had not seen, and how much it was tested on."""

    windows: int
    members: int
    share_left: float
    roc_auc: float
    macro_f: float
    calibration_error: float


def held_out_skill(
    examples: Examples, among: str | None = None, train: Callable[[Examples], RiskModel] = RiskModel
) -> Skill | None:
    """Train on the first 70% of the windows and test on the rest.

    With `among`, a condition on the features, only the examples that meet it are tested.

    Returns None if either part has too few members that left, or too few that stayed.
    """
    earlier, later = examples.split_by_time(_HELD_OUT_SHARE)
    if among:
        later = later.take(np.asarray(later.features.eval(among)))
    if not (earlier.has_both_kinds and later.has_both_kinds):
        return None
    risk = train(earlier).risk(later.features)
    return Skill(
        windows=len(np.unique(later.window)),
        members=len(risk),
        share_left=float(later.left.mean()),
        roc_auc=float(roc_auc_score(later.left, risk)),
        macro_f=float(f1_score(later.left, risk > 0.5, average="macro")),
        calibration_error=calibration_error(risk, later.left),
    )


def calibration_error(risk: NDArray, left: NDArray) -> float:
    """Return the expected calibration error of the risks, given who really left.

    It is the gap between mean risk and share that left in each of ten equally wide bins of risk,
    averaged with the bins weighted by their rows.

    >>> calibration_error(np.array([0.75, 0.75]), np.array([True, False]))
    0.25
    """
    bins = np.minimum(risk * 10, 9).astype(int)
    return float(np.abs(np.bincount(bins, risk - left)).sum() / len(risk))
