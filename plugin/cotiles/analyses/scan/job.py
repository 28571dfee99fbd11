"""The job that updates the clusters by the edges that came and went since its last run."""

from collections.abc import Callable
from contextlib import suppress

from cotiles.analyses.scan.clusters import scan_source
from cotiles.analyses.scan.settings import ScanSettings
from cotiles.analyses.source import GraphSource, NoLiveEdgeError
from cotiles.methods.dscan.scanner import Scanner
from cotiles.settings.sources import load
from cotiles.store.store import Store


def start(store: Store) -> Callable[[], object]:
    """Return the function that does one run. It keeps its scanner until the settings change."""
    scanner = Scanner(load(ScanSettings))

    def run() -> None:
        nonlocal scanner
        settings = load(ScanSettings)
        if settings != scanner.settings:
            scanner = Scanner(settings)
        # A quiet stream is no failure, and an inactive actor has already lost its result.
        with suppress(NoLiveEdgeError):
            scan_source(GraphSource(store), scanner, write=True)

    return run
