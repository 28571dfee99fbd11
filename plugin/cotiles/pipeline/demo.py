"""Puts the sample into the demo's graph, and takes it out. No setting of the user's applies."""

import shutil

from cotiles.errors import InputError
from cotiles.localdb import server
from cotiles.readers import Batches, read_batches
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.localdb import LocalSettings
from cotiles.settings.sources import load
from cotiles.store.demo import MAPPING, has_data
from cotiles.store.names import Names
from cotiles.store.store import Store, open_store
from cotiles.store.upkeep.foreign import refuse_foreign_names
from cotiles.store.upkeep.removal import uninstall
from cotiles.synthetic.sample import sample


def sample_batches() -> Batches:
    """Return the sample's interactions, ready to be loaded."""
    return read_batches(sample().interactions, InputSettings())


def check_room(store: Store, *, beside: bool) -> None:
    """Refuse to put the sample next to other data on the user's server, unless they say so."""
    if store.model_node() is not None:
        return
    if not beside and store.value("queries/any_node"):
        raise InputError(
            f"{store.database.place} holds data, so the demo leaves it alone. Unset NEO4J_URI to "
            "run the demo in a local Neo4j, or add --beside to put it there under its own names."
        )
    refuse_foreign_names(store, Names(MAPPING.actor_labels, MAPPING.relationship_types))


def remove(connection: ConnectionSettings) -> bool:
    """Remove the sample and its results, and tell whether there was anything to remove."""
    if connection.uri:
        with open_store(connection) as store:
            if store.model_node() is not None:
                ids = {actor for row in sample().interactions for actor in (row.source, row.target)}
                store.write("queries/delete_sample", ids=sorted(ids))
            return uninstall(store)
    local = load(LocalSettings).of_demo()
    if not has_data(local):
        return False
    server.stop(local)
    shutil.rmtree(server.home_of(local).path)
    return True
