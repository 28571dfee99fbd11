"""Compares two instants, and tells what changed between them, the most important first."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from cotiles.display.words import counted
from cotiles.queries.changes.topics import topic_shift
from cotiles.scores.strength import BY_CHANCE
from cotiles.store.past.recollection import Recollection, Row
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime

_FEWEST_MEMBERS = 3
_LEAST_SHARE = 0.2
"""A community grew or shrank if its size changed by that many members, and by this share."""
_NAMED_ACTORS = 3
_WEIGHT_OF_A_MOVE = 0.15
"""What an actor who joined, left or moved counts for. In a forum, hundreds do so every window."""
_WEIGHT_OF_CHANCE = 0.25
"""How far a change counts if its community is no stronger than chance."""


class Development(NamedTuple):
    """One thing that changed.

    Attributes:
        kind: `born`, `split`, `merged`, `ended`, `grew`, `shrank`, `topic`, `joined`, `left`,
            `moved` or `attention`.
        community: The community that it concerns. For `moved`, the one that the actors left.
        other: The one that it split from or merged into, or that the actors moved to.
        actors: Those that it concerns, the best connected first.
        sentence: The same in words.
        weight: Its importance, as about the number of actors that it concerns.
    """

    kind: str
    community: int | None
    other: int | None
    actors: list[ActorId]
    sentence: str
    weight: float


def compare(before: Recollection | None, after: Recollection) -> list[Development]:
    """Return what changed, the most important first. Nothing is read or written.

    Args:
        before: The earlier instant, or None if nothing had happened by then.
        after: The later one, whose lineage tells of the merges and splits between them.
    """
    sides = _Sides(before, after)
    found = [*sides.beginnings(), *sides.endings(), *sides.sizes(), *sides.topics(), *sides.moves()]
    found += sides.attention(max((each.weight for each in found), default=1))
    return sorted(found, key=lambda each: (-each.weight, each.sentence))


@dataclass(frozen=True, eq=False)
class _Sides:
    before: Recollection | None
    after: Recollection

    def beginnings(self) -> Iterator[Development]:
        for id, community in self.after.living.items():
            if id in self._old_communities:
                continue
            members = self._new_members[id]
            parent = self._relative(id, "split")
            size = counted(len(members), "member")
            origins = self._whereabouts(
                members, parent, self._old_actors, "were", "were not active"
            )
            what = "formed" if parent is None else f"split from {self._title(parent)}"
            sentence = f"{self._title(id)} {what}, and has {size}: {origins}."
            weight = (len(members) + community["coreSize"]) / 2 * _credit(community)
            yield self._told("split" if parent else "born", id, parent, members, sentence, weight)

    def endings(self) -> Iterator[Development]:
        for id, community in self._old_communities.items():
            if id in self.after.living:
                continue
            members = self._old_members[id]
            heir = self._relative(id, "merge")
            size = counted(len(members), "member")
            fates = self._whereabouts(members, heir, self.after.actors, "are", "have gone quiet")
            what = "ended" if heir is None else f"merged into {self._title(heir)}"
            sentence = f"{self._title(id)} {what}. Of its {size}, {fates}."
            weight = (len(members) + community["coreSize"]) / 2 * _credit(community)
            yield self._told("merged" if heir else "ended", id, heir, members, sentence, weight)

    def sizes(self) -> Iterator[Development]:
        for id in self._lasting:
            old, new = self._old_members[id], self._new_members[id]
            change = len(new) - len(old)
            if abs(change) < max(_FEWEST_MEMBERS, _LEAST_SHARE * len(old)):
                continue
            kind = "grew" if change > 0 else "shrank"
            community = self.after.living[id]
            old_core, core = self._old_communities[id]["coreSize"], community["coreSize"]
            of_core = "stayed at" if core == old_core else f"went from {old_core:,} to"
            sentence = (
                f"{self._title(id)} {kind} from {len(old):,} to {len(new):,} members: "
                f"{len(new - old):,} came and {len(old - new):,} went. Its core {of_core} {core:,}."
            )
            weight = abs(change + core - old_core) / 2 * _credit(community)
            yield self._told(
                kind, id, None, new - old if change > 0 else old - new, sentence, weight
            )

    def topics(self) -> Iterator[Development]:
        if self.before is None:
            return
        for id in self._lasting:
            if shift := topic_shift(self.before.snapshot, self.after.snapshot, id):
                fell, rose = self.after.snapshot.names.of_labels_in_prose(
                    [shift.fell.label, shift.rose.label]
                )
                sentence = (
                    f"{self._title(id)} changed topic: {rose} rose from {shift.rose.before:.0%} to "
                    f"{shift.rose.after:.0%} of its labels, and {fell} fell from "
                    f"{shift.fell.before:.0%} to {shift.fell.after:.0%}."
                )
                community = self.after.living[id]
                weight = community["coreSize"] * shift.distance * _credit(community)
                yield self._told("topic", id, None, (), sentence, weight)

    def moves(self) -> Iterator[Development]:
        """Changes of primary community. Those of a beginning or an ending are told with that."""
        groups: dict[tuple[int | None, int | None], list[ActorId]] = defaultdict(list)
        untold = {None, *self._lasting}
        for actor in self._old_actors.keys() | self.after.actors.keys():
            old, new = _home(self._old_actors, actor), _home(self.after.actors, actor)
            if old != new and old in untold and new in untold:
                groups[old, new].append(actor)
        for (old, new), actors in groups.items():
            who = self._some_of(actors)
            weight = len(actors) * _WEIGHT_OF_A_MOVE
            if old is None:
                sentence = f"{who} joined {self._title(new)}."
                yield self._told("joined", new, None, actors, sentence, weight)
            elif new is None:
                sentence = f"{who} left {self._title(old)}."
                yield self._told("left", old, None, actors, sentence, weight)
            else:
                sentence = f"{who} moved from {self._title(old)} to {self._title(new)}."
                yield self._told("moved", old, new, actors, sentence, weight)

    def attention(self, greatest_weight: float) -> Iterator[Development]:
        """The newcomers to the queue. The first stands near the top, and the others ever lower."""
        newcomers = [
            actor
            for id, actor in self.after.actors.items()
            if actor["needsAttention"] and not self._old_actors.get(id, {}).get("needsAttention")
        ]
        newcomers.sort(key=lambda actor: (-actor["attentionScore"], str(actor["id"])))
        for place, actor in enumerate(newcomers, start=1):
            ids = [actor["id"]]
            sentence = f"{self._some_of(ids)} {self._entrance(actor)}. {actor['attentionReason']}"
            weight = greatest_weight * actor["attentionScore"] / place
            yield self._told("attention", actor["communityId"], None, ids, sentence, weight)

    def _entrance(self, actor: Row) -> str:
        """Say how an actor came into the queue, in words that agree with its `attentionSince`.

        That is judged at the closes and dated from a window's start, so it can precede the period.
        """
        since = actor["attentionSince"]
        if self.before is None or since >= to_datetime(self.before.snapshot.clock):
            return "newly needs attention"
        if since < to_datetime(self.before.snapshot.start):
            return f"needs attention again, in a stay that began on {since:%Y-%m-%d}"
        return f"now needs attention, in a stay dated back to {since:%Y-%m-%d}"

    @cached_property
    def _old_actors(self) -> dict[ActorId, Row]:
        return self.before.actors if self.before else {}

    @cached_property
    def _old_communities(self) -> dict[int, Row]:
        return self.before.living if self.before else {}

    @cached_property
    def _lasting(self) -> list[int]:
        return [id for id in self.after.living if id in self._old_communities]

    @cached_property
    def _old_members(self) -> dict[int, set[ActorId]]:
        return _members(self._old_actors)

    @cached_property
    def _new_members(self) -> dict[int, set[ActorId]]:
        return _members(self.after.actors)

    @cached_property
    def _lineage(self) -> dict[tuple[str, int], int]:
        steps = self.after.lineage
        return {(step["kind"], step["communityId"]): step["otherId"] for step in steps}

    def _relative(self, community: int, kind: str) -> int | None:
        """Follow splits back to a community that lived before, or merges on to a living one."""
        goal = self._old_communities if kind == "split" else self.after.living
        relative = self._lineage.get((kind, community))
        while relative is not None and relative not in goal:
            relative = self._lineage.get((kind, relative))
        return relative

    def _title(self, community: int | None) -> str:
        id = community or 0
        known = self.after.living.get(id) or self._old_communities[id]
        return f"community {id} ({known['name']})"

    def _whereabouts(
        self,
        members: set[ActorId],
        relative: int | None,
        actors: Mapping[ActorId, Row],
        verb: str,
        absent: str,
    ) -> str:
        """Say where a community's members are, or were, at the other instant."""
        theirs = [actors[actor]["communityIds"] for actor in members if actor in actors]
        shared = Counter(community for ids in theirs for community in ids)
        main = relative or min(shared, key=lambda id: (-shared[id], id), default=0)
        counts = {
            f"{verb} in community {main}": shared[main],
            f"{verb} only in others": sum(bool(ids) and main not in ids for ids in theirs),
            f"{verb} in none": theirs.count([]),
            absent: len(members) - len(theirs),
        }
        return _listed([_agreeing(count, words) for words, count in counts.items() if count])

    def _some_of(self, actors: Iterable[ActorId]) -> str:
        ordered = self._ordered(actors)
        if len(ordered) <= _NAMED_ACTORS + 1:
            return _listed(self.after.snapshot.names.of_actors(ordered))
        names = self.after.snapshot.names.of_actors(ordered[:_NAMED_ACTORS])
        return _listed([*names, f"{len(ordered) - _NAMED_ACTORS:,} others"])

    def _ordered(self, actors: Iterable[ActorId]) -> list[ActorId]:
        def contacts(actor: ActorId) -> int:
            sides = (self._old_actors, self.after.actors)
            return max(side[actor]["liveDegree"] for side in sides if actor in side)

        return sorted(actors, key=lambda actor: (-contacts(actor), repr(actor)))

    def _told(
        self,
        kind: str,
        community: int | None,
        other: int | None,
        actors: Iterable[ActorId],
        sentence: str,
        weight: float,
    ) -> Development:
        # An actor's id or name keeps its case.
        if kind not in ("joined", "left", "moved", "attention"):
            sentence = sentence[0].upper() + sentence[1:]
        return Development(kind, community, other, self._ordered(actors), sentence, weight)


def _members(actors: Mapping[ActorId, Row]) -> dict[int, set[ActorId]]:
    members = defaultdict(set)
    for id, actor in actors.items():
        for community in actor["communityIds"]:
            members[community].add(id)
    return members


def _home(actors: Mapping[ActorId, Row], actor: ActorId) -> int | None:
    return actors[actor]["communityId"] if actor in actors else None


def _credit(community: Mapping[str, Any]) -> float:
    return _WEIGHT_OF_CHANCE if community["strengthLevel"] == BY_CHANCE else 1.0


def _agreeing(count: int, words: str) -> str:
    """Put a count before words that begin with a verb in the plural."""
    verb, rest = words.split(" ", 1)
    singular = {"were": "was", "are": "is", "have": "has"}[verb]
    return f"{count:,} {singular if count == 1 else verb} {rest}"


def _listed(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"
