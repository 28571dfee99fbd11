"""Recomputes a model from the interactions in the graph."""

from cotiles.compute.flag import ignoring_scheduler
from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings


@ignoring_scheduler
def rebuild(
    model: ModelSettings,
    processing: ProcessingSettings,
    connection: ConnectionSettings,
    mapping: MappingSettings,
) -> None:
    """Recompute everything from the graph's interactions, under any new settings given."""
    from cotiles.pipeline.rebuilding import rebuild
    from cotiles.store.store import open_store

    with open_store(connection, MappingSettings()) as store, progress("Rebuilding") as report:
        outcome = rebuild(store, model, processing, mapping, report)
    say(
        f"Rebuilt from {outcome.interactions:,} interactions: {outcome.windows_closed:,} closed "
        f"windows, and {outcome.live_interactions:,} interactions live."
    )
