"""Follows the windows, and forecasts each from those that had closed by then."""

from collections import deque
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.engine.snapshot import Snapshot
from cotiles.forecast.features import Observation, members_with_chains, observe
from cotiles.forecast.risk import FEWEST_OF_A_KIND, FEWEST_WINDOWS, Examples, RiskModel

MEMORY = 12
"""How many closed windows to learn from. A graph keeps as many by default, so it matches files."""


@dataclass(frozen=True, eq=False)
class Forecast:
    """The risk of each member, with the model that gave it and the examples that trained that."""

    examples: Examples
    model: RiskModel
    members: pd.DataFrame
    """The features of each member, by id, in the same order as `risk`."""
    risk: NDArray[np.float64]


class Forecaster:
    """Remembers the last `MEMORY` closed windows, and trains a new model for each forecast."""

    def __init__(self) -> None:
        self._closed: deque[Observation] = deque(maxlen=MEMORY)
        self._open: list[Observation] = []

    def see(self, snapshot: Snapshot) -> None:
        """Take in the next snapshot. That of an open window is kept only until the next call."""
        seen = observe(snapshot)
        self._open = [] if snapshot.closed else [seen]
        if snapshot.closed:
            self._closed.append(seen)

    def forecast(self) -> Forecast | None:
        """Forecast for the members of the last snapshot, or return None if history is too short."""
        examples = Examples.of(list(self._closed))
        if not examples.suffice:
            return None
        model, members = RiskModel(examples), members_with_chains([*self._closed, *self._open])
        return Forecast(examples, model, members, model.risk(members))

    def shortfall(self) -> str:
        """Return a message that says why there is no forecast, or "" if there is one."""
        examples = Examples.of(list(self._closed))
        if examples.suffice:
            return ""
        return (
            f"There is too little history for dropoutRisk. It takes {FEWEST_WINDOWS + 1} closed "
            f"windows in which {FEWEST_OF_A_KIND} members left and {FEWEST_OF_A_KIND} stayed; here "
            f"{len(self._closed)} have closed, {examples.left.sum():,} left and "
            f"{(~examples.left).sum():,} stayed. Wait for more, or use a shorter window or ttl."
        )
