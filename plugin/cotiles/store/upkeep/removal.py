"""Takes out of a graph what cotiles wrote: a feature's results, a model's, or everything."""

from uuid import uuid4

from cotiles.settings.mapping import MappingSettings
from cotiles.store.names import FEATURES, MODEL, NODE_PROPERTIES, Names
from cotiles.store.reading.state import Progress, read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.upkeep.migrations import definitions
from cotiles.store.writing.fence import Fence
from cotiles.store.writing.lease import Lease, model_lease


def erase(fence: Fence, names: Names) -> None:
    """Relationships go first, so that no transaction is as large as a node's degree."""
    store, own = fence.store, fence.store.schema.own
    for name in names.types:
        fence.repeat(store.render_for("store/erase/relationships", name))
    for name in names.labels:
        fence.repeat(store.render_for("store/erase/nodes", name), keys=NODE_PROPERTIES[name])
    if keys := list(map(own, names.actor_properties)):
        fence.repeat(store.render("store/erase/actor_properties"), keys=keys)
    if keys := list(names.community_properties):
        fence.repeat(store.render("store/erase/community_properties"), keys=keys)


def reset(lease: Lease) -> None:
    """Return a model to before its first interaction. The next run writes over its results."""
    state = read_state(lease.store)
    assert state is not None
    values = Progress(history=state.progress.history).stored() | {"generation": uuid4().hex}
    lease.write("store/model/save", values=values, kept=[], checkpoints=[])
    for feature in state.features:
        erase(lease, FEATURES[feature])
    unclaimed = dict.fromkeys(("features", "featureProperties", "forecastAt"))
    lease.write("store/model/set", values=unclaimed)


def uninstall(store: Store, *, keep_vocabulary: bool = False) -> bool:
    """Remove a model and all that it wrote, if it is there. Interactions and actors stay.

    Until the last step the model is only reset, so a run or an uninstall completes the work.
    """
    state = read_state(store)
    if state is not None:
        with Lease(store, model_lease(store), "command", needs_no_service="Uninstalling") as lease:
            reset(lease)
            if state.settings is not None:  # Before its first run, those names were not ours.
                erase(lease, MODEL)
            lease.write("store/erase/model", keepVocabulary=keep_vocabulary)
    _drop_unused_definitions(store)
    return state is not None


def _drop_unused_definitions(store: Store) -> None:
    unused = definitions(store.schema)
    for model in store.read("store/model/read_all"):
        mapping = MappingSettings.model_validate_json(model["mapping"])
        unused -= definitions(Schema(mapping, model["prefix"]))
    existing = store.read("store/schema/index_names")
    for kind, name in sorted(unused):
        if {"name": name} in existing:
            store.database.write(f"DROP {kind} {name} IF EXISTS")
