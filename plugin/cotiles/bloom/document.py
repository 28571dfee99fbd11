"""Assembles the perspective for one model's names."""

from collections.abc import Collection
from typing import Any

from cotiles.bloom import phrases, styles
from cotiles.bloom.identity import DATES, stable_id
from cotiles.store.display_names import has_actor_names
from cotiles.store.schema import NAME_FROM_FILE, Schema
from cotiles.store.store import Store


def perspective(store: Store) -> dict[str, Any]:
    """For this graph, whose ids may be numbers."""
    numbered = [
        label
        for label, schema in store.schema.by_label().items()
        if any(type(row["id"]) is int for row in store.under(schema).read("queries/one_id"))
    ]
    return perspective_for(store.schema, numbered, _name_key(store))


def perspective_for(
    schema: Schema, with_integer_ids: Collection[str] = (), name_key: str | None = None
) -> dict[str, Any]:
    """Make the perspective of a model.

    Args:
        schema: The model's names.
        with_integer_ids: The labels whose actors have numbers for ids.
        name_key: The property that holds the actors' names, if they have any.
    """
    labels = schema.mapping.actor_labels
    id_types = {label: "bigint" if label in with_integer_ids else "string" for label in labels}
    integer_ids = set(id_types.values()) == {"bigint"} and not schema.mapping.qualify_ids
    categories = styles.categories(schema, id_types, name_key)
    name = f"cotiles {schema.prefix}".strip()
    return {
        "name": name,
        "id": stable_id(name),
        "version": "2.11.0",
        **DATES,
        "categories": categories,
        "labels": {category["name"]: _property_keys(category) for category in categories},
        "relationshipTypes": styles.relationship_types(schema),
        "palette": {"colors": list(styles.PALETTE), "currentIndex": 0},
        "templates": phrases.search_phrases(schema, integer_ids=integer_ids),
        "sceneActions": phrases.scene_actions(schema),
        "hiddenRelationshipTypes": [schema.own("SCORED")],
        "hiddenCategories": [],
        # Windows and the model's own nodes have no category, and so stay out of scenes.
        "hideUncategorisedData": True,
        "isAuto": False,
        "parentPerspectiveId": None,
        "metadata": {"pathSegments": _path_segments(schema), "indexes": _indexes(schema)},
    }


def _name_key(store: Store) -> str | None:
    """A caption is one property, so the names from a file come before the application's."""
    if store.value("store/names/count"):
        return store.schema.own(NAME_FROM_FILE)
    return store.schema.mapping.display_property if has_actor_names(store) else None


def _property_keys(category: dict[str, Any]) -> list[dict[str, Any]]:
    kinds = {each["name"]: each["dataType"] for each in category["properties"]}
    return styles.property_keys(category["name"], kinds)


def _path_segments(schema: Schema) -> list[dict[str, str]]:
    own, actors, community = schema.own, schema.mapping.actor_labels, schema.own("Community")
    segments = [
        *((a, name, b) for name in schema.interaction_types for a in actors for b in actors),
        *((actor, own("MEMBER_OF"), community) for actor in actors),
        *((community, own(name), community) for name in ("MERGED_INTO", "SPLIT_FROM")),
    ]
    return [{"source": a, "relationshipType": name, "target": b} for a, name, b in segments]


def _indexes(schema: Schema) -> list[dict[str, Any]]:
    searchable = {label: [key] for label, key in schema.mapping.id_properties.items()}
    searchable[schema.own("Community")] = ["id", "name"]
    return [
        {
            "label": label,
            "type": "native",
            "propertyKeys": [{"key": key, "metadataProp": False} for key in keys],
        }
        for label, keys in searchable.items()
    ]
