"""What the model looks like at one moment: frozen, and the same whatever led there."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.online.strength import tie_strength
from cotiles.engine.shortlists import RecalledClose
from cotiles.engine.sparse import refilled
from cotiles.settings.model import ModelSettings
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.verdicts import Verdicts, match_verdicts

if TYPE_CHECKING:
    from cotiles.engine.checkpoint import Checkpoint
    from cotiles.engine.memory import Memory

Derived = TypeVar("Derived")


@dataclass(frozen=True, eq=False)
class LiveGraph:
    """The live edges. Actors and labels are in text order, edges in the order of their ends."""

    actors: NDArray[np.object_]
    labels: NDArray[np.object_]
    ends: NDArray[np.int32]
    """Edges by 2, the lower actor first."""
    counts: NDArray[np.int32]
    """The live interactions on each edge."""
    unlabelled: NDArray[np.int32]
    """How many of them have no label."""
    latest: NDArray[np.int64]
    """The time of each edge's latest interaction."""
    adjacency: csr_array
    """Actors by actors, symmetric: live interactions."""
    edge_of: NDArray[np.int32]
    """The edge behind each entry of `adjacency`."""
    edge_labels: csr_array
    """Edges by labels: live interactions."""
    actor_labels: csr_array
    """Actors by labels: live interactions."""
    volumes: NDArray
    """What each edge's interactions are worth: their count, unless they have amounts."""
    amounts: NDArray[np.float64] | None
    """The total of each edge's amounts, or NaN. It is None if no live interaction has one."""

    @property
    def strengths(self) -> NDArray[np.float64]:
        """The strength of each edge."""
        return tie_strength(self.volumes)

    def by_actors(self, values: NDArray) -> csr_array:
        """Arrange a value for each edge as a symmetric matrix of actors by actors."""
        return refilled(self.adjacency, values.take(self.edge_of))

    @cached_property
    def degrees(self) -> NDArray[np.int32]:
        return np.diff(self.adjacency.indptr)

    @cached_property
    def position(self) -> dict[ActorId, int]:
        return dict(zip(self.actors.tolist(), range(len(self.actors)), strict=True))


class Event(NamedTuple):
    """A change since the last closed window. Sizes are those of the core.

    A community that is gone has one `death`, or one `merge` into `other`. One that is new has one
    `birth`, or one `split` from `other`.
    """

    kind: Literal["birth", "death", "merge", "split", "growth", "shrinkage"]
    community: int
    other: int | None
    at: int
    size_before: int
    size_after: int


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A window as it closed, or the open one as it stands. Communities are in the order of id."""

    settings: ModelSettings
    index: int
    start: int
    end: int
    clock: int
    """Everything up to and including this instant has happened: `end - 1` once closed."""
    closed: bool
    arrivals: int
    """The interactions of this window so far, self-loops apart."""
    self_loops: int
    graph: LiveGraph
    interactions: Interactions
    """The live interactions in time order, coded by the graph's actors and labels."""
    past: Interactions
    """The interactions that expired lately, in time order, with actors and labels of their own."""
    memory: "Memory"
    """The ties that the last consolidation remembered."""
    community_ids: NDArray[np.int64]
    born_at: NDArray[np.int64]
    community_labels: csr_array
    """Communities by labels: live interactions inside the core."""
    topics: csr_array
    """Communities by labels: where a row has any, only edges with one of them are inside."""
    cores: csr_array
    """Actors by communities: 1 for core."""
    members: csr_array
    """Actors by communities: 1 for core or periphery."""
    since: NDArray[np.int64]
    """For each entry of `members`, the start of the first window in its unbroken run."""
    primary: NDArray[np.int32]
    """Each actor's primary community, as a column of `members`, or -1."""
    events: list[Event]
    checkpoint: "Checkpoint | None"
    """Of a closed window: what `Model.restore` needs, beside the interactions, to carry on."""
    closes: tuple[RecalledClose, ...] = ()
    """The last few windows that closed before this one, the oldest first, then itself if closed."""
    names: DisplayNames = field(default_factory=DisplayNames)
    """What people call the actors and the labels. The engine leaves it empty."""
    verdicts: Verdicts = field(default_factory=dict)
    """What analysts have said of actors. The engine leaves it empty."""

    @cached_property
    def _derived(self) -> dict[Callable, Any]:
        return {}

    def once(self, derive: Callable[["Snapshot"], Derived]) -> Derived:
        """Return `derive(self)`, and keep it for the next caller, who must not change it.

        A copy that `dataclasses.replace` makes starts with nothing kept.
        """
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return self._derived[derive]

    @cached_property
    def actor_names(self) -> NDArray[np.object_]:
        """How a sentence spells each of `graph.actors`: by its name, or else by its id."""
        return np.array(self.names.of_actors(self.graph.actors.tolist()), object)

    @cached_property
    def label_names(self) -> NDArray[np.object_]:
        """How a sentence spells each of `graph.labels`: by its name, or else as it is."""
        if not self.names.labels:
            return self.graph.labels
        return np.array(self.names.of_labels_in_prose(self.graph.labels.tolist()), object)

    def with_verdicts(self, given: Verdicts) -> "Snapshot":
        """Return it with the verdicts of a table, whose ids may be spelled as a file has them."""
        if not given:
            return self
        return replace(self, verdicts=match_verdicts(given, self.graph.position))
