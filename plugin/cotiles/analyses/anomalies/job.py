"""The job that judges the objects that came since its last run."""

from collections.abc import Callable

from cotiles.analyses.anomalies.judging import Watch
from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.settings.sources import load
from cotiles.store.store import Store


def start(store: Store) -> Callable[[], object]:
    """Return the function that does one run. It keeps what it learnt until the settings change."""
    watch = Watch(load(AnomalySettings))

    def run() -> None:
        nonlocal watch
        settings = load(AnomalySettings)
        if settings != watch.settings:
            watch = Watch(settings)
        watch.catch_up(store)

    return run
