"""Both forecasts as further columns of each window's actors, for `analyze` and `detect`."""

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.snapshot import Snapshot
from cotiles.forecast.forecaster import Forecaster
from cotiles.forecast.reasons import main_reasons
from cotiles.forecast.silence import SilenceForecaster
from cotiles.stream.interactions import Interactions


class ForecastColumns:
    """Follows the windows of one stream, and forecasts each from what had happened by then."""

    def __init__(self, stream: Interactions) -> None:
        self._dropout = Forecaster()
        self._silence = SilenceForecaster(stream.between)

    def of(self, snapshot: Snapshot) -> dict[str, NDArray | list]:
        """Take in the next snapshot. An actor with no forecast gets NaN and None."""
        self._dropout.see(snapshot)
        actors = snapshot.graph.actors
        columns = {
            "dropoutRisk": np.full(len(actors), np.nan),
            "dropoutReason": np.full(len(actors), None),
            "silenceRisk": np.full(len(actors), np.nan),
            "silenceImpact": np.full(len(actors), np.nan),
            "silenceReason": np.full(len(actors), None),
        }
        if dropout := self._dropout.forecast():
            is_member = np.diff(snapshot.members.indptr) > 0
            columns["dropoutRisk"][is_member] = dropout.risk
            columns["dropoutReason"][is_member] = main_reasons(dropout.model, dropout.members)
        if silence := self._silence.forecast(snapshot):
            positions = [snapshot.graph.position[actor] for actor in silence.actors.index]
            for name in silence.actors.columns:
                columns[name][positions] = silence.actors[name]
        return {**columns}

    def shortfalls(self) -> list[str]:
        """Return a message for each forecast that the last window had too little history for."""
        return [text for text in (self._silence.shortfall, self._dropout.shortfall()) if text]
