"""Writes tables so that users' text stays text in a terminal and in a spreadsheet."""

import csv
import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TextIO, TypeAlias, Union

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = Union["pd.DataFrame", Sequence[Mapping[str, Any]]]

# Control characters, those that reorder or break a line, and halves of surrogate pairs.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def printable(text: str) -> str:
    """One line in which whatever would steer a terminal is spelled out, as JSON spells it."""
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def plain(value: Any) -> Any:
    """The value in JSON's types: times become ISO 8601 text, and what is missing None."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return str(value)


def csv_cell(value: Any) -> Any:
    """A value for a CSV file: lists joined by `;`, and a `'` before text that would be a formula.

    A negative number such as the id `-1` is no formula, and stays as it is.
    """
    value = plain(value)
    if isinstance(value, list):
        value = ";".join(item if isinstance(item, str) else _as_json(item) for item in value)
    elif isinstance(value, dict):
        value = _as_json(value)
    if isinstance(value, str) and _FORMULA.match(value) and not _NEGATIVE_NUMBER.fullmatch(value):
        return "'" + value
    return value


def columns_and_rows(table: Table) -> tuple[list[str], Iterable[Sequence[Any]]]:
    """A DataFrame's index counts as a column if it has a name."""
    if isinstance(table, Sequence):
        keys = list(dict.fromkeys(key for row in table for key in row))
        return keys, ([row.get(key) for key in keys] for row in table)
    frame = table.reset_index() if any(table.index.names) else table
    columns = [column.tolist() for _, column in frame.items()]
    return [str(name) for name in frame.columns], zip(*columns, strict=True)


def write_csv(table: Table, stream: TextIO, *, header: bool = True) -> None:
    """Write to a stream that was opened with `newline=""`."""
    columns, rows = columns_and_rows(table)
    writer = csv.writer(_UnixLines(stream))
    if header and columns:
        writer.writerow(map(csv_cell, columns))
    writer.writerows(map(csv_cell, row) for row in rows)


def write_json(table: Table, stream: TextIO) -> None:
    """Write a list of objects, one on each line."""
    columns, rows = columns_and_rows(table)
    records = (_as_json(dict(zip(columns, map(plain, row), strict=True))) for row in rows)
    lines = ",\n".join(f"  {printable(record)}" for record in records)
    stream.write(f"[\n{lines}\n]\n" if lines else "[]\n")


def _as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


class _UnixLines:
    """Ends rows with LF. `lineterminator` would also stop `csv` quoting a cell with a CR in it."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, row: str) -> int:
        return self._stream.write(row.removesuffix("\r\n") + "\n")
