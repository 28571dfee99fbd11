"""Forecasts each member's risk of dropping out, and writes it."""

from typing import NamedTuple

import pandas as pd

from cotiles.analyses.source import Source
from cotiles.errors import CotilesError
from cotiles.forecast.forecaster import MEMORY, Forecast, Forecaster
from cotiles.forecast.reasons import main_reasons


class TooLittleHistoryError(CotilesError):
    """Nothing was forecast, and nothing written."""


class Risks(NamedTuple):
    forecast: Forecast
    table: pd.DataFrame


def forecast_source(source: Source, *, write: bool = False) -> Risks:
    writer = source.writer("forecast") if write else None
    forecaster = Forecaster()
    for snapshot in source.recent_snapshots(MEMORY):
        forecaster.see(snapshot)
    found = forecaster.forecast()
    if found is None:
        raise TooLittleHistoryError(forecaster.shortfall())
    actors, risks = found.members.index.tolist(), found.risk.tolist()
    if writer:
        writer.actors({actor: {"dropoutRisk": r} for actor, r in zip(actors, risks, strict=True)})
    table = pd.DataFrame(
        {"id": actors, "dropoutRisk": risks, "reason": main_reasons(found.model, found.members)}
    )
    return Risks(
        found, table.sort_values("dropoutRisk", ascending=False, kind="stable", ignore_index=True)
    )
