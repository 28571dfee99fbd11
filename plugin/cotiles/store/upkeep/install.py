"""Readies a graph for a model, after every check that could refuse it."""

import logging

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.store.names import MODEL
from cotiles.store.patterns.checks import refuse_bad_patterns
from cotiles.store.reading.state import StoredState, read_state
from cotiles.store.store import Store, agree, override
from cotiles.store.upkeep.barren import refuse_barren_mapping
from cotiles.store.upkeep.foreign import refuse_foreign_names, refuse_unusable_patterns
from cotiles.store.upkeep.migrations import migrate

_SHARED_ID = (
    "Nodes of different labels share the id %r, which makes them one actor. To tell them apart, "
    "set qualify_ids = true, and use `cotiles rebuild` if the model is installed."
)

log = logging.getLogger(__name__)


def check(store: Store, given: ModelSettings) -> ModelSettings:
    """The settings to run with, if the graph allows them. Nothing is written."""
    state = read_state(store)
    settings = given if state is None else agreed_settings(store, state, given)
    if state is None or state.settings is None:
        refuse_foreign_names(store, MODEL)
    if state is None:
        refuse_unusable_patterns(store)
    return settings


def agreed_settings(store: Store, state: StoredState, given: ModelSettings) -> ModelSettings:
    agree(state.mapping, MappingSettings.model_validate(dict(store.schema.mapping)))
    if state.settings is None:
        return given
    if state.clock is None:  # No result depends on them yet.
        return override(state.settings, given)
    return agree(state.settings, given)


def install(store: Store, given: ModelSettings) -> None:
    check(store, given)
    if "settings" not in (store.model_node() or {}) and (shared := shared_id(store)) is not None:
        raise InputError(_SHARED_ID % (shared,))
    migrate(store)


def warn_of_shared_ids(store: Store) -> None:
    """For those that came after the first run, which must not stop a service."""
    if (shared := shared_id(store)) is not None:
        log.warning(_SHARED_ID, shared)


def shared_id(store: Store) -> object:
    """An id that actors of different labels have, or None."""
    mapping = store.schema.mapping
    if len(mapping.actor_labels) == 1 or mapping.qualify_ids:
        return None
    rows = store.read("store/actors/shared_id", labels=mapping.actor_labels)
    return rows[0]["id"] if rows else None


def refuse_other_graph(store: Store, *, always: bool = False) -> None:
    """Do not install a mapping that finds nothing in a graph that has other relationships."""
    if not always and store.model_node() is not None:
        return
    refuse_bad_patterns(store)
    if store.value("store/schema/any_relationship"):
        refuse_barren_mapping(store)
