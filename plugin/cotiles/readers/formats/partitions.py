"""Folders partitioned as Hive and Spark do, which keep a column in names such as `topic=chess/`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import unquote

import pyarrow as pa

from cotiles.readers.formats.files import File
from cotiles.readers.headers import NAMES, is_calendar_time, is_number, known_name
from cotiles.readers.table import Chunk, Table
from cotiles.readers.values.cells import as_text
from cotiles.readers.values.dates import read_clock
from cotiles.settings.input import InputSettings

_MISSING = "__HIVE_DEFAULT_PARTITION__"
_TIME_WORD = re.compile(r"(?i)time|date|epoch|_at$|_ts$")
_TIME_NAMES = {name for rank in NAMES["time"] for name in rank}


def partition_of(file: File) -> dict[str, str]:
    """Give the columns and values that the folders of a file spell."""
    pairs = (folder.partition("=") for folder in file.folders)
    return {
        unquote(name): "" if value == _MISSING else unquote(value)
        for name, equals, value in pairs
        if equals
    }


def with_partitions(opened: list[tuple[Table, File]], settings: InputSettings) -> list[Table]:
    """Add to the table of each file the columns that its folders spell."""
    # An empty part has no values to show which column is which.
    filled = [
        (table, file)
        for table, file in opened
        if not partition_of(file) or any(len(chunk) or chunk.unreadable for chunk in table.chunks())
    ]
    return [_widened(table, file, settings) for table, file in filled or opened]


def _widened(table: Table, file: File, settings: InputSettings) -> Table:
    values = partition_of(file)
    if not values or not table.header:
        return table
    if {"year", "month"} <= values.keys():
        date = f"{values['year']}-{values['month']:0>2}-{values.get('day', '1'):0>2}"
        values.setdefault("date", f"{date} {values['hour']:0>2}:00" if "hour" in values else date)
    # The day of a folder must not be taken for the time of rows that have their own.
    hides_times = _has_times(table)
    added = {
        name: value
        for name, value in values.items()
        if name not in table.header
        and (name == settings.time or not (hides_times and _is_time(name, value)))
    }

    def chunks() -> Iterator[Chunk]:
        for chunk in table.chunks():
            cells = chunk.cells
            for name, value in added.items():
                cells = cells.append_column(name, pa.repeat(value, len(chunk)))
            yield replace(chunk, cells=cells)

    facts = table.facts | {"partitioned by": ", ".join(partition_of(file))}
    return replace(table, header=[*table.header, *added], chunks=chunks, facts=facts)


def _is_time(name: str, value: str) -> bool:
    """A long id looks like a Unix time, and a time of day still needs the folder's date."""
    if is_number(value):
        return known_name(name) in _TIME_NAMES or bool(_TIME_WORD.search(name))
    return is_calendar_time(value) or (known_name(name) in _TIME_NAMES and not read_clock(value))


def _has_times(table: Table) -> bool:
    first = next(filter(len, table.chunks()), None)
    columns = first.cells.slice(0, 1).columns if first else []
    cells = [as_text(column.combine_chunks())[0].as_py() for column in columns]
    return any(map(_is_time, table.header or (), cells))
