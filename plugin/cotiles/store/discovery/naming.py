"""Guesses which property holds what people call the actors."""

from cotiles.readers.headers import plain_name
from cotiles.settings.mapping import MappingSettings
from cotiles.store.discovery.sample import GraphSample

_USUAL_KEYS = ("displayname", "fullname", "name", "realname", "screenname", "username", "title")
"""The best first."""


def name_key_of(sample: GraphSample, mapping: MappingSettings) -> str | None:
    """Return the best of the usual properties that most sampled actors have as text, if any."""
    actors = [row for label in mapping.actor_labels for row in sample.properties(label)]
    keys = {key for row in actors for key in row} - set(mapping.id_property)
    usual = [key for key in sorted(keys) if plain_name(key) in _USUAL_KEYS]
    for key in sorted(usual, key=lambda key: _USUAL_KEYS.index(plain_name(key))):
        if 2 * sum(isinstance(row.get(key), str) for row in actors) >= len(actors):
            return key
    return None
