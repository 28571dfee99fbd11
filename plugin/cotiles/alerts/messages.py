"""Puts alerts into words for people, and into a payload for programs."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any, Self
from uuid import uuid4

from cotiles.explorer.links import actor_link, community_link
from cotiles.store.outbox import Alert
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import now, to_datetime

Entry = dict[str, Any]
"""One alert, as the payload's list `alerts` has it."""

_LISTED = 20
_LONGEST_NAME = 100
_LONGEST_REASON = 500
_CHANGES = {"birth": "was born", "merge": "merged into", "split": "split from", "death": "died"}
_COUNTED = {
    "attention": ("actor needs attention", "actors need attention"),
    "merge": ("merge", "merges"),
    "split": ("split", "splits"),
    "birth": ("community was born", "communities were born"),
    "death": ("community died", "communities died"),
}
_LOOKALIKES = str.maketrans("<>*~`[]", "\u2039\u203a\u2217\u223c\u02cb\u2045\u2046")
_EMPHASIS = re.compile(r"(?<![^\W_])_|_(?![^\W_])")
_MENTION_OR_LINK = re.compile(r"(?<![^\W_])@|@(?=everyone|here)|:(?=//)|\bwww(?=\.)", re.IGNORECASE)
_ENCODED_WORD = "=?"  # In a mail's subject, what follows is decoded into any text (RFC 2047).
_DIRECTION_MARKS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def inert(text: object, longest: int = _LONGEST_NAME) -> str:
    """Return users' text as one line in which no chat or mail program finds markup or a mention.

    Each program escapes in its own way, and a webhook may lead to any of them. So the characters
    of markup become lookalikes, and a space of no width breaks each mention, link and encoded word.
    """
    letters = (" " if unicodedata.category(one) in ("Cc", "Cs") else one for one in str(text))
    line = " ".join(_DIRECTION_MARKS.sub("", "".join(letters)).split())
    if len(line) > longest:
        line = line[: longest - 1] + "…"
    line = _EMPHASIS.sub("\u02cd", line.translate(_LOOKALIKES))
    line = line.replace(_ENCODED_WORD, "=\u200b?")
    return _MENTION_OR_LINK.sub("\\g<0>\u200b", line)


@dataclass(frozen=True)
class Subjects:
    """What the graph now says of the actors and communities in some alerts.

    Attributes:
        actors: The rows of `alerts/actors`, by id.
        communities: The rows of `alerts/communities`, by id.
        explorer_url: The start of every link, or None for no links.
    """

    actors: Mapping[ActorId, dict[str, Any]]
    communities: Mapping[int, dict[str, Any]]
    explorer_url: str | None = None

    def describe(self, alert: Alert) -> Entry | None:
        """Return an alert's entry, or None if its actor or community is no longer in the graph."""
        at = to_datetime(alert.at).isoformat()
        entry = {"key": alert.key, "kind": alert.kind, "at": at}
        if alert.actor is not None and alert.actor in self.actors:
            return entry | self._of_actor(self.actors[alert.actor])
        if alert.community is not None and alert.community in self.communities:
            return entry | self._of_community(alert, self.communities[alert.community])
        return None

    def _of_actor(self, actor: dict[str, Any]) -> Entry:
        name = actor["name"] or str(actor["id"])
        reason = actor["attentionReason"] if actor["needsAttention"] else "It has left the queue."
        return {
            "title": f"{inert(name)} needs attention",
            "detail": inert(reason or "", _LONGEST_REASON),
            "url": self._url(actor_link(actor["id"])),
            "actor": actor | {"name": name},
        }

    def _of_community(self, alert: Alert, community: dict[str, Any]) -> Entry:
        title = f"Community {_called(community)} {_CHANGES[alert.kind]}"
        other = None
        if alert.other is not None:
            unknown = {"id": alert.other, "name": None, "size": None, "labels": None}
            other = self.communities.get(alert.other, unknown)
            title += f" community {_called(other)}"
        detail = f"That was on {to_datetime(alert.at):%Y-%m-%d}."
        if size := community["size"]:
            detail += f" It has {size:,} members."
        return {
            "title": title,
            "detail": detail,
            "url": self._url(community_link(community["id"])),
            "community": community,
            "other": other,
        }

    def _url(self, link: str) -> str | None:
        return self.explorer_url and self.explorer_url.rstrip("/") + link.removeprefix(".")


@dataclass(frozen=True)
class AlertMessage:
    """What is sent at once: one alert, or a digest of several."""

    entries: Sequence[Entry]

    @classmethod
    def for_a_test(cls, explorer_url: str | None) -> Self:
        """Return a message that shows whether a receiver is set up rightly."""
        entry = {
            "key": uuid4().hex,
            "kind": "test",
            "at": to_datetime(now()).isoformat(),
            "title": "A test alert from cotiles",
            "detail": "Alerts will arrive here.",
            "url": explorer_url,
        }
        return cls([entry])

    @property
    def key(self) -> str:
        """The same whenever the same alerts are sent together. For one alert, it is its key."""
        keys = [entry["key"] for entry in self.entries]
        return keys[0] if len(keys) == 1 else sha256("".join(keys).encode()).hexdigest()[:32]

    @property
    def title(self) -> str:
        if len(self.entries) == 1:
            return self.entries[0]["title"]
        counts = Counter(entry["kind"] for entry in self.entries)
        return ", ".join(
            f"{counts[kind]:,} {singular if counts[kind] == 1 else plural}"
            for kind, (singular, plural) in _COUNTED.items()
            if counts[kind]
        )

    @property
    def body(self) -> str:
        """The text under the title. A digest lists its first alerts, with the actors on top."""
        if len(self.entries) == 1:
            return _lines(self.entries[0], "detail", "url") or self.title
        ranked = sorted(self.entries, key=lambda entry: list(_COUNTED).index(entry["kind"]))
        paragraphs = [_lines(entry, "title", "detail", "url") for entry in ranked[:_LISTED]]
        if rest := len(ranked[_LISTED:]):
            paragraphs.append(f"And {rest:,} more.")
        return "\n\n".join(paragraphs)

    def payload(self) -> dict[str, Any]:
        """Return what a webhook is sent."""
        return {"version": 1, "text": f"{self.title}\n{self.body}", "alerts": list(self.entries)}


def _called(community: dict[str, Any]) -> str:
    name = community["name"]
    return f"{community['id']} ({inert(name)})" if name else str(community["id"])


def _lines(entry: Entry, *fields: str) -> str:
    return "\n".join(entry[field] for field in fields if entry[field])
