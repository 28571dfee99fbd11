"""Searches, orders and shapes rows as the Cypher does."""

from collections.abc import Iterable
from typing import Any

from cotiles.store.past.recollection import Row
from cotiles.store.past.store import PastStore
from cotiles.stream.interactions import ActorId


def exported(rows: Iterable[Row], keys: list[str]) -> list[Row]:
    """Return the rows as the queries of the export give them."""
    return [{"id": row["id"], "values": [row.get(key) for key in keys]} for row in rows]


def page_of(rows: list[Row], offset: int, limit: int) -> list[Row]:
    """Return the one row of a search: how many it found, and the ids of a page."""
    return [{"total": len(rows), "ids": [row["id"] for row in rows[offset : offset + limit]]}]


def with_label_names(past: PastStore, labels: list[str]) -> list[str]:
    """Return the labels, and the names of those that have one."""
    names = past.then.snapshot.names.labels
    return [*labels, *(names[label] for label in labels if label in names)]


def mentions(text: str, *values: object) -> bool:
    """Tell whether any of the values contains a text, which is in lower case."""
    return any(text in str(value).lower() for value in values)


def as_text(id: ActorId) -> bytes:
    """The key by which Cypher orders `toString(id)`."""
    return str(id).encode("utf-8", "surrogatepass")


def as_value(value: Any) -> tuple[bool, Any]:
    """The key by which Cypher orders mixed values: text comes before numbers."""
    return not isinstance(value, str), value
