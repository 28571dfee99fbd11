"""Takes out of a graph what cotiles wrote: a feature's results, a model's, or everything."""

from dataclasses import replace
from typing import NamedTuple
from uuid import uuid4

from cotiles.settings.mapping import MappingSettings
from cotiles.store.loads.written import loads_to_release, release_loads
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.names import (
    DERIVED,
    FEATURES,
    INACTIVE_PROPERTIES,
    MODEL,
    NODE_PROPERTIES,
    Names,
)
from cotiles.store.outbox import Outbox, amend_outbox
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.schema import NAME_FROM_FILE, Schema
from cotiles.store.store import Store, lacks_marks
from cotiles.store.upkeep import indexes
from cotiles.store.upkeep.migrations import claim_unmarked, needed_indexes, unrecorded_indexes


class Removable(NamedTuple):
    """How many things of one kind and name `uninstall` would remove."""

    kind: str
    name: str
    number: int


def erase(fence: Fence, names: Names) -> None:
    """Relationships go first, so that no transaction is as large as a node's degree."""
    store = fence.store
    for name in names.types:
        fence.repeat(store.render_for("store/erase/relationships", name))
    for name in names.labels:
        fence.repeat(store.render_for("store/erase/nodes", name), keys=NODE_PROPERTIES[name])
    if names.actor_properties:
        fence.repeat(store.render("store/erase/actor_properties"), **_actor_keys(store, names))
    if keys := list(names.community_properties):
        fence.repeat(store.render("store/erase/community_properties"), keys=keys)


def reset(lease: Lease) -> None:
    """Return a model to before its first interaction. The next run writes over its results."""
    state = read_state(lease.store)
    assert state is not None
    values = Progress(history=state.progress.history).stored() | {"generation": uuid4().hex}
    lease.write("store/model/save", values=values, kept=[], checkpoints=[])
    amend_outbox(lease, Outbox.start_over)
    for feature in state.features:
        erase(lease, FEATURES[feature])
    unclaimed = dict.fromkeys(
        ("features", "featureProperties", "forecastAt", "numbering", "erasing", "derivedAfter")
    )
    lease.write("store/model/set", values=unclaimed)


def uninstall(store: Store, *, keep_vocabulary: bool = False) -> bool:
    """Remove a model and all that it wrote, if it is there. Interactions and actors stay.

    Until the last step the model is only reset, so a run or an uninstall completes the work.
    """
    state = read_state(store)
    store = store.under(replace(store.schema, marked=True))
    if state is not None:
        with Lease(store, model_lease(store), "command", needs_no_service="Uninstalling") as lease:
            if lacks_marks(store.model_node()):
                claim_unmarked(lease)
            reset(lease)
            if state.settings is not None:  # Before its first run, those names were not ours.
                erase(lease, MODEL)
            if state.mapping.patterns:
                erase(lease, DERIVED)
            if not keep_vocabulary:
                release_loads(store)
                lease.repeat(store.render("store/names/erase"))
            lease.write("store/erase/model", keepVocabulary=keep_vocabulary)
    indexes.drop_all_but(store, _needed_by_other_models(store))
    return state is not None


def removable(store: Store) -> list[Removable]:
    """List what `uninstall` would remove now. Nothing is written."""
    state = read_state(store)
    found = []
    if state is not None:
        if state.settings is not None:
            for names in (MODEL, *(FEATURES[feature] for feature in state.features)):
                found += _removable_results(store, names)
        if state.mapping.patterns:
            found += _removable_results(store, DERIVED)
        named = store.value("store/names/count")
        found.append(Removable("actor property", store.schema.own(NAME_FROM_FILE), named))
        for row in store.read("store/erase/count_records"):
            found.append(Removable("record", row["name"], row["count"]))
        found.append(Removable("record", "CotilesLoad", len(loads_to_release(store))))
    ours = [index for index in indexes.stored_indexes(store) if index.is_ours]
    if lacks_marks(store.model_node()):
        ours += unrecorded_indexes(store)
    needed = _needed_by_other_models(store)
    for index in ours:
        if index.target not in needed:
            found.append(Removable("constraint" if index.unique else "index", index.name, 1))
    return [each for each in found if each.number]


def _removable_results(store: Store, names: Names) -> list[Removable]:
    found = []
    for kind, tokens in (("node", names.labels), ("relationship", names.types)):
        for token in tokens:
            [row] = store.database.read(store.render_for(f"store/erase/count_{kind}s", token))
            found.append(Removable(kind, store.schema.own(token), row["count"]))
    if names.actor_properties:
        for row in store.read("store/erase/count_actor_properties", **_actor_keys(store, names)):
            found.append(Removable("actor property", row["name"], row["count"]))
    return found


def _actor_keys(store: Store, names: Names) -> dict[str, list[str]]:
    """Which of these properties we write on an active actor, and which on an inactive one."""
    own = store.schema.own
    return {
        "keys": [own(key) for key in names.actor_properties],
        "inactiveKeys": [own(key) for key in names.actor_properties if key in INACTIVE_PROPERTIES],
    }


def _needed_by_other_models(store: Store) -> set[indexes.Target]:
    needed: set[indexes.Target] = set()
    for model in store.read("store/model/read_all"):
        if model["prefix"] != store.schema.prefix:
            schema = Schema(MappingSettings.model_validate_json(model["mapping"]), model["prefix"])
            needed.update(definition.target for definition in needed_indexes(schema))
    return needed
