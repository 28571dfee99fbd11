"""Prints what a query returned, whatever Cypher values it holds."""

import math
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

import pandas as pd

from cotiles.display.terminal import Format, print_table
from cotiles.queries.naming import with_names_in_place
from cotiles.store.answer import Answer
from cotiles.store.values import Node, Path, Relationship, literal


def print_answer(answer: Answer, form: Format, brief: Sequence[str] | None = None) -> None:
    """`brief` names the columns that a table has room for. The other formats have them all."""
    columns = answer.columns
    if form == Format.TABLE:
        columns = with_names_in_place(brief or columns, columns)
    cell = {Format.TABLE: _for_people, Format.CSV: _for_csv, Format.JSON: _for_json}[form]
    rows = [[cell(row[column]) for column in columns] for row in answer.rows]
    print_table(pd.DataFrame(rows, columns=columns, dtype=object), form)


def _for_people(value: Any) -> Any:
    if isinstance(value, datetime) and value.utcoffset() == timedelta(0):
        return value.isoformat().replace("+00:00", "Z")
    if isinstance(value, bytes | dict) or _is_nested(value):
        return literal(value)
    if isinstance(value, float) and abs(value) >= 1e16:
        return literal(value)
    return _for_json(value)


def _for_csv(value: Any) -> Any:
    if isinstance(value, Node | Relationship | Path):
        return literal(value)
    return [_for_csv(item) for item in value] if isinstance(value, list) else _for_json(value)


def _for_json(value: Any) -> Any:
    """JSON has no bytes, NaN or infinity, and null would say that there is no value."""
    match value:
        case bytes():
            return value.hex()
        case float() if not math.isfinite(value):
            return literal(value)
        case list():
            return [_for_json(item) for item in value]
        case dict():
            return {key: _for_json(item) for key, item in value.items()}
    return value


def _is_nested(value: Any) -> bool:
    """A list that commas alone would not show."""
    return isinstance(value, list) and any(
        item is None or isinstance(item, list | dict | bytes) for item in value
    )
