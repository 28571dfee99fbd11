"""Finds what loads wrote by its marks: to count it, to delete it, or to remove the marks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from cotiles.settings.mapping import MappingSettings
from cotiles.store.loads.records import LoadRecord, read_loads
from cotiles.store.loads.turns import LEASE
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.lease import Lease
from cotiles.store.locking.writer import BATCH_ROWS, writing
from cotiles.store.names import FEATURES, MODEL
from cotiles.store.schema import NAME_FROM_FILE, Schema
from cotiles.store.store import Store

_FOUND_AT_ONCE = 200_000


def count_interactions(store: Store, loads: Sequence[LoadRecord]) -> tuple[Counter[int], int]:
    """How many each load has, and how many of them all have a property of the application's."""
    interactions, annotated, numbers = Counter[int](), 0, _numbers(loads)
    for typed in _under_each_type(store, loads):
        for row in typed.read("store/loads/count_interactions"):
            if row["number"] in numbers:
                interactions[row["number"]] += row["interactions"]
                annotated += row["annotated"]
    return interactions, annotated


def count_unused_actors(
    store: Store, going: Sequence[LoadRecord], staying: Sequence[LoadRecord]
) -> int:
    """How many actors `delete` would delete."""
    stores = _under_each_mapping(store, going)
    return len({actor for mapped in stores for actor in _unused_actors(mapped, going, staying)})


def delete(lease: Fence, going: Sequence[LoadRecord], staying: Sequence[LoadRecord]) -> int:
    """Delete the interactions, the unused actors and then the records. Returns how many actors."""
    _change_interactions(lease, going, "store/loads/delete_interactions")
    actors = sum(
        _delete_unused_actors(lease, mapped, going, staying)
        for mapped in _under_each_mapping(lease.store, going)
    )
    lease.write("store/loads/delete_record", numbers=_numbers(going))
    lease.write("store/loads/delete_vocabulary")
    return actors


def loads_to_release(store: Store) -> list[LoadRecord]:
    """The loads whose interactions no model reads, other than the store's own."""
    read_by_others = {
        name
        for model in store.read("store/model/read_all")
        if model["prefix"] != store.schema.prefix
        for name in MappingSettings.model_validate_json(model["mapping"]).relationship_types
    }
    return [
        load
        for load in read_loads(store)
        if read_by_others.isdisjoint(load.mapping.relationship_types)
    ]


def release_loads(store: Store) -> None:
    """Before a model is uninstalled, remove the marks and records that no other model needs.

    The interactions and the actors stay, and are the application's from then on.
    """
    with Lease(store, LEASE, LEASE) as lease:
        going = loads_to_release(store)
        staying = [load.number for load in read_loads(store) if load not in going]
        _change_interactions(lease, going, "store/loads/release_interactions")
        # An actor keeps the mark of a load that was taken back, so the model's own label is
        # searched even where no record names it.
        for mapped in [store, *_under_each_mapping(store, going)]:
            find, change = "store/loads/find_actors", "store/loads/release_actors"
            _change_all(lease, mapped, find, change, staying=staying)
        lease.write("store/loads/delete_record", numbers=_numbers(going))
        lease.write("store/loads/delete_counter")


def _numbers(loads: Sequence[LoadRecord]) -> list[int]:
    return [load.number for load in loads]


def _under_each_mapping(store: Store, loads: Sequence[LoadRecord]) -> list[Store]:
    """Loads are shared by all models, so each is reached under the mapping that it was made in."""
    return [store.under(Schema(one)) for one in dict.fromkeys(load.mapping for load in loads)]


def _under_each_type(store: Store, loads: Sequence[LoadRecord]) -> Iterator[Store]:
    schemas: dict[str, Schema] = {}
    for mapped in _under_each_mapping(store, loads):
        schemas |= mapped.schema.by_type()
    return map(store.under, schemas.values())


def _change_interactions(fence: Fence, loads: Sequence[LoadRecord], change: str) -> None:
    for typed in _under_each_type(fence.store, loads):
        _change_all(fence, typed, "store/loads/find_interactions", change, numbers=_numbers(loads))


def _change_all(fence: Fence, store: Store, find: str, change: str, **parameters: Any) -> None:
    """Finding takes a scan, so one scan feeds many small transactions."""
    statement = store.render(change)
    while found := store.read(find, limit=_FOUND_AT_ONCE, **parameters):
        with writing(fence) as writer:
            for rows in _in_batches([row["element"] for row in found]):
                writer.send_statement(statement, rows=rows, **parameters)


def _unused_actors(
    store: Store, going: Sequence[LoadRecord], staying: Sequence[LoadRecord]
) -> list[str]:
    rows = store.read(
        "store/loads/find_unused_actors",
        numbers=_numbers(going),
        staying=_numbers(staying),
        ownKeys=_own_keys(store),
    )
    return [row["element"] for row in rows]


def _delete_unused_actors(
    fence: Fence, store: Store, going: Sequence[LoadRecord], staying: Sequence[LoadRecord]
) -> int:
    statement, own_keys = store.render("store/loads/delete_actors"), _own_keys(store)
    batches = _in_batches(_unused_actors(store, going, staying))
    return sum(fence.run(statement, rows=rows, ownKeys=own_keys)["done"] for rows in batches)


def _own_keys(store: Store) -> list[str]:
    """The properties that a load or any model of this graph has written on actors."""
    keys = ["cotilesLoad", *store.schema.mapping.id_property]
    for model in store.read("store/model/read_all"):
        node = store.under(Schema(store.schema.mapping, model["prefix"])).model_node() or {}
        features = [FEATURES[name] for name in node.get("features", ())]
        keys.append(model["prefix"] + NAME_FROM_FILE)
        for names in (MODEL, *features):
            keys += [model["prefix"] + key for key in names.actor_properties]
    return keys


def _in_batches(elements: list[str]) -> Iterator[list[str]]:
    for first in range(0, len(elements), BATCH_ROWS):
        yield elements[first : first + BATCH_ROWS]
