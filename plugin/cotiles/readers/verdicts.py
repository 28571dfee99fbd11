"""Reads a table of verdicts: the columns `id` and `verdict`, and perhaps a note and a time."""

import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from cotiles.display.tables import csv_cell
from cotiles.errors import InputError
from cotiles.readers.formats import frames
from cotiles.readers.headers import plain_name
from cotiles.readers.row import read_actor, read_time
from cotiles.readers.side_tables import readable_chunks, trimmed_cells
from cotiles.readers.sources import open_plain_file
from cotiles.readers.table import Table, shown
from cotiles.readers.values.cells import cell_text, is_missing
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import DAY
from cotiles.stream.verdicts import CONFIRMED, DISMISSED, ActorVerdict, require_verdict

_HEADERS = {
    "id": ("id", "actor", "actorid"),
    "verdict": ("verdict",),
    "note": ("verdictnote", "note", "notes"),
    "at": ("verdictat", "at"),
}
"""The titles under which each column is found, the best first."""

Row = tuple[str, Any, Any, Any, Any]
"""A row's place, and then its id, verdict, note and time as they were written."""


def read_verdict_table(source: Any) -> dict[ActorId, ActorVerdict]:
    """Read verdicts from a file in any format of tables, a DataFrame, or a dict by id.

    A row with a blank verdict is passed over, so a list of all actors can be filled in.

    Raises:
        InputError: A column is missing, a cell cannot be read, or two rows contradict each other.
    """
    verdicts: dict[ActorId, ActorVerdict] = {}
    for place, actor, value, note, at in _rows(source):
        if _is_blank(value):
            continue
        try:
            actor = read_actor(actor)
            verdict = _verdict(value, note, at)
            verdicts[actor] = _later(actor, verdicts.get(actor, verdict), verdict)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return verdicts


def _rows(source: Any) -> Iterator[Row]:
    if source is None:
        return iter(())
    if isinstance(source, str | os.PathLike):
        # The readers take a row for the header if it holds two titles that they were told of.
        titles = InputSettings(target="id", text="verdict")
        return _rows_of_table(open_plain_file(source, titles))
    if hasattr(source, "columns") and hasattr(source, "index"):
        return _rows_of_table(frames.open_frame(source))
    if isinstance(source, Mapping) or hasattr(source, "items"):
        return (("verdicts", actor, value, None, None) for actor, value in source.items())
    raise InputError(
        f"Verdicts cannot be read from this {type(source).__name__}. "
        "Give a path, a DataFrame or a dict."
    )


def _rows_of_table(table: Table) -> Iterator[Row]:
    positions = _positions(table)
    for chunk in readable_chunks(table):
        columns: list[list] = []
        for name in _HEADERS:
            if name not in positions:
                columns.append([None] * len(chunk))
            elif table.is_file:
                columns.append(_cells_of_file(chunk.column(positions[name]), name))
            else:
                columns.append(chunk.column(positions[name]).to_pylist())
        yield from zip(map(table.place, chunk.lines.tolist()), *columns, strict=True)


def _positions(table: Table) -> dict[str, int]:
    titles = [plain_name(title) for title in table.header or ()]
    positions = {}
    for name, spellings in _HEADERS.items():
        if found := [titles.index(title) for title in spellings if title in titles]:
            positions[name] = found[0]
    if not {"id", "verdict"} <= positions.keys():
        has = f"the columns {shown(', '.join(table.header))}" if table.header else "no such header"
        raise InputError(f"{table.name} has {has}. Verdicts need the header id,verdict.")
    return positions


def _cells_of_file(column: Any, name: str) -> list[str]:
    cells = trimmed_cells(column, may_hold_ids=name == "id")
    # Our own CSV files put a quote before text that a spreadsheet would take for a formula.
    return [cell[1:] if cell[:1] == "'" and csv_cell(cell[1:]) == cell else cell for cell in cells]


def _verdict(value: Any, note: Any, at: Any) -> ActorVerdict:
    instant = None if _is_blank(at) else read_time(at)
    if instant is not None and re.fullmatch(r"\d{4}-\d\d-\d\d", str(at)):
        instant += DAY - 1
    return ActorVerdict(require_verdict(value), cell_text(note) or None, instant)


def _later(actor: ActorId, first: ActorVerdict, second: ActorVerdict) -> ActorVerdict:
    """Choose between two verdicts on one actor."""
    if first.at is not None and second.at is not None and first.at != second.at:
        return first if first.at > second.at else second
    if first.value != second.value:
        raise InputError(
            f"{shown(str(actor))!r} is both {CONFIRMED} and {DISMISSED}. Delete one of its rows."
        )
    return second


def _is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else is_missing(cell)
