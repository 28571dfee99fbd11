"""Dividing sources by the values of one column, into parts that other processes can read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from cotiles.readers.formats.files import open_path
from cotiles.readers.formats.partitions import partition_of
from cotiles.readers.guessing.sample import Sample
from cotiles.readers.rejects import Rejects
from cotiles.readers.sources import Excerpt, is_data, open_files, open_source
from cotiles.readers.table import Chunk, Table, shown
from cotiles.readers.values.cells import as_text
from cotiles.settings.input import InputSettings


def split(paths: Sequence[Path], column: str, settings: InputSettings) -> dict[str, list[Excerpt]]:
    """Return what to `read` for each value of the column, in the order of the values.

    A folder that is partitioned by the column is only listed. Anything else is read here, once.
    """
    parts = defaultdict(list)
    rejects = Rejects(settings)
    for path in paths:
        excerpts = _partitions(path, column) or _rows(path, column, settings, rejects)
        for value, excerpt in excerpts.items():
            parts[value].append(excerpt)
    rejects.announce()
    return dict(sorted(parts.items()))


def _partitions(path: Path, column: str) -> dict[str, Excerpt]:
    folder = path.expanduser().absolute()
    members = list(filter(is_data, open_path(folder))) if folder.is_dir() else []
    if not all(column in partition_of(file) for file in members):
        return {}
    places, sizes = defaultdict(list), defaultdict[str, int](int)
    for file in members:
        value = partition_of(file)[column]
        others = [
            name
            for name in file.folders
            if column not in partition_of(replace(file, folders=(name,)))
        ]
        places[value].append((Path(file.name), tuple(others)))
        sizes[value] += Path(file.name).stat().st_size
    return {
        value: Excerpt(_name(path, column, value), partial(_open_places, some), sizes[value])
        for value, some in places.items()
    }


def _open_places(
    places: list[tuple[Path, tuple[str, ...]]], name: str, settings: InputSettings
) -> list[Table]:
    members = [replace(file, folders=above) for path, above in places for file in open_path(path)]
    return open_files(name, members, settings)


def _rows(path: Path, column: str, settings: InputSettings, rejects: Rejects) -> dict[str, Excerpt]:
    tables, sizes = defaultdict(list), defaultdict[str, int](int)
    for table in open_source(path, settings)[1]:
        position = Sample(table).locate(column, "--by")
        chunks = defaultdict(list)
        for chunk in table.large_chunks(64 << 20):
            rejects.add(table, chunk.unreadable)  # Nobody can tell which part these belong to.
            for value, some in _by_value(chunk, position):
                chunks[value].append(some)
                sizes[value] += some.cells.nbytes
        for value, kept in chunks.items():
            tables[value].append(replace(table, chunks=partial(iter, kept)))
    return {
        value: Excerpt(_name(path, column, value), partial(_as_given, some), sizes[value])
        for value, some in tables.items()
    }


def _by_value(chunk: Chunk, position: int) -> Iterator[tuple[str, Chunk]]:
    if not len(chunk):
        return
    coded = as_text(chunk.column(position)).dictionary_encode()
    codes = coded.indices.to_numpy()
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    cells = chunk.cells.combine_chunks()
    for value, rows in zip(coded.dictionary.to_pylist(), groups, strict=True):
        yield value, Chunk(cells.take(rows), chunk.lines[rows])


def _as_given(tables: list[Table], name: str, settings: InputSettings) -> list[Table]:
    return tables


def _name(path: Path, column: str, value: str) -> str:
    return f"{path} where {shown(column)} is '{shown(value)}'"
