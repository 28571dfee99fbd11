"""Lists of objects in a cell, such as the hashtags and mentions of a tweet."""

import ast
import json
import re
import warnings
from collections.abc import Sequence
from typing import Any

from cotiles.readers.headers import plain_name

OBJECT_LIST = re.compile(r"""\s*\[\s*(\{\s*["']|"\{\\")""")
"""The start of such a list. The JSON reader writes each object as a string inside the list."""


def read_objects(cell: str) -> list[dict[str, str]] | None:
    """Read a list of objects, written as JSON or as Python prints it.

    Returns:
        The single values of each object and of the objects inside it, by the plain names of their
        keys. None if the cell is not such a list.
    """
    members = _parse(cell.strip())
    if not isinstance(members, list):
        return None
    objects = [_parse(member) if isinstance(member, str) else member for member in members]
    if not all(isinstance(member, dict) for member in objects):
        return None
    return [_single_values(member) for member in objects]


def values_of(cell: str, keys: Sequence[str]) -> list[str] | None:
    """Give each object's value under the first of `keys` that it has, or None if one has none."""
    if (objects := read_objects(cell)) is None:
        return None
    values = []
    for member in objects:
        key = next((key for key in keys if key in member), None)
        if key is None:
            return None
        values.append(member[key])
    return values


def _parse(text: str) -> Any:
    for parse in (json.loads, ast.literal_eval):
        try:
            with warnings.catch_warnings(action="ignore"):
                return parse(text)
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            continue
    return None


def _single_values(member: dict) -> dict[str, str]:
    """An outer value wins over an inner one of the same name."""
    layers = [*(value for value in member.values() if isinstance(value, dict)), member]
    return {
        plain_name(str(key)): str(value).encode(errors="replace").decode()
        for layer in layers
        for key, value in layer.items()
        if isinstance(value, str | int) and value != ""
    }
