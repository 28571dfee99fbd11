"""Turns what a user typed into what the graph holds, or says why it cannot."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral
from typing import Any

from cotiles.errors import InputError
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId
from cotiles.stream.labels import normalise_label

LARGEST = 2**63 - 1
NO_LIMIT = 2**31 - 2
"""Cypher has no word for it, and some plans take no larger number."""

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def find_actor(store: Store, actor: Any) -> ActorId:
    """The id as it is stored. The text `7` finds the number too, but `007` does not."""
    text = str(actor)
    ids: list[ActorId] = [text]
    if _WHOLE_NUMBER.fullmatch(text) and abs(int(text)) <= LARGEST:
        ids.insert(0 if isinstance(actor, Integral) else 1, int(text))
    if found := store.read("queries/find_actor", ids=ids):
        return found[0]["id"]
    similar = [row["id"] for row in store.read("queries/similar_actors", text=text.lower())]
    raise InputError(f"No actor has the id {text!r}. {suggestion(text, similar, 'Check it.')}")


def find_community(store: Store, community: Any, name: str = "community") -> int:
    number = whole_number(community, name)
    if not store.read("library/community", community=number):
        raise InputError(f"No community has the id {number}. `cotiles communities` lists them.")
    return number


def whole_number(value: Any, name: str) -> int:
    if not _WHOLE_NUMBER.fullmatch(str(value)) or not 0 <= int(value) <= LARGEST:
        raise InputError(f"{name}: {value!r} will not do. Give a whole number, 0 or more.")
    return int(value)


def row_limit(limit: Any) -> int:
    """None and 0 ask for every row."""
    return min(whole_number(0 if limit is None else limit, "limit"), NO_LIMIT) or NO_LIMIT


def stored_label(label: Any) -> str:
    if not (normalised := normalise_label(str(label))):
        raise InputError("label: it is blank. Give a label, or leave it out.")
    return normalised


def suggestion(word: str, known: Iterable[str], otherwise: str) -> str:
    spellings = {spelling.lower(): spelling for spelling in known}
    close = [repr(spellings[key]) for key in get_close_matches(word.lower(), spellings, n=3)]
    return f"Did you mean {' or '.join(close)}?" if close else otherwise
