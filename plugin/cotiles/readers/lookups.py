"""Lookup tables, which give the name of each actor or of each label."""

import logging
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Self

from cotiles.errors import InputError
from cotiles.readers.formats import frames
from cotiles.readers.formats.delimiters import KINDS
from cotiles.readers.headers import plain_name, words
from cotiles.readers.side_tables import readable_chunks, trimmed_cells
from cotiles.readers.sources import open_plain_file
from cotiles.readers.table import Table, empty_source, shown
from cotiles.settings.input import InputSettings

_KEY_WORDS = frozenset(("id", "key", "code", "uuid", "uid", "userid"))
_NAME_HEADERS = (
    *(("displayname",), ("fullname",), ("realname",), ("name",)),
    *(("firstname", "lastname"), ("givenname", "familyname"), ("firstname", "surname")),
)
"""The headers of a name, the best first. Two headers are the parts of one name."""
_LESSER_NAME_HEADERS = ("label", "title", "caption", "description")
_HEADER_WORDS = _KEY_WORDS | {"name", "actor", "user", "tag", "topic", *_LESSER_NAME_HEADERS}
_NO_NAME = frozenset(("", "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan", "\\N"))

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LookupTable:
    """A table of keys and names, before it is known which column is which.

    Attributes:
        source: What to call the table in a message.
        header: The titles of its columns, which are empty if it has none.
        columns: The cells of each column, as text.
        chosen: The columns that the user chose, the key's first. It is empty if none were.
        flag: The flag that chooses them.
    """

    source: str
    header: list[str]
    columns: list[list[str]]
    chosen: list[int]
    flag: str

    @classmethod
    def read(cls, source: Any, chosen: Sequence[str], flag: str) -> Self:
        """Read a file in any format of tables, a DataFrame, a Series or a dict.

        Raises:
            InputError: It cannot be read, has fewer than two columns, or lacks a chosen one.
        """
        table = _open(source, chosen)
        columns = _cells(table)
        header = table.header or [""] * len(columns)
        if len(columns) < 2:
            raise InputError(f"{table.name} has one column. It needs two: a key and its name.")
        if len(chosen) == 1:
            raise InputError(f"{flag}: give the column of the key and that of the name: id,name.")
        positions = [_position(table.name, header, column, flag) for column in chosen]
        return cls(table.name, header, columns, positions, flag)

    @property
    def key_header(self) -> str:
        """The title of the column that holds the keys, as far as it is clear without the data."""
        return self.header[self.chosen[0] if self.chosen else 0]

    def names(self, known: Collection[str], spell: Callable[[str], str]) -> dict[str, str]:
        """Return the name of each key that has one.

        Args:
            known: The keys that the data has, by which their column is recognised.
            spell: Turns a cell into a key as the data would have it.

        Raises:
            InputError: The table names none of `known`, or its column of names is unclear.
        """
        key = self.chosen[0] if self.chosen else self._key_column(known, spell)
        parts = [self.columns[at] for at in self.chosen[1:] or self._name_columns(key)]
        keys = list(map(spell, self.columns[key]))
        if known and not any(one in known for one in keys):
            raise InputError(
                f"{self.source} names nothing in the data: its keys are like {shown(keys[0])!r}, "
                f"and the data's like {shown(min(known))!r}. Check the file, or choose its "
                f"columns with {self.flag} KEY,NAME."
            )
        names: dict[str, str] = {}
        repeated = []
        for one, *cells in zip(keys, *parts, strict=True):
            name = " ".join(word for cell in cells if cell not in _NO_NAME for word in cell.split())
            if one and name and names.setdefault(one, name) != name:
                repeated.append(one)
        if not names:
            raise InputError(
                f"{self.source} has no name in its column of names. Choose another with "
                f"{self.flag} KEY,NAME."
            )
        if repeated:
            log.warning(
                "%s gives several names to one key, such as %r. The first of them is used.",
                self.source,
                shown(repeated[0]),
            )
        return names

    def _key_column(self, known: Collection[str], spell: Callable[[str], str]) -> int:
        """Choose the column that holds most of the known keys.

        Row numbers can match ids by chance, so a column that is headed as a key needs only half.
        """

        def rank(at: int) -> tuple[int, bool]:
            matches = sum(spell(cell) in known for cell in set(self.columns[at]))
            is_headed_as_key = not _KEY_WORDS.isdisjoint(words(self.header[at]))
            return matches * (2 if is_headed_as_key else 1), is_headed_as_key

        return max(range(len(self.columns)), key=rank)

    def _name_columns(self, key: int) -> list[int]:
        others = [at for at in range(len(self.columns)) if at != key]
        titled = {plain_name(self.header[at]): at for at in reversed(others)}
        ending_in_name = [(title,) for title in reversed(titled) if title.endswith("name")]
        lesser = [(title,) for title in _LESSER_NAME_HEADERS]
        for titles in (*_NAME_HEADERS, *ending_in_name, *lesser):
            if all(title in titled for title in titles):
                return [titled[title] for title in titles]
        if len(others) == 1 or not any(self.header):
            return others[:1]
        raise InputError(
            f"{self.source}: no column is headed as a name. It has {_listed(self.header)}. "
            f"Choose the columns with {self.flag} KEY,NAME."
        )


