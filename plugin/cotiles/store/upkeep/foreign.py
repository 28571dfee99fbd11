"""Refuses to write over what a graph holds under one of our names."""

from cotiles.errors import InputError
from cotiles.store.names import DERIVED, FEATURES, MODEL, Names
from cotiles.store.patterns.checks import refuse_bad_patterns
from cotiles.store.schema import quote
from cotiles.store.store import Store


def refuse_foreign_names(store: Store, names: Names) -> None:
    """Raise an `InputError` if the application already uses one of these names.

    Labels and types count only until the model is installed. They do no harm, since our results
    have the mark, but a prefix spares the application's own queries from meeting them.
    """
    own = store.schema.own
    known = store.read("store/schema/names_in_use")[0]
    taken = [
        f"nodes labelled {own(label)}"
        for label in names.labels
        if own(label) in known["labels"] and _count(store, "count_nodes", label)
    ]
    taken += [
        f"{own(name)} relationships"
        for name in names.types
        if own(name) in known["types"] and _count(store, "count_relationships", name)
    ]
    if taken and store.model_node() is not None:
        taken = []
    if keys := [key for key in map(own, names.actor_properties) if key in known["keys"]]:
        found = store.read("store/schema/actor_keys", keys=keys)
        taken += [f"actors with a property {quote(row['key'])}" for row in found]
    if taken and not _are_ours(store, names):
        raise InputError(
            f"This graph has {' and '.join(taken)} that cotiles did not write, and it will not "
            "write over them. Give its own names a prefix, such as --prefix cotiles_ "
            'or prefix = "cotiles_" in cotiles.toml.'
        )


def refuse_unusable_patterns(store: Store) -> None:
    """Before a model is installed, refuse a bad pattern, or a graph that has the derived type."""
    if store.schema.mapping.patterns:
        refuse_foreign_names(store, DERIVED)
        refuse_bad_patterns(store)


def _are_ours(store: Store, names: Names) -> bool:
    """Another process may have claimed and written them while we looked."""
    model = store.model_node() or {}
    if names is MODEL:
        return "settings" in model
    return names in map(FEATURES.get, model.get("features", ()))


def _count(store: Store, query: str, name: str) -> int:
    [row] = store.database.read(store.render_for(f"store/schema/{query}", name))
    return sum(row.values())
