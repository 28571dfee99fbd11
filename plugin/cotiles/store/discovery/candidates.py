"""Lists the ways in which a sampled graph could hold interactions, from the shape of its schema.

An event is a relationship or a node that has a time. The paths that are proposed are these, where
an author is the one actor that nearly every node of some kind is joined to:

- a timed relationship between actors, to something that has an author, or to an item;
- a timed node between its author and other actors, something that has an author, or an item.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cotiles.settings.mapping import MappingSettings
from cotiles.settings.patterns import PathPattern
from cotiles.store.discovery.properties import (
    EventTime,
    amount_key,
    event_time,
    labels_key,
    name_key,
    names_a_subject,
    spelled,
)
from cotiles.store.discovery.sample import GraphSample, Hop, Properties, covering_labels

_SENDER_WORD = re.compile(r"from|send|source|origin|(by|er|or)$", re.IGNORECASE)
_MOST_TAG_PROPERTIES = 3
_MOST = 0.5
"""The share of a kind's nodes above which they can be said to have an author."""


@dataclass(frozen=True)
class CandidatePath:
    """One way in which a graph could hold interactions.

    Attributes:
        pattern: The path, as `[[patterns]]` would give it.
        actor_labels: The labels of its actors.
        time: Where its events hold their time.
        event: The label or type of its events.
        events: How many of those the graph has.
        item_label: The label of its items, if it pairs the actors who share one.
        is_direct: Whether each event is a relationship from one actor to another.
    """

    pattern: PathPattern
    actor_labels: tuple[str, ...]
    time: EventTime
    event: str
    events: int
    item_label: str | None = None
    is_direct: bool = False


def find_candidates(sample: GraphSample, given: MappingSettings) -> list[CandidatePath]:
    """List the candidates, with those that pair actors through an item last.

    Args:
        sample: A sample of the graph.
        given: The user's settings. A time property or actor labels in them narrow the search.
    """
    finder = _PathFinder(sample, given)
    found = [path for name in sample.types for path in finder.along_relationship(name)]
    found += [path for kind in sorted(sample.kinds) for path in finder.through_node(kind)]
    if "actor_labels" in given.model_fields_set:
        wanted = set(given.actor_labels)
        found = [path for path in found if wanted & set(path.actor_labels)] or found
    return sorted(found, key=lambda path: (path.item_label is not None, -path.events))


class _PathEnd(NamedTuple):
    """The part of a path after its event, and the kinds of the nodes that it names."""

    cypher: str
    about: str | None = None
    item: str | None = None


