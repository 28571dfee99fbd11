"""Opens the graph that a question is about."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from cotiles.errors import InputError
from cotiles.queries.past import as_of
from cotiles.readers.instants import instant
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from cotiles.store.demo import has_data
from cotiles.store.store import Store, open_store

log = logging.getLogger(__name__)


def only_the_demo_exists(connection: ConnectionSettings) -> bool:
    """The user has run the demo, has no graph of their own yet, and names none."""
    if connection.uri or connection.prefix or connection.demo:
        return False
    local = load(LocalSettings)
    return has_data(local.of_demo()) and not has_data(local)


@contextmanager
def open_results(connection: ConnectionSettings, at: str | None = None) -> Iterator[Store]:
    """For reading: the user's graph or, until there is one, the demo's, as it is or was `at`."""
    moment = instant(at)
    if only_the_demo_exists(connection):
        log.warning("You have no graph of your own yet, so this is the demo's synthetic one.")
        connection = connection.model_copy(update={"demo": True})
    with open_store(connection) as store:
        yield as_of(store, moment)


def require_results(store: Store) -> None:
    if (store.model_node() or {}).get("clock") is None:
        raise InputError(
            "This graph has no results yet. Make them with `cotiles run FILE`. "
            "Or see a sample's: run `cotiles demo`, then add --demo here."
        )
