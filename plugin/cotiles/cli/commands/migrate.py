"""Installs or upgrades the graph's indexes and format."""

from cotiles.display.terminal import say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings


def migrate(connection: ConnectionSettings, mapping: MappingSettings) -> None:
    """Upgrade an older graph, as the commands that write do, and create any missing index."""
    from cotiles.store.store import FORMAT, open_store
    from cotiles.store.upkeep import indexes, migrations

    with open_store(connection, mapping) as store:
        for name in migrations.migrate(store):
            say(f"Applied {name}.")
        indexes.provide(store, migrations.needed_indexes(store.schema))
    say(f"The graph is up to date, in format {FORMAT}.")
