"""Makes both forecasts from files or a graph, and writes them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import pandas as pd

from cotiles.analyses.naming import named_table, names_in
from cotiles.analyses.source import Source
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import CotilesError, InputError
from cotiles.forecast.forecaster import MEMORY, Forecast, Forecaster
from cotiles.forecast.reasons import main_reasons
from cotiles.forecast.silence import COLUMNS, SilenceForecast, SilenceForecaster
from cotiles.scores.recency import last_seen
from cotiles.store.names import FEATURES
from cotiles.store.writeback.features import FORECASTS, FeatureWriter

RISKS = ("silenceRisk", "dropoutRisk")


class TooLittleHistoryError(CotilesError):
    """Nothing was forecast, and nothing written."""


@dataclass(frozen=True, eq=False)
class Risks:
    """Both forecasts as of one snapshot. One that lacks the history is None."""

    snapshot: Snapshot
    dropout: Forecast | None
    silence: SilenceForecast | None
    shortfalls: dict[str, str]
    """For each of the `RISKS` that could not be forecast, a message that says why."""

    def ranked_by(self, risk: str) -> pd.DataFrame:
        """Return the actors that have this risk, as `Graph.forecast` describes them."""
        table = self._actors.dropna(subset=risk)
        if risk == "dropoutRisk":
            keys = ["dropoutRisk"]
            columns = ["dropoutRisk", "dropoutReason", *COLUMNS, "lastSeenAt"]
        else:
            keys = ["silenceImpact", "silenceRisk"]
            columns = ["silenceRisk", "silenceImpact", "lastSeenAt", "silenceReason"]
        table = table.sort_values(keys, ascending=False, kind="stable")[columns]
        table = table.rename(columns={"dropoutReason": "reason"}).reset_index(names="id")
        return named_table(self.snapshot.names, table)

    def write(self, writer: FeatureWriter) -> None:
        """Replace the graph's forecasts with these."""
        for feature in FORECASTS:
            names = list(FEATURES[feature].actor_properties)
            table = self._actors[names].dropna()
            writer.replace_feature(feature, cast(dict, table.to_dict("index")))

    @cached_property
    def _actors(self) -> pd.DataFrame:
        """A row for each live actor, by id, with `lastSeenAt` and all that the forecasts write."""
        graph = self.snapshot.graph
        times = pd.DatetimeIndex(last_seen(graph).astype("datetime64[us]"), tz="UTC")
        table = pd.DataFrame({"lastSeenAt": times}, pd.Index(graph.actors, dtype=object))
        if found := self.dropout:
            members = found.members.index
            table["dropoutRisk"] = pd.Series(found.risk, members)
            table["dropoutReason"] = pd.Series(main_reasons(found.model, found.members), members)
        if self.silence:
            table = table.assign(**self.silence.actors.reindex(table.index).to_dict("series"))
        return table.reindex(columns=["dropoutRisk", "dropoutReason", *COLUMNS, "lastSeenAt"])


def require_risk(name: str) -> None:
    """Raise an `InputError` unless this is one of the `RISKS`."""
    if name not in RISKS:
        raise InputError(f"There is no risk {name!r} to rank by. Choose from {', '.join(RISKS)}.")


def forecast_source(
    source: Source, *, write: bool = False, needs: str | None = None, at: int | None = None
) -> Risks:
    """Make each forecast that there is enough history for.

    Args:
        source: The files or the graph.
        write: Whether to put the results into the graph.
        needs: One of the `RISKS`, if the other alone will not do.
        at: The instant to forecast from, by default the latest.

    Raises:
        TooLittleHistoryError: Neither could be made, or not the one needed. Nothing was written.
    """
    writer = source.writer("forecast", at) if write else None
    dropout, silence = Forecaster(), SilenceForecaster(source.rows_between)
    snapshot = None
    for snapshot in source.recent_snapshots(MEMORY, at):
        dropout.see(snapshot)
    if snapshot is None:
        raise TooLittleHistoryError(dropout.shortfall())
    of_dropout, of_silence = dropout.forecast(), silence.forecast(snapshot)
    messages = {"silenceRisk": silence.shortfall, "dropoutRisk": dropout.shortfall()}
    shortfalls = {risk: message for risk, message in messages.items() if message}
    if needs in shortfalls:
        raise TooLittleHistoryError(shortfalls[needs])
    if len(shortfalls) == len(RISKS):
        raise TooLittleHistoryError(" ".join(shortfalls.values()))
    snapshot = replace(snapshot, names=names_in(source))
    risks = Risks(snapshot, of_dropout, of_silence, shortfalls)
    if writer:
        risks.write(writer)
    return risks
