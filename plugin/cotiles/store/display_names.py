"""The names of actors and labels, as a graph holds them.

An actor's name is its `cotilesName`, which came from a file, or else the user's own name property.
Queries write either as `actor.name`. A `CotilesNames` node holds the names of labels, and those
of actors that have no node yet. A name moves to its actor's node, so that it is deleted with it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from cotiles.engine.snapshot import Snapshot
from cotiles.settings.mapping import MappingSettings
from cotiles.store.locking.writer import BATCH_ROWS
from cotiles.store.store import Store
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import ActorId


def read_names(store: Store) -> DisplayNames:
    """Read every name that the graph has. This passes over all the actors."""
    record = _record(store)
    actors: dict[ActorId, str] = {}
    actors.update(zip(record["waitingIds"], record["waitingNames"], strict=True))
    actors.update(_by_id(store.value("store/names/of_all_actors")))
    return DisplayNames(actors, dict(zip(record["labels"], record["labelNames"], strict=True)))


def named(store: Store, snapshot: Snapshot) -> Snapshot:
    """Return the snapshot with the names that the graph has now."""
    return replace(snapshot, names=read_names(store))


def names_of(store: Store, actors: Iterable[ActorId]) -> dict[ActorId, str]:
    """Look up the names of those among these actors that have one."""
    return _by_id(store.value("store/names/of_actors", ids=list(dict.fromkeys(actors))))


def read_label_names(store: Store) -> dict[str, str]:
    """Read the name of each label that has one."""
    return dict(store.value("store/names/of_labels"))


def label_spellings(store: Store) -> DisplayNames:
    """Read the names of the labels alone, which needs no pass over the actors."""
    return DisplayNames(labels=read_label_names(store))


def has_actor_names(store: Store) -> bool:
    """Whether any actor has a name."""
    return bool(store.value("store/names/any_actor"))


def as_remembered(store: Store) -> Store:
    """Return the store under the graph's name property, which another process may have changed."""
    model = store.model_node()
    if model is None:
        return store
    remembered = MappingSettings.model_validate_json(model["mapping"])
    mapping = store.schema.mapping.model_copy(update={"name_property": remembered.name_property})
    return store.under(replace(store.schema, mapping=mapping))


def remember_name_property(store: Store) -> None:
    """Make the store's name property the one that an installed model remembers."""
    if as_remembered(store).schema.mapping.name_property != store.schema.mapping.name_property:
        store.write("store/model/set", values={"mapping": store.schema.mapping.model_dump_json()})


def actor_ids(store: Store) -> list[ActorId]:
    """Read the id of every actor."""
    return list(_names_from_files(store))


def remember_actor_names(store: Store, names: Mapping[str, str]) -> int:
    """Replace the names that came from a file, and return how many actors have one now.

    Args:
        store: The model's store.
        names: The names, by id as text.
    """
    stored = _names_from_files(store)
    wanted = {actor: names.get(str(actor)) for actor in stored}
    _write(store, {actor: name for actor, name in wanted.items() if name != stored[actor]})
    present = set(map(str, stored))
    _keep_waiting(store, {key: name for key, name in names.items() if key not in present})
    return sum(name is not None for name in wanted.values())


def remember_label_names(store: Store, names: Mapping[str, str]) -> None:
    """Replace the names of the labels."""
    values = {"labels": list(names), "labelNames": list(names.values())}
    store.write("store/names/save", values=values)


def name_newcomers(store: Store) -> None:
    """Give their names to the actors that have come since the file of names was read."""
    waiting = _waiting(store)
    if not waiting:
        return
    arrived = [actor for actor in actor_ids(store) if str(actor) in waiting]
    _write(store, {actor: waiting[str(actor)] for actor in arrived})
    drop_waiting(store, map(str, arrived))


def drop_waiting(store: Store, ids: Iterable[str]) -> bool:
    """Drop the names that were kept for these ids, and say whether there was any."""
    waiting = _waiting(store)
    dropped = waiting.keys() & set(ids)
    if dropped:
        _keep_waiting(store, {key: name for key, name in waiting.items() if key not in dropped})
    return bool(dropped)


def _record(store: Store) -> dict[str, Any]:
    empty = dict.fromkeys(("labels", "labelNames", "waitingIds", "waitingNames"), ())
    return empty | (store.value("store/names/read") or {})


def _waiting(store: Store) -> dict[str, str]:
    record = _record(store)
    return dict(zip(record["waitingIds"], record["waitingNames"], strict=True))


def _keep_waiting(store: Store, names: Mapping[str, str]) -> None:
    values = {"waitingIds": list(names), "waitingNames": list(names.values())}
    store.write("store/names/save", values=values)


def _names_from_files(store: Store) -> dict[ActorId, str | None]:
    pairs = store.value("store/names/from_files")
    return {actor: name for actor, name in pairs if type(actor) in (str, int)}


def _write(store: Store, names: Mapping[ActorId, str | None]) -> None:
    rows = list(names.items())
    for first in range(0, len(rows), BATCH_ROWS):
        store.write("store/names/write", rows=rows[first : first + BATCH_ROWS])


def _by_id(pairs: list[list]) -> dict[ActorId, str]:
    """Nodes that share an id are one actor, which takes the first of their names in text order."""
    usable = [(actor, name) for actor, name in pairs if type(actor) in (str, int) and name.strip()]
    return dict(sorted(usable, key=lambda pair: pair[1], reverse=True))