def _open(source: Any, chosen: Sequence[str]) -> Table:
    if isinstance(source, str | os.PathLike):
        return _open_file(source, chosen)
    if hasattr(source, "columns") and hasattr(source, "reset_index"):
        return frames.open_frame(source.reset_index() if source.index.name else source)
    if isinstance(source, Mapping) or hasattr(source, "items"):
        return frames.open_rows([{"id": key, "name": name} for key, name in source.items()])
    raise InputError(
        f"Names cannot be read from this {type(source).__name__}. "
        "Give a path, a DataFrame or a dict."
    )


def _open_file(path: str | os.PathLike, chosen: Sequence[str]) -> Table:
    """Open a file. Where all its cells are words, only the usual titles can tell a header."""
    delimiter = None
    table = open_plain_file(path, InputSettings())
    if KINDS[" "] in table.facts.values():
        # Names are full of spaces, so any other delimiter that makes columns is the likelier one.
        for mark in KINDS:
            table = open_plain_file(path, InputSettings(delimiter=mark))
            if any(chunk.cells.num_columns > 1 for chunk in islice(table.chunks(), 1)):
                delimiter = mark
                break
    if table.header:
        return table
    first_row = [column[0] for column in _cells(table) if column[0]]
    if len(first_row) < 2 or not any(_is_a_title(cell, chosen) for cell in first_row):
        return table
    # The readers take a row for the header if it holds two titles that they were told of.
    first, second = first_row[:2]
    return open_plain_file(path, InputSettings(delimiter=delimiter, text=first, target=second))


def _is_a_title(cell: str, chosen: Sequence[str]) -> bool:
    title = plain_name(cell)
    if title in map(plain_name, chosen):
        return not title.isdecimal()
    return title in _HEADER_WORDS or title.endswith("name") or cell.lower().endswith("_id")


def _cells(table: Table) -> list[list[str]]:
    columns: list[list[str]] = []
    for chunk in readable_chunks(table):
        columns = columns or [[] for _ in range(chunk.cells.num_columns)]
        for at, cells in enumerate(columns):
            cells += trimmed_cells(chunk.column(at), may_hold_ids=True)
    if not columns or not columns[0]:
        raise empty_source(table.name)
    return columns


def _position(source: str, header: list[str], column: str, flag: str) -> int:
    titles = list(map(plain_name, header))
    if plain_name(column) and plain_name(column) in titles:
        return titles.index(plain_name(column))
    if column.isdecimal() and 1 <= int(column) <= len(header):
        return int(column) - 1
    raise InputError(
        f"{flag}: {source} has no column {shown(column)!r}. It has {_listed(header)}. "
        "Give a header, or a number from 1."
    )


def _listed(header: list[str]) -> str:
    return ", ".join(shown(title) or str(number) for number, title in enumerate(header, 1))
