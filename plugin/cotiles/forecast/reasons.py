"""The main reason for a member's risk, as a sentence.

Each group of features in turn is replaced by the median values of the members that stayed. The
group whose replacement lowers the risk most is the reason.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from cotiles.forecast.features import ABSENT
from cotiles.forecast.risk import RiskModel


def _expiry(row: Any) -> str:
    if not row["lastingEdges"]:
        return "Unless it interacts again, all of its edges expire within a window."
    return (
        f"Only {row['lastingEdges']:.0f} of its {row['degree']:.0f} edges outlive the next window."
    )


def _cores(row: Any) -> str:
    if not row["lastingCoreNeighbours"]:
        return "None of its edges to a core outlives the next window."
    return "The cores that it is tied to may themselves not last."


def _score(row: Any) -> str:
    now, before = row["outlierScore"], row["outlierScore-1"]
    rise = f", up from {before:.2f}" if ABSENT < before < now - 0.005 else ""
    return f"The paper's score for it is {now:.2f}{rise}."


_REASONS: dict[str, Callable[[Any], str]] = {
    "lastingEdges|idle|recentInteractions": _expiry,
    "lasting.*Core|busiest": _cores,
    "lastingTiesOnTopic": lambda _: "Its lasting edges are on labels that communities seldom use.",
    "degree|interactions|coreRoles|memberships|tenure": lambda row: (
        f"It has few contacts ({row['degree']:.0f}) and little history."
    ),
    "outlierScore|communityFocus|labelSetMatch": _score,
}


def main_reasons(model: RiskModel, features: pd.DataFrame) -> list[str]:
    """Return a sentence for each row of `features`, on why the model gives it its risk.

    An actor with no lasting edge has no lasting tie of any kind, so that is always its reason.
    """
    replaced = [
        np.where(features.columns.str.match(names), model.stayer, features) for names in _REASONS
    ]
    asked = pd.DataFrame(np.vstack(replaced), columns=features.columns)
    odds = model.log_odds(asked).reshape(len(_REASONS), len(features))
    main = np.where(features["lastingEdges"] == 0, 0, np.argmin(odds, axis=0))
    sentences = list(_REASONS.values())
    return [sentences[at](row) for at, row in zip(main, features.to_dict("records"), strict=True)]
