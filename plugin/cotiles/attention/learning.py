"""Learns from verdicts who else deserves a look, and measures how well that works."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.features import share_below

FEWEST_VERDICTS = 4
"""Nothing is learned from fewer."""
_HALF_TRUST = 6
"""With so many verdicts, what is learned has as much say as the ranking without it."""
_TREES = 100
_STAND_INS = 50
"""How many actors with no verdict stand in for the ordinary ones, and for the confirmed."""
_WEIGHT_OF_STAND_INS = 5
"""Together they weigh as much as so many verdicts."""
_MOST_FROM_CONTACTS = 0.5
_SPREADING_STEPS = 4
_FOLDS = 5


class HeldOutQuality(NamedTuple):
    """How well verdicts are ranked by a model that has not seen them.

    Attributes:
        learned: The ROC AUC of the ranking with learning: the chance that a confirmed actor
            stands above a dismissed one.
        unlearned: The same for the ranking without it.
    """

    learned: float
    unlearned: float


@dataclass(frozen=True, eq=False)
class Learner:
    """Reranks the live actors of one snapshot. The same verdicts always give the same ranking.

    Its methods take the verdicts as `judged`, the positions of the judged actors in rising order,
    and `is_confirmed`, which has an item for each of those.

    Attributes:
        features: A row of ranks for each actor.
        averaging: Turns a value of each actor into the mean over its contacts.
        unlearned: Each actor's score without any verdict.
    """

    features: NDArray[np.float32]
    averaging: csr_array
    unlearned: NDArray[np.float64]

    def rerank(self, judged: NDArray[np.intp], is_confirmed: NDArray[np.bool_]) -> NDArray:
        """Return the scores after learning.

        The actors with no verdict trade their scores among themselves, so a score means as much
        as before. A judged actor keeps its own, since the model has seen its answer.
        """
        others = np.delete(np.arange(len(self.unlearned)), judged)
        scores = self.unlearned.copy()
        if len(judged) < FEWEST_VERDICTS or len(others) < 2:
            return scores
        trust = len(judged) / (len(judged) + _HALF_TRUST)
        chance = self._spread(self._predict(judged, is_confirmed, others), judged, is_confirmed)
        before = self.unlearned[others]
        blended = trust * _rarity(chance[others]) + (1 - trust) * _rarity(before)
        scores[others[np.lexsort((before, blended))]] = np.sort(before)
        return scores

    def measure_quality(
        self, judged: NDArray[np.intp], is_confirmed: NDArray[np.bool_]
    ) -> HeldOutQuality | None:
        """Hold each fifth of the verdicts out in turn, and rank them by the rest.

        Returns:
            The quality, or None unless there are two verdicts of each kind and enough are left
            to learn from.
        """
        from sklearn.metrics import roc_auc_score  # scikit-learn is slow to import
        from sklearn.model_selection import StratifiedKFold

        folds = min(_FOLDS, int(is_confirmed.sum()), int((~is_confirmed).sum()))
        if folds < 2:
            return None
        splitter = StratifiedKFold(folds, shuffle=True, random_state=0)
        held_out = np.zeros(len(judged))
        for kept, held in splitter.split(judged, is_confirmed):
            if len(kept) < FEWEST_VERDICTS:
                return None
            held_out[held] = self.rerank(judged[kept], is_confirmed[kept])[judged[held]]
        return HeldOutQuality(
            learned=float(roc_auc_score(is_confirmed, held_out)),
            unlearned=float(roc_auc_score(is_confirmed, self.unlearned[judged])),
        )

    def _predict(
        self, judged: NDArray[np.intp], is_confirmed: NDArray[np.bool_], others: NDArray[np.intp]
    ) -> NDArray[np.float64]:
        """Average a forest, which finds combinations, and a line, which needs fewer examples."""
        from sklearn.ensemble import ExtraTreesClassifier  # scikit-learn is slow to import
        from sklearn.linear_model import LogisticRegression

        examples, answers, weights = self._examples(judged, is_confirmed, others)
        models = (
            ExtraTreesClassifier(_TREES, min_samples_leaf=2, random_state=0),
            LogisticRegression(C=0.5, max_iter=1000),
        )
        chances = []
        for model in models:
            model.fit(self.features[examples].astype(np.float64), answers, sample_weight=weights)
            chances.append(model.predict_proba(self.features)[:, 1])
        return np.mean(chances, axis=0)

    def _examples(
        self, judged: NDArray[np.intp], is_confirmed: NDArray[np.bool_], others: NDArray[np.intp]
    ) -> tuple[NDArray[np.intp], NDArray[np.bool_], NDArray[np.float64]]:
        """Return the actors to learn from, whether each counts as confirmed, and its weight.

        Analysts judge the top of the ranking, and so never show what an ordinary actor is like.
        Some actors from all over the ranking stand in for those. Some from its highest tenth stand
        in for the confirmed, until there are enough of these: a model of the first one or two
        would look only for their doubles.
        """
        ranked = others[np.argsort(-self.unlearned[others], kind="stable")]
        lacking = max(_WEIGHT_OF_STAND_INS - int(is_confirmed.sum()), 0)
        highest = max(len(ranked) // 10, 1) if lacking else 0
        suspects, ordinary = _stand_ins(ranked[:highest]), _stand_ins(ranked[highest:])
        examples = np.r_[judged, suspects, ordinary]
        answers = np.r_[is_confirmed, np.ones(len(suspects), bool), np.zeros(len(ordinary), bool)]
        weights = np.r_[
            np.ones(len(judged)),
            np.full(len(suspects), lacking / max(len(suspects), 1)),
            np.full(len(ordinary), _WEIGHT_OF_STAND_INS / len(ordinary)),
        ]
        return examples, answers, weights

    def _spread(
        self, chance: NDArray[np.float64], judged: NDArray[np.intp], is_confirmed: NDArray[np.bool_]
    ) -> NDArray[np.float64]:
        """Mix in the contacts' chances and verdicts, as far as contacts are alike here."""
        around = self.averaging @ chance
        if np.ptp(chance) == 0 or np.ptp(around) == 0:
            return chance
        share = np.clip(np.corrcoef(chance, around)[0, 1], 0, _MOST_FROM_CONTACTS)
        spread = chance.copy()
        for _ in range(_SPREADING_STEPS):
            spread[judged] = is_confirmed
            spread = (1 - share) * chance + share * (self.averaging @ spread)
        # Rounding keeps the last digit of a sum from ordering actors that are alike.
        return spread.round(9)


def _stand_ins(ranked: NDArray[np.intp]) -> NDArray[np.intp]:
    """Pick actors at even steps through a part of the ranking."""
    count = min(_STAND_INS, len(ranked))
    return ranked[(2 * np.arange(count) + 1) * len(ranked) // (2 * count)]


def _rarity(values: NDArray) -> NDArray[np.float64]:
    """Measure how few stand above each value, so that the very top of either ranking stays high."""
    return -np.log10(1 - share_below(values))
