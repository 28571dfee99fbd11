"""The ways of learning from examples. Each returns a function from features to log odds."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from threadpoolctl import ThreadpoolController

LogOdds = Callable[[pd.DataFrame], NDArray[np.float64]]
Learner = Callable[[pd.DataFrame, NDArray[np.bool_]], LogOdds]

# Finding the libraries' thread pools is slow, so it is done only once.
_THREAD_POOLS = ThreadpoolController()


def boosted_trees(features: pd.DataFrame, left: NDArray[np.bool_]) -> LogOdds:
    """Learn gradient-boosted trees (Friedman, 2001).

    Fewer bins than the default would be quicker, but lose the extremes of a feature, which is where
    those who leave are found if leaving is rare.
    """
    trees = HistGradientBoostingClassifier(
        max_iter=60,
        max_leaf_nodes=12,
        l2_regularization=1,
        early_stopping=False,
        random_state=0,
    )
    # One thread adds the gradients up in one order on every machine.
    with _THREAD_POOLS.limit(limits=1, user_api="openmp"):
        trees.fit(features.to_numpy(), left)

    def log_odds(asked: pd.DataFrame) -> NDArray[np.float64]:
        with _THREAD_POOLS.limit(limits=1, user_api="openmp"):
            return trees.decision_function(asked.to_numpy())

    return log_odds


def trees_and_regression(features: pd.DataFrame, left: NDArray[np.bool_]) -> LogOdds:
    """Average the trees' log odds with those of a logistic regression on log(1 + feature).

    The regression is smooth, so it still tells actors apart where the trees had few examples.
    No feature may be negative, and a missing one counts as 0.
    """
    trees = boosted_trees(features, left)
    regression = make_pipeline(
        StandardScaler(),
        FunctionTransformer(_with_bends),
        LogisticRegression(C=0.03, solver="newton-cholesky"),
    )
    with _THREAD_POOLS.limit(limits=1):
        regression.fit(_logarithms(features), left)

    def log_odds(asked: pd.DataFrame) -> NDArray[np.float64]:
        return (trees(asked) + regression.decision_function(_logarithms(asked))) / 2

    return log_odds


def _with_bends(standardised: NDArray[np.float64]) -> NDArray[np.float64]:
    """Let each feature have one slope below its mean, and another above."""
    return np.hstack([standardised, np.maximum(standardised, 0)])


def _logarithms(features: pd.DataFrame) -> NDArray[np.float64]:
    return np.log1p(features.to_numpy(np.float64, na_value=0))
