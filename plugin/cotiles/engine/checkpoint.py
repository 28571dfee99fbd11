"""What the model holds at a window's close beyond the live interactions, and its stored form."""

import json
import zlib
from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import compress, repeat
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.communities import Communities, Groups
from cotiles.engine.memory import Memory
from cotiles.engine.past import rows_from_stored, rows_to_stored, rows_without
from cotiles.engine.shortlists import Candidate, Shortlist, shortlist_without
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import from_pairs
from cotiles.errors import CotilesError
from cotiles.stream.interactions import ActorId, Interactions

_FORMAT = 2


def _column() -> NDArray[np.int64]:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """The field names are the stored format. Without arguments: the time before any window.

    A field that says anything about an actor must be covered by `named_actors` and `without`,
    on which the erasure of actors rests.
    """

    clock: int = 0
    start: int = 0
    """Of the first window."""
    quiet: int = 0
    """How many windows in a row have closed unchanged."""
    next_id: int = 1
    actors: list[ActorId] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    ids: NDArray[np.int64] = field(default_factory=_column)
    born: NDArray[np.int64] = field(default_factory=_column)
    # An entry for each membership, with positions in `actors` and `ids`.
    member: NDArray[np.integer] = field(default_factory=_column)
    member_of: NDArray[np.integer] = field(default_factory=_column)
    core: NDArray[np.integer] = field(default_factory=_column)
    primary: NDArray[np.integer] = field(default_factory=_column)
    since: NDArray[np.int64] = field(default_factory=_column)
    # An entry for each label of a topic, with positions in `labels` and `ids`.
    topic: NDArray[np.int64] = field(default_factory=_column)
    topic_of: NDArray[np.int64] = field(default_factory=_column)
    # An entry for each unexpired interaction that a removal ended: its time, and its place among
    # the interactions of that instant. Replaying the removals would not do: one may have ended an
    # interaction that is too old to be read.
    removed_at: NDArray[np.int64] = field(default_factory=_column)
    removed_place: NDArray[np.int64] = field(default_factory=_column)
    memory: Memory = field(default_factory=Memory)
    """The first release stored none, so a model that is restored from it starts remembering."""
    past: Interactions = field(default_factory=Interactions.from_rows)
    """The interactions that expired lately. The first release stored none of these either."""
    shortlists: list[Shortlist] = field(default_factory=list)
    """Those of the last closes, the oldest first. `checkpoint_to_store` fills them in."""

    def to_bytes(self) -> bytes:
        """The stored form: compressed JSON."""
        stored = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        stored["memory"] = self.memory.stored()
        stored["past"] = rows_to_stored(self.past)
        text = json.dumps(
            {"format": _FORMAT, **stored}, default=np.ndarray.tolist, separators=(",", ":")
        )
        return zlib.compress(text.encode(), 1)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        try:
            stored = json.loads(zlib.decompress(data))
        except (zlib.error, ValueError) as error:
            raise CotilesError(
                f"A stored checkpoint is damaged ({error}). Run `cotiles rebuild`."
            ) from error
        if stored.pop("format") > _FORMAT:
            raise CotilesError("A stored checkpoint has a newer format. Upgrade neo4j-cotiles.")
        for entry in fields(cls):
            if entry.default_factory is _column:
                stored[entry.name] = np.array(stored[entry.name], np.int64)
        if "memory" in stored:
            stored["memory"] = Memory.from_stored(stored["memory"])
        if "past" in stored:
            stored["past"] = rows_from_stored(stored["past"])
        shortlists = stored.get("shortlists", [])
        stored["shortlists"] = [list(map(Candidate._make, listed)) for listed in shortlists]
        return cls(**stored)

    @property
    def named_actors(self) -> set[ActorId]:
        """Every actor whose id is stored here."""
        listed = (candidate.actor for shortlist in self.shortlists for candidate in shortlist)
        return {*self.actors, *self.memory.actors.tolist(), *self.past.actors.tolist(), *listed}

    def without(self, actors: Collection[ActorId], labels: Collection[str] = ()) -> Self:
        """This checkpoint with nothing left of these actors, nor of these labels."""
        actor_stays = np.array([actor not in actors for actor in self.actors], bool)
        label_stays = np.array([label not in labels for label in self.labels], bool)
        memberships, topics = actor_stays[self.member], label_stays[self.topic]
        return replace(
            self,
            actors=list(compress(self.actors, actor_stays)),
            member=(np.cumsum(actor_stays) - 1)[self.member[memberships]],
            member_of=self.member_of[memberships],
            core=self.core[memberships],
            primary=self.primary[memberships],
            since=self.since[memberships],
            labels=list(compress(self.labels, label_stays)),
            topic=(np.cumsum(label_stays) - 1)[self.topic[topics]],
            topic_of=self.topic_of[topics],
            memory=self.memory.without(actors),
            past=rows_without(self.past, actors, labels),
            shortlists=[shortlist_without(shortlist, actors) for shortlist in self.shortlists],
        )

    def cores_by_id(self) -> dict[int, frozenset[ActorId]]:
        """The core actors of each community."""
        cores: dict[int, list[ActorId]] = {community: [] for community in self.ids.tolist()}
        is_core = self.core > 0
        communities = self.ids[self.member_of[is_core]].tolist()
        for member, community in zip(self.member[is_core].tolist(), communities, strict=True):
            cores[community].append(self.actors[member])
        return {community: frozenset(core) for community, core in cores.items()}

    def primaries_of(self, actors: list[ActorId]) -> NDArray[np.int64]:
        """The id of each one's primary community, or 0."""
        return np.fromiter(map(self._primary_ids.get, actors, repeat(0)), np.int64, len(actors))

    @cached_property
    def _primary_ids(self) -> dict[ActorId, int]:
        chosen = self.primary > 0
        actors = [self.actors[member] for member in self.member[chosen].tolist()]
        return dict(zip(actors, self.ids[self.member_of[chosen]].tolist(), strict=True))

    @cached_property
    def core_sizes(self) -> NDArray[np.int64]:
        return np.bincount(self.member_of[self.core > 0], minlength=len(self.ids))

    def members_in(self, graph: LiveGraph) -> NDArray[np.int64]:
        """For each membership, its actor's place in the graph, or -1."""
        if not len(self.member):
            return _column()
        places = map(graph.position.get, self.actors, repeat(-1))
        return np.fromiter(places, np.int64, len(self.actors))[self.member]

    def cores_among(self, members: NDArray[np.int64], actors: int) -> csr_array:
        """Communities by a graph's actors, given `members_in` that graph."""
        kept = (self.core > 0) & (members >= 0)
        return from_pairs(self.member_of[kept], members[kept], (len(self.ids), actors))

    def primaries_among(self, members: NDArray[np.int64], actors: int) -> NDArray[np.int64]:
        """As `primaries_of` all of a graph's actors, given `members_in` that graph."""
        kept, ids = (self.primary > 0) & (members >= 0), np.zeros(actors, np.int64)
        ids[members[kept]] = self.ids[self.member_of[kept]]
        return ids

    def communities_in(self, graph: LiveGraph) -> Communities:
        labels = graph.labels.tolist()
        position = {label: code for code, label in enumerate(labels)} if self.labels else {}
        topic = np.array([position.get(label, -1) for label in self.labels], np.int64)[self.topic]
        groups = Groups(
            self.cores_among(self.members_in(graph), len(graph.actors)),
            from_pairs(self.topic_of[topic >= 0], topic[topic >= 0], (len(self.ids), len(labels))),
        )
        return Communities(groups, self.ids, self.born, self.next_id)
