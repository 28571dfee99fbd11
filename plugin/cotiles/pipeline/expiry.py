"""Deletes expired interactions, under `on_expiry = "delete"`."""

from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.store.locking.fence import Fence
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, ranges
from cotiles.stream.time import span_micros

_RANGE_OVERSHOOT = 2  # A range may take in the microsecond after its span.


def needed_after(store: Store) -> int:
    """The instant up to which no model of these interactions needs any, even for a replay."""
    types = set(store.schema.mapping.relationship_types)
    models = [
        model
        for model in store.read("store/model/read_all")
        if model["settings"]
        and types & set(MappingSettings.model_validate_json(model["mapping"]).relationship_types)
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
    statements = [one.render("store/interactions/delete") for one in reader.in_use.values()]
    spans = ranges(EARLIEST, until, store.schema.mapping.time_type)
    typed = [span for span in spans if span["kind"] != "text"]
    for statement in statements:
        deleted += fence.repeat(statement, ranges=typed, texts=[])
    for spans, texts in reader.texts(until):
        deleted += sum(fence.repeat(one, ranges=spans, texts=texts) for one in statements)
    return deleted
