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


def possible_ids(actor: Any) -> list[ActorId]:
    """The ids that a user may mean, the likeliest first.

    A command line gives `7` as text, which may mean the number too. `007` is only ever text.
    """
    text = str(actor)
    if isinstance(actor, float) and actor.is_integer():  # pandas turns whole numbers into these.
        return possible_ids(int(actor))
    if not _WHOLE_NUMBER.fullmatch(text) or abs(int(text)) > LARGEST:
        return [text]
    return [int(text), text] if isinstance(actor, Integral) else [text, int(text)]


def find_actor(store: Store, actor: Any) -> ActorId:
    """The id of the actor that the user means, as the graph stores it."""
    if found := store.read("queries/find_actor", ids=possible_ids(actor)):
        return found[0]["id"]
    text = str(actor)
    similar = [row["id"] for row in store.read("queries/similar_actors", text=text.lower())]
    raise InputError(f"No actor has the id {text!r}. {suggestion(text, similar, 'Check it.')}")


def actor_position(actors: Iterable[ActorId], actor: Any) -> int:
    """Where the actor that the user means stands among those of a file or a snapshot."""
    known = list(actors)
    for candidate in possible_ids(actor):
        if candidate in known:
            return known.index(candidate)
    remedy = suggestion(str(actor), map(str, known), "Check the id.")
    raise InputError(f"Actor {actor!r} is unknown, or has no live edge at this time. {remedy}")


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
