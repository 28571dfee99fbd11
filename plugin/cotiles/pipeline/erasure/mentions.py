"""The ids that a model's records mention, and which of them no actor has any more."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, Self

from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId
from cotiles.stream.labels import normalise_label

_IDS_AT_ONCE = 20_000
_LONGEST_INTEGER = 20
_REDACTED = "…"


class Listing(NamedTuple):
    """Ids that were joined into one text, such as `ann, bob`. An id may contain the separator."""

    text: str
    separator: str

    def candidates(self) -> set[str]:
        """Every part of the text that could be one id."""
        pieces = self.text.split(self.separator)
        spans = combinations(range(len(pieces) + 1), 2)
        return {self.separator.join(pieces[first:end]) for first, end in spans}

    def split(self, known: Collection[str]) -> list[str]:
        """The ids in order, where pieces stay together if they make up a known one."""
        pieces = self.text.split(self.separator)
        ids = []
        while pieces:
            lengths = range(len(pieces), 1, -1)
            length = next((n for n in lengths if self.separator.join(pieces[:n]) in known), 1)
            ids.append(self.separator.join(pieces[:length]))
            pieces = pieces[length:]
        return ids


Mention = ActorId | Listing


@dataclass(frozen=True)
class Departed:
    """The actors to erase.

    Attributes:
        ids: Those whose ids are stored as they were given.
        spellings: All of them as text, with those that are known only from a `Listing`.
        listed: The spellings of all the actors in listings, whether they stay or go.
    """

    ids: frozenset[ActorId]
    spellings: frozenset[str]
    listed: frozenset[str]

    @classmethod
    def among(cls, store: Store, mentions: Iterable[Mention]) -> Self:
        """Look up the mentioned ids, and keep those that no actor has."""
        distinct = set(mentions)
        listings = {mention for mention in distinct if isinstance(mention, Listing)}
        exact = {mention for mention in distinct if not isinstance(mention, Listing)}
        candidates = {text for listing in listings for text in listing.candidates()}
        present = _present(store, exact | {one for text in candidates for one in readings(text)})
        ids = frozenset(exact - present)
        staying = candidates & set(map(str, present))
        known = staying | set(map(str, ids))
        listed = frozenset(text for listing in listings for text in listing.split(known))
        return cls(ids, (listed - staying).union(map(str, ids)), listed)

    def __bool__(self) -> bool:
        return bool(self.spellings)

    @cached_property
    def labels(self) -> frozenset[str]:
        """The labels that spell one of the ids. A label that is a number is taken to be chance."""
        words = (text for text in self.spellings if readings(text) == [text])
        return frozenset(map(normalise_label, words))

    def redact(self, text: str) -> str:
        """Free text without the ids, wherever one is not just a part of a word or a number."""
        for form in self._quotations:
            if form in text:
                text = re.sub(rf"(?<![^\W_]){re.escape(form)}(?![^\W_])", _REDACTED, text)
        return text

    @cached_property
    def _quotations(self) -> list[str]:
        """Each id as it is and as `repr` escapes it. The longest come first."""
        forms = {form for text in self.spellings for form in (text, repr(text)[1:-1]) if form}
        return sorted(forms, key=len, reverse=True)

    def others_in(self, listing: Listing) -> list[str]:
        """The ids of a listing that stay."""
        return [text for text in listing.split(self.listed) if text not in self.spellings]

    def includes(self, mention: Mention) -> bool:
        """Whether it is, or lists, an actor to erase."""
        if isinstance(mention, Listing):
            return not self.spellings.isdisjoint(mention.split(self.listed))
        return mention in self.ids


def readings(text: str) -> list[ActorId]:
    """The ids that are spelled so: the text `7` and the number 7, but only the text `007`."""
    if text.isascii() and text.removeprefix("-").isdigit() and len(text) <= _LONGEST_INTEGER:
        number = int(text)
        if str(number) == text and -(2**63) <= number < 2**63:
            return [text, number]
    return [text]


def _present(store: Store, ids: set[ActorId]) -> set[ActorId]:
    asked = list(ids)
    present = set()
    for first in range(0, len(asked), _IDS_AT_ONCE):
        present.update(store.value("store/forget/present", ids=asked[first : first + _IDS_AT_ONCE]))
    return present
