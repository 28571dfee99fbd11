"""Deciding whether the cells of a column list several actors, and cutting them apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cotiles.readers.headers import plain_name
from cotiles.readers.lists.addresses import split_addresses
from cotiles.readers.values.labels import list_members
from cotiles.readers.values.objects import OBJECT_LIST, read_objects, values_of

_NAME_KEYS = ("screenname", "username", "login", "handle", "address", "email")
_ID_KEYS = ("idstr", "id", "userid", "authorid")
_KEYS = (*_NAME_KEYS, *_ID_KEYS, "name", "displayname", "text")
_NOBODY = ("", "NA", "N/A", "NaN", "nan", "NULL", "None", "\\N", "character(0)")
_WRITTEN_LIST = re.compile(
    r"""\[\s*(["'{].*|[\d\s,]*|[^\[\]]*,[^\[\]]*)\]|(c\(|[({])["'][^:]*[)}]"""
    r"|\{([^{}:]*,[^{}:]*)?\}",
    re.DOTALL,
)
_ONE_BRACKETED = re.compile(r"\[[^\[\]]*\]|\{[^{}:]*\}")
_PYTHON_SET = re.compile(r"^(?:frozen)?set\((.*)\)$", re.DOTALL)
_PLURAL = re.compile(r"(mention|recipient|receiver|author|participant|member|attendee|target)s")
_INITIALS = re.compile(r"\s*((\w\.[- ]?)+|Jr\.?|Sr\.?|II|III)\s*")
_SEPARATORS = (";", "|", "\n", " and ", ",", " ")
_BETWEEN_HANDLES = r"[\s,;|]+"


@dataclass(frozen=True)
class Splitter:
    """How to find the actors in a cell.

    Attributes:
        separator: What stands between them, in a cell that is not a list in brackets.
        is_mail: The cells hold addresses, perhaps with names.
        has_brackets: The column is one of lists, so `[ann]` is a list of one.
        keys: The keys that may name the actor in a list of objects, the best first.
        prefix: What stands before an actor here and not among the sources, as in `@ann`.
    """

    separator: str | None = None
    is_mail: bool = False
    has_brackets: bool = False
    keys: Sequence[str] = _KEYS
    prefix: str = ""

    def split(self, cell: str) -> list[str]:
        """Give the actors in a cell. A list that cannot be read stays whole, to be refused."""
        text = _PYTHON_SET.sub(r"\1", cell.strip())
        if text in _NOBODY:
            return []
        if is_written_list(text) or (self.has_brackets and _ONE_BRACKETED.fullmatch(text)):
            members = self._members(text)
            if members is None:
                return [text]
        elif self.separator:
            members = _cut(text, self.separator)
        else:
            members = [text]
        if self.is_mail:
            members = [person for member in members for person in split_addresses(member)]
        return [member.strip().removeprefix(self.prefix) for member in members if member.strip()]

    def _members(self, text: str) -> list[str] | None:
        if OBJECT_LIST.match(text):
            return values_of(text, self.keys)
        return list_members(text.removeprefix("c")[1:-1])


def is_written_list(cell: str) -> bool:
    """Whether a cell is a list of JSON, Python, R, Cypher or PostgreSQL. `[deleted]` is not."""
    return bool(_WRITTEN_LIST.fullmatch(cell))


def is_plural(header: str) -> bool:
    """Whether the name of a column speaks of several actors."""
    return bool(_PLURAL.search(plain_name(header)))


def choose_keys(cells: Sequence[str], sources: Sequence[str], source_header: str) -> list[str]:
    """Order the keys of listed objects so that they name actors as the source column does."""
    known = set(sources)
    objects = [
        member for cell in cells if OBJECT_LIST.match(cell) for member in read_objects(cell) or ()
    ]
    own_key = plain_name(source_header.rpartition(".")[2])
    matched = {
        key: sum(member.get(key) in known for member in objects) for key in (own_key, *_KEYS)
    }
    # Among numbered users, one who is named by a handle would become a second actor.
    is_numbered = own_key.endswith(("id", "idstr"))
    keys = [key for key in matched if not is_numbered or key in _ID_KEYS or matched[key]]
    return sorted(keys, key=lambda key: -matched[key])


def find_separator(cells: Sequence[str], others: Sequence[str], header: str) -> str | None:
    """Find what separates actors in a column, if its header or its values show that it lists them.

    Args:
        cells: The first cells of the column.
        others: The cells of the other end of the same rows, each of which is one actor.
        header: The name of the column.
    """
    are_words = not any(re.search(_BETWEEN_HANDLES, other) for other in others)
    if others and are_words and "mention" in header.lower():
        return _BETWEEN_HANDLES
    for separator in _used_separators(cells):
        lists = {cell for cell in cells if separator in cell}
        # If the other end has it too, it is a part of ids, as in `Ash, Ann`.
        if any(separator in other for other in others):
            continue
        whole = {*cells, *others}
        pieces = [[piece.strip() for piece in _cut(cell, separator)] for cell in lists]
        known = sum(all(piece in whole for piece in some if piece) for some in pieces)
        if others and 2 * known >= len(lists):
            return separator
        are_handles = all(piece.startswith("@") for some in pieces for piece in some if piece)
        if are_handles or _header_announces(plain_name(header), separator, cells):
            return separator
    return None


def first_separator(cells: Sequence[str]) -> str:
    """Find the separator of a column that is known to list actors. Names may hold spaces."""
    return next((mark for mark in _used_separators(cells) if mark != " "), ";")


def _used_separators(cells: Sequence[str]) -> list[str]:
    """One author called `Food and Drug Administration` does not make `and` the separator."""
    counts = {mark: sum(mark in cell for cell in cells) for mark in _SEPARATORS}
    if 10 * counts[" and "] < counts[","]:
        del counts[" and "]
    return [mark for mark, count in counts.items() if count]


def _header_announces(header: str, separator: str, cells: Sequence[str]) -> bool:
    """Names hold spaces and commas, so those need more than a plural to be taken for separators."""
    if separator == " " and not all(cell.replace(" ", "").isdecimal() for cell in cells):
        return False
    if separator == "," and all(cell.count(", ") == 1 for cell in cells):
        return False
    return is_plural(header) or (header in ("to", "author") and separator == ";")


def _cut(text: str, separator: str) -> list[str]:
    if separator == _BETWEEN_HANDLES:
        return re.split(separator, text)
    if separator == " ":
        return text.split()
    if separator == " and ":
        return [name for piece in text.split(separator) for name in _full_names(piece)]
    if separator != ",":
        return text.split(separator)
    names: list[str] = []
    for piece in text.split(","):
        if names and _INITIALS.fullmatch(piece):  # As in `Ash, A., Birch, B.`.
            names[-1] += f",{piece}"
        else:
            names.append(piece)
    return names


def _full_names(text: str) -> list[str]:
    """Before an `and`, `Ann Ash, Bob Birch` is two people and `Ash, Ann` is one."""
    names = [name.strip() for name in _cut(text, ",") if name.strip()]
    return names if all(" " in name for name in names) else [text]
