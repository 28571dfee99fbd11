"""Says why a mapping finds no interaction, before a model is installed under it."""

import logging

from cotiles.errors import InputError
from cotiles.store.names import DERIVED_TYPE
from cotiles.store.patterns.checks import why_no_interaction
from cotiles.store.patterns.statements import patterns_of
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.store import Store

log = logging.getLogger(__name__)


def refuse_barren_mapping(store: Store) -> None:
    """Refuse a mapping that gives nothing, and warn of each pattern that gives nothing.

    Raises:
        InputError: No relationship and no pattern gives an interaction.
    """
    patterns = patterns_of(store.schema)
    reasons = list(filter(None, (why_no_interaction(store, one) for one in patterns)))
    if len(reasons) == len(patterns) and (reason := _why_no_relationship(store)):
        raise InputError(" ".join(reasons) or reason)
    for reason in reasons:
        log.warning("%s", reason)


def _why_no_relationship(store: Store) -> str | None:
    in_use = set(StreamReader(store).in_use) - {store.schema.own(DERIVED_TYPE)}
    mapping = store.schema.mapping
    types = " or ".join(mapping.relationship_types)
    if not in_use:
        return (
            f"This graph has relationships, but none of type {types}. "
            "Let `cotiles init` find its interactions, or give a file to load. If init has found "
            "none, describe them in the [[patterns]] table at the end of cotiles.toml."
        )
    if store.value("store/schema/any_between_actors"):
        return None
    for example in store.read("store/schema/one_interaction"):
        source, target, keys = (", ".join(sorted(names)) or "(none)" for names in example.values())
        return (
            f"No relationship of type {types} joins two actors that have an id. One leads from a "
            f"node labelled {source} to one labelled {target}, and the first has the properties "
            f"{keys}. Set actor_labels and id_property, or let `cotiles init` find them."
        )
    return None
