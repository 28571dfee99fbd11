"""Puts a pattern's own Cypher into the queries of `cypher/store/patterns/`.

Only the names of the path and of the event's label and time are picked out here. Neo4j judges the
rest, in `checks.py`.
"""

import hashlib
import re
from dataclasses import dataclass
from typing import NamedTuple, Self

from cotiles.errors import InputError
from cotiles.settings.patterns import PathPattern
from cotiles.store.schema import Schema, quote, unquote
from cotiles.store.shipped import query_text

_NAME = r"`(?:[^`]|``)+`|\w+"
_EVENT = re.compile(rf"(?P<bracket>[(\[])\s*event\s*:\s*(?P<token>{_NAME})\s*(?P<choice>\|)?")
_PROPERTY = re.compile(rf"\bevent\s*\.\s*({_NAME})")
_EXAMPLE = "(source:User)-[:POSTS]->(event:Tweet)-[:MENTIONS]->(target:User)"
_EVENTS_SUBQUERY = "CALL () { MATCH (event:Event) RETURN event }"


class EventKey(NamedTuple):
    """The label or type of some events, and the indexed property by which they are found."""

    token: str
    is_relationship: bool
    key: str

    def places(self) -> dict[str, str]:
        """What takes the place of the example event in a query."""
        named = f"event:{quote(self.token)}"
        return {
            "(event:Event)": f"()-[{named}]->()" if self.is_relationship else f"({named})",
            "event:Event(key)": f"{named}({quote(self.key)})",
            "event.key": f"event.{quote(self.key)}",
        }

    def statement(self, name: str) -> str:
        """A query that speaks only of the events and their indexed property."""
        return _fill(_template(name), self.places())

    def index_statement(self) -> str:
        """The statement that creates the index, under a name that no other events share."""
        suffix = hashlib.sha256(repr(tuple(self)).encode()).hexdigest()[:8]
        return self.statement("index").replace(" IF NOT", f"_{suffix} IF NOT", 1)


@dataclass(frozen=True)
class PatternCypher:
    """The statements of one pattern.

    Attributes:
        pattern: The pattern as the user gave it.
        number: Its position among the patterns, from 1.
        schema: The names of the model.
        events: Where its events are, and the first of their properties that `time` reads.
        is_two_sided: Whether the path has an `item` in the place of a `target`.
    """

    pattern: PathPattern
    number: int
    schema: Schema
    events: EventKey
    is_two_sided: bool

    @classmethod
    def of(cls, pattern: PathPattern, number: int, schema: Schema) -> Self:
        """Pick out the pattern's names.

        Raises:
            InputError: The path lacks a name, or the time reads no property of the event.
        """
        place = f"Pattern {number}"
        if not _names_node(pattern.match, "source"):
            raise InputError(f"{place}, match: no node is named source. Write it as {_EXAMPLE}.")
        is_two_sided = not _names_node(pattern.match, "target")
        if is_two_sided and not _names_node(pattern.match, "item"):
            raise InputError(
                f"{place}, match: no node is named target or item. Write it as {_EXAMPLE}."
            )
        if is_two_sided and pattern.amount:
            raise InputError(f"{place}, amount: a pair that shares an item has none. Remove it.")
        event = _EVENT.search(pattern.match)
        if event is None or event["choice"]:
            raise InputError(
                f"{place}, match: name what holds the time event, and give it one label or type, "
                "as in (event:Tweet) or [event:RATED]. Write a pattern for each kind of event."
            )
        key = _PROPERTY.search(pattern.time)
        if key is None:
            raise InputError(
                f"{place}, time: it reads no property of event, so no index can find what is new. "
                'Write it as time = "event.created_at".'
            )
        events = EventKey(unquote(event["token"]), event["bracket"] == "[", unquote(key[1]))
        return cls(pattern, number, schema, events, is_two_sided)

    @property
    def has_computed_time(self) -> bool:
        """Whether the time is an expression, and not just the indexed property."""
        return _PROPERTY.fullmatch(self.pattern.time) is None

    def statement(self, name: str, *event_queries: str) -> str:
        """Write a query for this pattern.

        Args:
            name: The query's file.
            event_queries: The files that find its events. Each is nested in the one before.
        """
        text = self.schema.render(_template(name))
        for inner in event_queries:
            text = text.replace(_EVENTS_SUBQUERY, f"CALL () {{\n{_template(inner)}}}")
        return _fill(text, self.events.places() | self._places())

    def _places(self) -> dict[str, str]:
        pattern = self.pattern
        expressions = {
            "$where": pattern.where or "true",
            "$labels": pattern.labels or "null",
            "$amount": pattern.amount or "null",
            "$event_id": pattern.event_id or self._usual_event_id(),
        }
        # The line end closes a comment that the user's text may end in.
        return {
            **{place: f"({text}\n)" for place, text in expressions.items()},
            "(source)--(event)--(target)": pattern.match,
            "(source)--(event)--(item)": pattern.match,
            # A computed key hides the time's type, or Neo4j would reject our branches for the other
            # types. Neo4j 2026 sees through a plain key.
            "$time": f"{{value: ({pattern.time}\n)}}[toLower('VALUE')]",
            "$target": "item" if self.is_two_sided else "target",
            "$isTwoSided": "true" if self.is_two_sided else "false",
        }

    def _usual_event_id(self) -> str:
        token = self.events.token
        stem = token[0].lower() + token[1:]
        keys = ("id", "uuid", f"{stem}Id", f"{stem}ID", f"{token.lower()}_id", "globalId")
        return f"coalesce({', '.join(f'event.{quote(key)}' for key in keys)})"


def patterns_of(schema: Schema) -> list[PatternCypher]:
    """The statements of each of a model's patterns."""
    numbered = enumerate(schema.mapping.patterns, 1)
    return [PatternCypher.of(pattern, number, schema) for number, pattern in numbered]


def index_statements(schema: Schema) -> list[str]:
    """The statements that create an index on the time of each pattern's events."""
    return list(dict.fromkeys(one.events.index_statement() for one in patterns_of(schema)))


def _names_node(path: str, name: str) -> bool:
    return re.search(rf"\(\s*{name}\b(?!\s*\.)", path) is not None


def _template(name: str) -> str:
    return re.sub(r"(?m)^//.*\n", "", query_text(f"store/patterns/{name}"))


def _fill(text: str, places: dict[str, str]) -> str:
    """Replace every place in one pass, so that nothing in the user's own text is replaced."""
    return re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], text)
