"""Deletes expired interactions, under `on_expiry = "delete"`."""

from typing import Any

from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.store.locking.fence import Fence
from cotiles.store.patterns.derived import derived_after
from cotiles.store.patterns.statements import patterns_of
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, ranges
from cotiles.stream.time import span_micros

_RANGE_OVERSHOOT = 2  # A range may take in the microsecond after its span.


def needed_after(store: Store) -> int:
    """The instant up to which no model of these interactions needs any, even for a replay."""
    types = set(store.schema.interaction_types)
    models = [
        model
        for model in store.read("store/model/read_all")
        if model["settings"] and types & set(_schema_of(model).interaction_types)
    ]
    if not models or not all(model["window"] for model in models):
        return EARLIEST
    return min(
        model["clock"] - span_micros(ModelSettings.model_validate_json(model["settings"]).ttl)
        for model in models
    )


def delete_expired(fence: Fence) -> int:
    """In transactions of bounded size, each of which also keeps the model's count right."""
    store = fence.store
    until = needed_after(store) - _RANGE_OVERSHOOT
    if until <= EARLIEST:
        return 0
    reader, deleted = StreamReader(store), 0
    if store.schema.mapping.patterns and until > derived_after(store):
        # This comes first, so that a crash cannot make the patterns derive them again.
        fence.write("store/model/set", values={"derivedAfter": until})
    spared = _event_types(store)
    statements = [
        one.render("store/interactions/delete")
        for name, one in reader.in_use.items()
        if name not in spared
    ]
    spans = ranges(EARLIEST, until, store.schema.mapping.time_type)
    typed = [span for span in spans if span["kind"] != "text"]
    for statement in statements:
        deleted += fence.repeat(statement, ranges=typed, texts=[])
    for spans, texts in reader.texts(until):
        deleted += sum(fence.repeat(one, ranges=spans, texts=texts) for one in statements)
    return deleted


def _event_types(store: Store) -> set[str]:
    """The types of relationship that are some pattern's events, even if they are mapped as well."""
    return {
        pattern.events.token
        for model in store.read("store/model/read_all")
        for pattern in patterns_of(_schema_of(model))
        if pattern.events.is_relationship
    }


def _schema_of(model: dict[str, Any]) -> Schema:
    return Schema(MappingSettings.model_validate_json(model["mapping"]), model["prefix"])
