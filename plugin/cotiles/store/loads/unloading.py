"""Takes loads back, or gives up what they wrote when cotiles leaves a graph."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.loads.records import LoadRecord, read_loads
from cotiles.store.names import FEATURES, MODEL
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.writing.fence import Fence
from cotiles.store.writing.lease import Lease, holder_of
from cotiles.store.writing.writer import BATCH_ROWS, writing
from cotiles.stream.time import to_datetime

LEASE, BULK_ROLE = "load", "bulk load"
"""Loads and unloads take turns under this lease. Processing waits for a holder in this role."""
LIST_COLUMNS = [
    *("load", "loadedAt", "sources", "labels"),
    *("interactions", "first", "last", "finished"),
]
_FOUND_AT_ONCE = 200_000


class Unloading(NamedTuple):
    """What taking some loads back deletes."""

    loads: list[LoadRecord]
    interactions: int
    actors: int
    annotated: int
    """How many of the interactions have a property that someone added after they were loaded."""
    relying: list[LoadRecord]
    """Later loads that found some of their rows in the graph, perhaps among those that go."""


def list_loads(store: Store) -> list[dict[str, Any]]:
    """A row for each load, the oldest first, with how many of its interactions are in the graph."""
    loads = read_loads(store)
    interactions, _ = _count_interactions(store, loads)
    return [
        {
            "load": load.number,
            "loadedAt": load.started_at.replace(microsecond=0),
            "sources": load.sources,
            "labels": load.labels,
            "interactions": interactions[load.number],
            "first": to_datetime(load.first),
            "last": to_datetime(load.last),
            "finished": load.finished,
        }
        for load in loads
    ]


def plan_unloading(store: Store, numbers: Iterable[int]) -> Unloading:
    """What `unload` would delete. Nothing is written."""
    going, staying = _split(store, numbers)
    interactions, annotated = _count_interactions(store, going)
    actors = {
        element
        for mapped in _under_each_mapping(store, going)
        for element in _unused_actors(mapped, going, staying)
    }
    relying = [later for later in staying if any(_may_rely(later, load) for load in going)]
    return Unloading(going, interactions.total(), len(actors), annotated, relying)


def unload(store: Store, numbers: Iterable[int]) -> Unloading:
    """Delete the interactions that these loads wrote, and the actors that this leaves unused.

    The records go last, so an interrupted call is completed by repeating it.
    """
    numbers = list(numbers)
    _split(store, numbers)  # A wrong number is refused without waiting for another load.
    with Lease(store, LEASE, BULK_ROLE) as lease:
        plan = plan_unloading(store, numbers)
        going, staying = _split(store, numbers)
        _change_interactions(lease, going, "store/loads/delete_interactions")
        actors = sum(
            _delete_unused_actors(lease, mapped, going, staying)
            for mapped in _under_each_mapping(store, going)
        )
        lease.write("store/loads/delete_record", numbers=numbers)
        lease.write("store/loads/delete_vocabulary")
    return plan._replace(actors=actors)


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


def is_loading(store: Store) -> bool:
    """Whether a load or an unload of more than one transaction is under way."""
    holder = holder_of(store, LEASE)
    return holder is not None and holder["role"] == BULK_ROLE


def _split(store: Store, numbers: Iterable[int]) -> tuple[list[LoadRecord], list[LoadRecord]]:
    """The loads with these numbers, and the others."""
    loads, chosen = read_loads(store), set(numbers)
    if unknown := chosen - set(_numbers(loads)):
        raise InputError(
            f"{store.database.place} has no load {', '.join(sorted(map(repr, unknown)))}. "
            "`cotiles unload` with no number lists the loads."
        )
    going = [load for load in loads if load.number in chosen]
    return going, [load for load in loads if load.number not in chosen]


def _numbers(loads: Sequence[LoadRecord]) -> list[int]:
    return [load.number for load in loads]


def _may_rely(later: LoadRecord, load: LoadRecord) -> bool:
    return later.number > load.number and later.shared and later.meets(load)


def _under_each_mapping(store: Store, loads: Sequence[LoadRecord]) -> list[Store]:
    """Loads are shared by all models, so each is reached under the mapping that it was made in."""
    return [store.under(Schema(one)) for one in dict.fromkeys(load.mapping for load in loads)]


def _under_each_type(store: Store, loads: Sequence[LoadRecord]) -> Iterator[Store]:
    schemas: dict[str, Schema] = {}
    for mapped in _under_each_mapping(store, loads):
        schemas |= mapped.schema.by_type()
    return map(store.under, schemas.values())


def _count_interactions(store: Store, loads: Sequence[LoadRecord]) -> tuple[Counter[int], int]:
    """How many each load has, and how many of them all have a property of the application's."""
    interactions, annotated, numbers = Counter[int](), 0, _numbers(loads)
    for typed in _under_each_type(store, loads):
        for row in typed.read("store/loads/count_interactions"):
            if row["number"] in numbers:
                interactions[row["number"]] += row["interactions"]
                annotated += row["annotated"]
    return interactions, annotated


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
        for names in (MODEL, *features):
            keys += [model["prefix"] + key for key in names.actor_properties]
    return keys


def _in_batches(elements: list[str]) -> Iterator[list[str]]:
    for first in range(0, len(elements), BATCH_ROWS):
        yield elements[first : first + BATCH_ROWS]
