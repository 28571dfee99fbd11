"""Reading one row of delimited text, whose quoted cells may run over several lines."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

import pyarrow as pa
import pyarrow.compute as pc

from cotiles.readers.headers import is_calendar_time, is_number

Row = list[str]
ComingLines = Callable[[], Iterator[str]]
"""Gives the lines from the start of a row on, each with its line feed, whenever it is called."""

_BACKSLASH_ESCAPE = re.compile(r'\\([\\"])')
_IN_QUOTE_MARKS = re.compile(r'"(.*)"', re.DOTALL)


def valid_row(lines: ComingLines, delimiter: str, width: int | None = None) -> Row | None:
    """The cells of the row that starts at the first line, or None if its quotes are broken.

    Standard CSV comes first. A backslash escapes a quote, as it does in Neo4j's tools, only where
    the standard reading fails or has more cells than `width`.
    """
    row = strict_row(lines(), delimiter)
    if row is not None and (width is None or len(row) <= width):
        return row
    escaped = strict_row(map(_with_doubled_quotes, lines()), delimiter)
    if escaped is not None and (row is None or len(escaped) == width):
        return escaped
    return row


def forgiven_row(line: str, delimiter: str) -> Row | None:
    """The cells of one line that has text after a closing quote, or None if a quote stays open."""
    row = _first_row([line + "\n"], delimiter, strict=False)
    return None if row[-1].endswith("\n") else row


def count_lines(row: Row) -> int:
    """How many lines of the file the row takes up."""
    return 1 + sum(cell.count("\n") for cell in row)


def has_odd_quotes(line: str) -> bool:
    """Whether the line opens or closes a quoted cell without doing both."""
    return line.count('"') % 2 == 1


def is_quoted_twice(rows: Sequence[Row]) -> bool:
    """Whether every text below the header has quote marks of its own, as Neo4j Browser writes."""
    cells = [cell for cell in chain.from_iterable(rows[1:]) if cell]
    bare = [cell for cell in cells if not _IN_QUOTE_MARKS.fullmatch(cell)]
    return len(bare) < len(cells) and all(map(_is_cypher_value, bare))


def without_quote_marks(cell: str) -> str:
    """The value of a cell in a file that is quoted twice, where a bare `null` is no value."""
    if not (match := _IN_QUOTE_MARKS.fullmatch(cell)):
        return "" if cell == "null" else cell
    try:
        return str(json.loads(cell)).encode(errors="backslashreplace").decode()
    except ValueError:
        return match[1]


def table_without_quote_marks(cells: pa.Table) -> pa.Table:
    """The same for a whole table, in which each distinct cell is looked at once."""
    columns = []
    for column in cells.columns:
        distinct = pc.unique(column)
        values = pa.array(map(without_quote_marks, distinct.to_pylist()), pa.string())
        columns.append(values.take(pc.index_in(column, distinct)))
    return pa.table(columns, cells.column_names)


def _is_cypher_value(cell: str) -> bool:
    if cell in ("null", "true", "false") or cell.startswith(("[", "{")):
        return True
    return is_number(cell) or is_calendar_time(cell)


def _with_doubled_quotes(line: str) -> str:
    return _BACKSLASH_ESCAPE.sub(lambda match: '""' if match[1] == '"' else "\\", line)


def strict_row(lines: Iterable[str], delimiter: str) -> Row | None:
    """The cells of the first row as standard CSV, or None if it is not."""
    try:
        return _first_row(lines, delimiter, strict=True)
    except csv.Error:
        return None


def _first_row(lines: Iterable[str], delimiter: str, strict: bool) -> Row:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n") + "\n" for line in lines)
    return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict), [])