class _PathFinder:
    def __init__(self, sample: GraphSample, given: MappingSettings) -> None:
        self._sample = sample

        def time_of(rows: list[Properties]) -> EventTime | None:
            is_given = "time_property" in given.model_fields_set
            return event_time(rows, given.time_property, is_given=is_given)

        self._type_times = {name: time_of(one.properties) for name, one in sample.types.items()}
        self._kind_times = {kind: time_of(sample.properties(kind)) for kind in sample.kinds}

    def along_relationship(self, name: str) -> Iterator[CandidatePath]:
        """The paths whose event is a relationship of one type."""
        time, sampled = self._type_times[name], self._sample.types[name]
        sources, targets = covering_labels(sampled.sources), covering_labels(sampled.targets)
        if not (time and sources and targets):
            return

        def candidate(
            end: str, actors: tuple[str, ...], labels: str | None, item: str | None = None
        ) -> CandidatePath:
            pattern = PathPattern(
                match=f"{_node('source', *actors)}-[event:{spelled(name)}]->{end}",
                time=time.expression,
                labels=_labels_property("event", sampled.properties, time.key) or labels,
                amount=None if item else _amount(sampled.properties),
            )
            is_direct = end.startswith("(target")
            return CandidatePath(pattern, actors, time, name, sampled.total, item, is_direct)

        everyone = covering_labels(sampled.sources + sampled.targets)
        yield candidate(_node("target", *everyone), everyone, None)
        source_kinds = {self._sample.kind(node.labels) for node in sampled.sources}
        target_kinds = {self._sample.kind(node.labels) for node in sampled.targets}
        if source_kinds & target_kinds:
            return
        for kind in sorted(filter(None, target_kinds)):
            yield candidate(_node("item", kind), sources, self._labels("item", kind, sources), kind)
            author = self._authors(kind).get(sources[0])
            if author and author.type != name and len(sources) == 1:
                end = _node("about", kind) + _step(author, "target")
                yield candidate(end, sources, self._labels("about", kind, sources))

    def through_node(self, kind: str) -> Iterator[CandidatePath]:
        """The paths whose event is a node of one kind."""
        time = self._kind_times[kind]
        if time is None:
            return
        authors = self._authors(kind)
        # Of a customer and a shop, the one whose arrow points at the order is the one who acts.
        acting = [
            hop for hop in authors.values() if not hop.is_outgoing or _SENDER_WORD.search(hop.type)
        ] or list(authors.values())
        rows = self._sample.properties(kind)
        for actor, author in authors.items():
            start = _node("source", actor) + _step(author.reversed(), "event")
            ends = [*self._ways_to_actors(author), *self._ways_to_authors(author)]
            if author in acting:
                ends += self._ways_to_items(author)
            for end, about, item in ends:
                labels = self._labels("event", kind, (actor, item or ""))
                for name, passed in (("about", about), ("item", item)):
                    if passed and not labels:
                        labels = self._labels(name, passed, (actor, kind))
                pattern = PathPattern(
                    match=start + end,
                    time=time.expression,
                    labels=labels,
                    amount=None if item else _amount(rows),
                )
                total = self._sample.label_totals[kind]
                yield CandidatePath(pattern, (actor,), time, kind, total, item)

    def _ways_to_actors(self, author: Hop) -> Iterator[_PathEnd]:
        """The steps from an event straight to other actors."""
        for hop in self._sample.hops(author.start):
            if hop.end == author.end:
                # A like has its own time, and so is an event itself.
                is_event = self._type_times[hop.type] and not hop.is_outgoing
                if hop != author and not is_event:
                    yield _PathEnd(_step(hop, "target"))

    def _ways_to_authors(self, author: Hop) -> Iterator[_PathEnd]:
        """The paths from an event to the author of what it answers."""
        sample = self._sample
        for hop in sample.hops(author.start):
            other = self._authors(hop.end).get(author.end)
            # A dated account's transfers have times of their own, and so are events themselves.
            has_own_events = self._type_times[hop.type] and not sample.is_single(hop)
            if other and sample.share(other) > _MOST and self._is_reply(hop) and not has_own_events:
                yield _PathEnd(_step(hop, "about") + _step(other, "target"), about=hop.end)

    def _is_reply(self, hop: Hop) -> bool:
        """Whether the start of a step is the later of its two ends, or the only one with a time."""
        if self._kind_times.get(hop.end) is None:
            return True
        back = hop.reversed()
        is_single = self._sample.is_single
        return (is_single(hop), hop.is_outgoing) > (is_single(back), back.is_outgoing)

    def _ways_to_items(self, author: Hop) -> Iterator[_PathEnd]:
        """The paths from an event to something that actors share."""
        sample, own_kinds = self._sample, (author.start, author.end)
        for hop in sample.hops(author.start):
            if hop.end in own_kinds:
                continue
            if not sample.is_single(hop.reversed()):
                yield _PathEnd(_step(hop, "item"), item=hop.end)
            elif self._kind_times.get(hop.end) is None:
                # The node is a part of its event, as a line is of an order.
                for onward in sample.hops(hop.end):
                    if onward.end not in (*own_kinds, hop.end) and sample.is_single(onward):
                        yield _PathEnd(_step(hop, "") + _step(onward, "item"), item=onward.end)

    def _authors(self, kind: str) -> dict[str, Hop]:
        """For each other kind, the step from a node of this kind to its one author there."""
        sample = self._sample
        hops = [hop for hop in sample.hops(kind) if hop.end != kind and sample.is_single(hop)]
        hops.sort(
            key=lambda hop: (
                sample.share(hop) > _MOST,
                not hop.is_outgoing,
                round(sample.share(hop), 1),
                bool(_SENDER_WORD.search(hop.type)),
            )
        )
        return {hop.end: hop for hop in hops}  # The likeliest comes last, and stays.

    def _labels(self, name: str, kind: str, other_kinds: tuple[str, ...]) -> str | None:
        """An expression for the labels of a node in the path: its tag nodes, or a property."""
        sample, ranked = self._sample, []
        for hop in sample.hops(kind):
            rows = sample.properties(hop.end)
            if hop.end in (kind, *other_kinds) or not (key := name_key(rows)):
                continue
            is_named = names_a_subject(hop.end) or names_a_subject(hop.type)
            is_bare = max(map(len, rows)) <= _MOST_TAG_PROPERTIES
            is_many_to_many = not sample.is_single(hop) and not sample.is_single(hop.reversed())
            if is_named or (is_bare and is_many_to_many and hop.is_outgoing):
                ranked.append((is_named, sample.degree(hop.reversed()), hop, key))
        if not ranked:
            return _labels_property(name, sample.properties(kind))
        *_, hop, key = max(ranked)
        return f"[({name}){_step(hop, 'tag')} | tag.{spelled(key)}]"


def _node(name: str, *labels: str) -> str:
    return f"({name}:{'|'.join(map(spelled, labels))})"


def _step(hop: Hop, name: str) -> str:
    """A step in Cypher, up to and including the node that it reaches."""
    link = f"-[:{spelled(hop.type)}]-"
    return (f"{link}>" if hop.is_outgoing else f"<{link}") + _node(name, hop.end)


def _labels_property(name: str, rows: list[Properties], time_key: str = "") -> str | None:
    found = labels_key(rows, time_key)
    if found is None:
        return None
    key, delimiter = found
    stored = f"{name}.{spelled(key)}"
    return f"split(toStringOrNull({stored}), '{delimiter}')" if delimiter else stored


def _amount(rows: list[Properties]) -> str | None:
    key = amount_key(rows, may_be_text=True)
    return f"event.{spelled(key)}" if key else None
