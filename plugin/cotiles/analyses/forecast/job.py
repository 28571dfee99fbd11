"""The job that keeps `silenceRisk` and `dropoutRisk` up to date."""

import logging
from collections.abc import Callable
from functools import partial

from cotiles.analyses.forecast.risks import TooLittleHistoryError, forecast_source
from cotiles.analyses.source import GraphSource
from cotiles.store.store import Store

log = logging.getLogger(__name__)


def start(store: Store) -> Callable[[], object]:
    """Return the function that does one run."""
    return partial(_forecast, store)


def _forecast(store: Store) -> None:
    try:
        risks = forecast_source(GraphSource(store), write=True)
    except TooLittleHistoryError as shortfall:  # A young graph is no failure.
        log.warning("%s", shortfall)
        return
    for message in risks.shortfalls.values():
        log.warning("%s", message)
