"""Forecasts who, of those active in the last window, will have no interaction in the next.

Windows are counted back from the clock here, so an open window is treated like a closed one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from cotiles.engine.snapshot import Snapshot
from cotiles.forecast.activity import LOOKBACK, describe, summarise
from cotiles.forecast.learners import trees_and_regression
from cotiles.forecast.risk import FEWEST_OF_A_KIND, FEWEST_WINDOWS, Examples, RiskModel
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY, SECOND, span_micros

TRAINING_WINDOWS = 24
"""How many windows give examples. Each looks back over `LOOKBACK` windows of its own."""
REGULAR = 3
"""The interactions in a window that make an actor count as a regular when skill is measured."""
COLUMNS = ("silenceRisk", "silenceImpact", "silenceReason")

_USUAL_WINDOWS = 6
_LONG_IDLE = 0.25
"""The share of a window without an interaction from which a reason mentions it."""
_SHORT_SPELL = 0.25
"""The share of a window within which a reason treats the interactions as one spell."""
_UNITS = {"day": DAY, "hour": 3600 * SECOND, "minute": 60 * SECOND, "second": SECOND}

RowsBetween = Callable[[int, int], Interactions]
"""Returns the interactions after the first instant, and up to the second."""


@dataclass(frozen=True, eq=False)
class SilenceForecast:
    """The examples that a model learnt from, and what it says of the actors who are active now."""

    examples: Examples
    actors: pd.DataFrame
    """The `COLUMNS` of each actor that is live and was active in the last window, by id."""


class SilenceForecaster:
    """Trains a new model for each forecast, on nothing later than that forecast's clock.

    Args:
        rows_between: Reads the stream. It is asked for a window's length at a time.
    """

    def __init__(self, rows_between: RowsBetween) -> None:
        self._rows_between = rows_between
        # Both are keyed by a window's last instant, and spare the next window's forecast the work.
        self._summaries: dict[int, pd.DataFrame] = {}
        self._features: dict[int, pd.DataFrame] = {}
        self.shortfall = ""
        """Why the last forecast could not be made, or "" if it was."""

    def forecast(self, snapshot: Snapshot) -> SilenceForecast | None:
        """Forecast as of the snapshot's clock, or return None if the history is too short."""
        window = span_micros(snapshot.settings.window)
        self.look_back(snapshot.clock, window, windows=snapshot.index + 1)
        examples = self.examples()
        self.shortfall = "" if examples.suffice else _shortfall(examples)
        if self.shortfall:
            return None
        features = self.features[self.features.index.isin(snapshot.graph.actors)]
        risk = train_silence_model(examples).risk(features)
        usual = self._usual_interactions(features.index)
        rows = features.assign(usual=usual).to_dict("records")
        columns = {
            "silenceRisk": risk,
            "silenceImpact": np.round(risk * usual, 4),
            "silenceReason": [_reason(row, window) for row in rows],
        }
        return SilenceForecast(examples, pd.DataFrame(columns, features.index))

    def look_back(self, clock: int, window: int, windows: int) -> None:
        """Read and describe the windows before `clock`, of which the stream has so many."""
        ends = [clock - back * window for back in range(min(windows, TRAINING_WINDOWS + LOOKBACK))]
        self._summaries = {end: self._summary(end, window) for end in ends}
        summaries = list(self._summaries.values())
        self._features = {
            end: self._features[end] if end in self._features else describe(summaries[back:])
            for back, end in enumerate(ends[: TRAINING_WINDOWS + 1])
        }

    @property
    def features(self) -> pd.DataFrame:
        """The features of those who were active in the latest window that was looked at."""
        return next(iter(self._features.values()))

    def examples(self) -> Examples:
        """Return those active in each earlier window, and whether each was silent in the next."""
        tables = list(reversed(self._features.values()))
        features = pd.concat([self.features[:0], *tables[:-1]])
        silent: list[bool] = []
        window: list[int] = []
        for number, table in enumerate(tables[:-1]):
            silent += (~table.index.isin(tables[number + 1].index)).tolist()
            window += [number] * len(table)
        return Examples(features, np.array(silent, bool), np.array(window, np.int64))

    def _summary(self, end: int, window: int) -> pd.DataFrame:
        if end in self._summaries:
            return self._summaries[end]
        return summarise(self._rows_between(end - window, end), end, window)

    def _usual_interactions(self, actors: pd.Index) -> np.ndarray:
        """A median, so that one busy spell does not turn a visitor into a regular."""
        recent = list(self._summaries.values())[:_USUAL_WINDOWS]
        counts = [summary["interactions"].reindex(actors, fill_value=0) for summary in recent]
        return np.median(counts, axis=0)


def train_silence_model(examples: Examples) -> RiskModel:
    """Learn who goes silent.

    Only half of the calibration's correction is applied, because much of it is the luck of the
    latest windows, and does not recur.
    """
    return RiskModel(examples, trees_and_regression, trust=0.5)


def _shortfall(examples: Examples) -> str:
    return (
        f"There is too little history for silenceRisk. It takes {FEWEST_WINDOWS + 1} windows in "
        f"which {FEWEST_OF_A_KIND} actors went silent and {FEWEST_OF_A_KIND} went on; here "
        f"{examples.left.sum():,} went silent and {(~examples.left).sum():,} went on, after "
        f"{len(np.unique(examples.window))} of them. Wait for more, or use a shorter window."
    )


def _reason(row: dict[Any, float], window: int) -> str:
    """State an actor's activity against its usual, and then each warning sign that it shows."""
    count, usual = int(row["interactions"]), row["usual"]
    noun = "interaction" if count == 1 else "interactions"
    activity = f"It had {count:,} {noun} in the last window"
    if usual >= 1:
        activity += f", against a usual {usual:,.0f}"
    sentences = [activity]
    if count >= REGULAR and 0 < row["spread"] < _SHORT_SPELL:
        sentences.append(f"They all came within {_spell_span(row['spread'] * window)}")
    if row["idle"] >= _LONG_IDLE:
        sentences.append(f"It has been silent for {_spell_span(row['idle'] * window)}")
    known = int(row["age"]) + 1
    if known == 1:
        sentences.append("It is new, or back after a long absence")
    elif row["windowsSeen"] < 0.75 * known:
        sentences.append(f"It was active in {row['windowsSeen']:.0f} of the last {known} windows")
    if row["shareSent"] == 0 and row["usualShareSent"] > 0:
        sentences.append("It has stopped starting interactions")
    if len(sentences) == 1 and count >= 0.75 * usual:
        sentences.append("No single sign stands out")
    return ". ".join(sentences) + "."


def _spell_span(micros: float) -> str:
    """Round a length of time to the largest unit of which it has at least two."""
    for unit, size in _UNITS.items():
        if micros >= 1.99 * size:  # The features are of single precision.
            return f"{micros / size:,.0f} {unit}s"
    return f"{micros / SECOND:.2g} seconds"
