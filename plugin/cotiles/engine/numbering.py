"""Lets communities keep the ids that users know when their history is computed anew.

The engine numbers communities in the order of their births, so taking one actor out of the stream
would shift the id of every community born afterwards. A `Numbering` translates the engine's ids on
their way out. The engine never sees it, and so finds the same groups with or without one.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.identity import LEAST_OVERLAP
from cotiles.engine.members import Changes
from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, inverse, row_of_entries
from cotiles.stream.interactions import ActorId


@dataclass(frozen=True)
class Numbering:
    """A one-to-one map from the engine's ids to the published ones. By default it changes none.

    Attributes:
        given: The published id of each engine id below `first_new` that does not keep its own.
        first_new: The first engine id that had not been used when this numbering was made.
        shift: Is added to the engine ids from `first_new` on, to clear all that were published.
    """

    given: dict[int, int] = field(default_factory=dict)
    first_new: int = 1
    shift: int = 0

    def to_json(self) -> str:
        """The stored form, which `from_json` reads."""
        given = sorted(self.given.items())
        return json.dumps({"given": given, "firstNew": self.first_new, "shift": self.shift})

    @classmethod
    def from_json(cls, text: str | None) -> Self:
        """Read the stored form. A graph without one publishes the engine's own ids."""
        if text is None:
            return cls()
        stored = json.loads(text)
        return cls(dict(stored["given"]), stored["firstNew"], stored["shift"])

    def published(self, community: int) -> int:
        """The id under which users know the community that has this id in the engine."""
        if community >= self.first_new:
            return community + self.shift
        return self.given.get(community, community)

    def of_snapshot(self, snapshot: Snapshot) -> Snapshot:
        """The snapshot under published ids. Its checkpoint keeps those of the engine."""
        if self._changes_nothing:
            return snapshot
        ids = self._all_published(snapshot.community_ids)
        order = np.argsort(ids)
        column = inverse(order, len(order))
        cores, members = snapshot.cores, snapshot.members
        member, member_of = row_of_entries(members), column[members.indices]
        events = [
            event._replace(
                community=self.published(event.community),
                other=None if event.other is None else self.published(event.other),
            )
            for event in snapshot.events
        ]
        return replace(
            snapshot,
            community_ids=ids[order],
            born_at=snapshot.born_at[order],
            community_labels=snapshot.community_labels[order],
            topics=snapshot.topics[order],
            cores=from_pairs(row_of_entries(cores), column[cores.indices], cores.shape, cores.data),
            members=from_pairs(member, member_of, members.shape),
            since=snapshot.since[np.lexsort((member_of, member))],
            # The appended entry is what the -1 of an actor with no community selects.
            primary=np.append(column, np.int32(-1))[snapshot.primary],
            events=sorted(events, key=lambda event: event.community),
        )

    def of_changes(self, changes: Changes) -> Changes:
        """The changes under published ids."""
        if self._changes_nothing:
            return changes
        ids = self._all_published(changes.community)
        order = np.lexsort((ids, changes.actor))
        return changes._replace(
            actor=changes.actor[order],
            community=ids[order],
            core=changes.core[order],
            primary=changes.primary[order],
        )

    def of_neighbourhood(self, near: Neighbourhood) -> Neighbourhood:
        """The neighbourhood under published ids."""
        if self._changes_nothing:
            return near
        ids = self._all_published(near.community_ids)
        order = np.argsort(ids)
        column, cores = inverse(order, len(order)), near.cores
        return near._replace(
            community_ids=ids[order],
            community_labels=near.community_labels[order],
            cores=from_pairs(row_of_entries(cores), column[cores.indices], cores.shape),
            primary=np.append(column, np.int32(-1))[near.primary],
        )

    @property
    def _changes_nothing(self) -> bool:
        return not self.given and not self.shift

    def _all_published(self, ids: NDArray[np.int64]) -> NDArray[np.int64]:
        distinct, places = np.unique(ids, return_inverse=True)
        return np.array(list(map(self.published, distinct.tolist())), np.int64)[places]


class Likeness(NamedTuple):
    """What a community is recognised by."""

    core: frozenset[ActorId]
    labels: frozenset[str]


Roster = dict[int, Likeness]
"""The communities of one moment, by id."""


def roster_of(snapshot: Snapshot) -> Roster:
    """The communities that live in a snapshot."""
    graph, bags = snapshot.graph, snapshot.community_labels
    cores = snapshot.cores.T.tocsr()
    return {
        community: Likeness(
            frozenset(graph.actors[cores.indices[cores.indptr[row] : cores.indptr[row + 1]]]),
            frozenset(graph.labels[bags.indices[bags.indptr[row] : bags.indptr[row + 1]]]),
        )
        for row, community in enumerate(snapshot.community_ids.tolist())
    }


def carry_over(
    moments: Iterable[tuple[Roster, Roster]], used: Collection[int], undecided: range
) -> Numbering:
    """Give each community of a new history the id of the one most like it in the old.

    Args:
        moments: For each moment, its communities under the ids that were published, and those that
            the engine finds now. Earlier entries choose first.
        used: Every id that has been published. None of them passes to an unrelated community.
        undecided: The ids that the engine gave out in the part of the stream that can still be
            replayed. It ends at the engine's next id.
    """
    given: dict[int, int] = {}
    taken: set[int] = set()
    seen: set[int] = set()
    for old, new in moments:
        seen |= new.keys()
        for community, published in _pairs(old, new):
            if community not in given and published not in taken:
                given[community] = published
                taken.add(published)
    in_the_way = taken | {one for one in used if one in seen or one in undecided}
    displaced = sorted(one for one in in_the_way - given.keys() if one < undecided.stop)
    first_free = max([undecided.stop - 1, *used, *taken]) + 1
    given |= {community: first_free + place for place, community in enumerate(displaced)}
    return Numbering(
        {community: published for community, published in given.items() if community != published},
        first_new=undecided.stop,
        shift=first_free + len(displaced) - undecided.stop,
    )


def _pairs(old: Roster, new: Roster) -> list[tuple[int, int]]:
    """The new and the old communities whose cores overlap enough, the most alike first."""
    homes = defaultdict(list)
    for published, likeness in old.items():
        for actor in likeness.core:
            homes[actor].append(published)
    ranked = []
    for community, ours in new.items():
        overlaps = Counter(home for actor in ours.core for home in homes.get(actor, ()))
        for published, shared in overlaps.items():
            theirs = old[published]
            if shared >= LEAST_OVERLAP * min(len(ours.core), len(theirs.core)):
                # Labels tell apart the communities that one group has on several topics.
                fit = _jaccard(ours.core, theirs.core) * (1 + _jaccard(ours.labels, theirs.labels))
                ranked.append((-fit, community, published))
    return [(community, published) for _, community, published in sorted(ranked)]


def _jaccard(ours: frozenset, theirs: frozenset) -> float:
    return len(ours & theirs) / max(len(ours | theirs), 1)
