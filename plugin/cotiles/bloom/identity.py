"""Ids and dates that depend on nothing but names, so that one graph always gives one file."""

from typing import Any
from uuid import NAMESPACE_OID, uuid5

CREATED = 1_735_689_600_000
"""2025-01-01, in milliseconds."""
DATES = {"createdAt": CREATED, "lastEditedAt": CREATED}


def stable_id(name: str) -> str:
    return str(uuid5(NAMESPACE_OID, f"cotiles {name}"))


def numbered(kind: str, items: list[dict[str, Any]], first: int = 0) -> list[dict[str, Any]]:
    """Bloom names a rule or a search phrase after the millisecond in which it was made."""
    return [{"id": f"{kind}:{CREATED + n}", **item} for n, item in enumerate(items, first)]
