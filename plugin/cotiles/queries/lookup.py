"""Turns what a user typed into what the graph holds, or says why it cannot."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral
from typing import Any

from cotiles.display.tables import printable
from cotiles.errors import InputError
from cotiles.store.display_names import read_label_names
from cotiles.store.store import Store
from cotiles.stream.display_names import DisplayNames, shown_name
from cotiles.stream.interactions import ActorId
from cotiles.stream.labels import normalise_label

LARGEST = 2**63 - 1
NO_LIMIT = 2**31 - 2
"""Cypher has no word for it, and some plans take no larger number."""

_OFFERS = 8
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
    """Return the id of the actor that has this id, or else of the only one with this name.

    Raises:
        InputError: There is no such actor. The message offers those that match in part.
    """
    if found := store.read("queries/find_actor", ids=possible_ids(actor)):
        return found[0]["id"]
    text = str(actor)
    matches = actors_called(store, text)
    exact = [match["id"] for match in matches if match["isExact"]]
    if len(exact) == 1:
        return exact[0]
    if any(match["name"] for match in matches):
        offers = [_offer(match["id"], match["name"]) for match in matches]
        raise InputError(f"No actor has the id {text!r}. {_choice(offers)}")
    similar = [row["id"] for row in store.read("queries/similar_actors", text=text.lower())]
    raise InputError(f"No actor has the id {text!r}. {suggestion(text, similar, 'Check it.')}")


def actors_called(store: Store, text: str, limit: int = _OFFERS + 1) -> list[dict[str, Any]]:
    """Return the `id` and `name` of some actors that match each word of a text, in any case."""
    lowered = " ".join(text.lower().split())
    words = lowered.replace(",", " ").split()
    if not words:
        return []
    return store.read("queries/actors_called", text=lowered, words=words, limit=limit)


def find_label(store: Store, label: Any) -> str:
    """Return the label that the user means by a label or by its name, as results spell it.

    Raises:
        InputError: No result has that label, and it is part of the names of some.
    """
    text = stored_label(label)
    names = read_label_names(store)
    matches = [key for key, name in names.items() if text in normalise_label(name)]
    if text in names or not matches or store.value("queries/has_label", label=text):
        return text
    exact = [key for key in matches if normalise_label(names[key]) == text]
    if len(exact) == 1:
        return exact[0]
    offers = [_offer(key, names[key]) for key in exact or matches]
    raise InputError(f"There is no label {str(label)!r}. {_choice(offers)}")


def actor_position(actors: Iterable[ActorId], actor: Any, names: DisplayNames | None = None) -> int:
    """Where the actor that the user means stands among those of a file or a snapshot."""
    known = list(actors)
    for candidate in possible_ids(actor):
        if candidate in known:
            return known.index(candidate)
    remedy = suggestion(str(actor), map(str, known), "Check the id.")
    text = str(actor).lower()
    called = {one: name for one in known if names and (name := names.actor(one))}
    exact = [one for one, name in called.items() if name.lower() == text]
    if len(exact) == 1:
        return known.index(exact[0])
    if offers := [_offer(one, name) for one, name in called.items() if text in name.lower()]:
        remedy = _choice(offers)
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


def _offer(key: ActorId, name: str | None) -> str:
    return f"{key!s} ({shown_name(name)})" if name else str(key)


def _choice(offers: list[str]) -> str:
    more = ", or another? Give more of the name." if len(offers) > _OFFERS else "?"
    return f"Did you mean {printable(' or '.join(offers[:_OFFERS]))}{more}"
