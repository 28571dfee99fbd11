"""The jobs of the forecast and the four methods. Scan and anomalies do only what is new."""

import logging
from contextlib import suppress
from functools import lru_cache

from cotiles.analyses.active import refresh_groups
from cotiles.analyses.anomalies import Watch
from cotiles.analyses.circles import refresh_circles
from cotiles.analyses.forecast import TooLittleHistoryError
from cotiles.analyses.scan import scan_source
from cotiles.analyses.source import GraphSource, NoLiveEdgeError
from cotiles.api.graph import Graph
from cotiles.methods.dscan.scanner import Scanner
from cotiles.settings.anomalies import AnomalySettings
from cotiles.settings.scan import ScanSettings
from cotiles.settings.sources import load

_scanner = lru_cache(maxsize=1)(Scanner)
_watch = lru_cache(maxsize=1)(Watch)


def forecast(graph: Graph) -> None:
    try:
        graph.forecast()
    except TooLittleHistoryError as shortfall:  # A young graph is no failure.
        logging.getLogger(__name__).warning("%s", shortfall)


def circles(graph: Graph) -> None:
    refresh_circles(GraphSource(graph._store))


def active(graph: Graph) -> None:
    refresh_groups(GraphSource(graph._store))


def scan(graph: Graph) -> None:
    # A quiet stream is no failure, and an inactive actor has already lost its result.
    with suppress(NoLiveEdgeError):
        scan_source(GraphSource(graph._store), _scanner(load(ScanSettings)), write=True)


def anomalies(graph: Graph) -> None:
    _watch(load(AnomalySettings)).catch_up(graph._store)
