"""What consolidation remembers from one time to the next: faded ties, and the standing division.

One window of a sparse stream holds too little evidence to divide it, while several do. So each pair
that has met keeps a tie, whose strength at a consolidation is

    max(strength of its live edge, its strength at the last consolidation * 2 ** (-elapsed / h))

where the half-life `h` is `memory * ttl`. This is the temporal smoothing of Chakrabarti, Kumar and
Tomkins, "Evolutionary Clustering", KDD 2006, applied to the graph rather than to the cost.
"""

import base64
import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import best_columns, from_pairs, inverse
from cotiles.stream.interactions import ActorId

SAY_OF_THE_PAST = 0.7
"""A remembered strength counts this much, so that the present outweighs even the recent past."""
FAINTEST = 0.1
"""A tie that has faded below this strength is forgotten. One interaction has a strength of 1."""
FADED_PER_LIVE_EDGE = 3
FADED_ALWAYS_ALLOWED = 20_000
"""The memory holds this many faded ties and `FADED_PER_LIVE_EDGE` more, and drops the faintest."""
_PRIOR_VARIANCE = 9


class TrackRecord(NamedTuple):
    """How well the division of a lump has foretold who newly meets. It fades as the ties do.

    Attributes:
        excess: How many more new pairs were inside one part than chance would put there.
        variance: The variance of that number, if the division foretold nothing.
        on_trial: The homes hold a division of a lump that is not yet good enough to publish.
        adopted: The homes hold a division of a lump that has been published.
        undivided: The share of the grouped actors in the largest group that the tests of evidence
            and contrast last left whole. It is 1 while there are too few actors to tell.
        by_labels: A lump with almost no triangles was divided into topics instead. Its cores are
            too small for most actors to border on one, so their labels place them.
    """

    excess: float = 0.0
    variance: float = 0.0
    on_trial: bool = False
    adopted: bool = False
    undivided: float = 1.0
    by_labels: bool = False

    @property
    def deviations(self) -> float:
        """The excess in standard deviations. The added variance discounts very few pairs."""
        return self.excess / math.sqrt(self.variance + _PRIOR_VARIANCE)

    def credited(self, deviations: float) -> Self:
        """This record with its excess raised, if need be, to so many standard deviations."""
        least = deviations * math.sqrt(self.variance + _PRIOR_VARIANCE)
        return self._replace(excess=max(self.excess, least))

    def faded(self, factor: float) -> Self:
        """This record with each pair counting `factor` times as much."""
        return self._replace(excess=self.excess * factor, variance=self.variance * factor**2)


def _no_pairs() -> NDArray[np.int32]:
    return np.zeros((0, 2), np.int32)


@dataclass(frozen=True, eq=False)
class Memory:
    """The ties and the groups as of one instant. Without arguments, it remembers nothing.

    Attributes:
        clock: The instant up to which the ties have faded.
        actors: Everyone who has a tie.
        homes: For each actor, a number for the group in which it was last placed, or -1.
        ends: The two ends of each tie, as positions in `actors`.
        strengths: The strength of each tie.
        record: How well the homes have foretold new pairs within lumps.
        introductions: The live edges that the last refresh found between actors who each had a
            home, but no tie to the other. They serve one consolidation, and are not stored.
    """

    clock: int = 0
    actors: NDArray[np.object_] = field(default_factory=lambda: np.zeros(0, object))
    homes: NDArray[np.int32] = field(default_factory=lambda: np.zeros(0, np.int32))
    ends: NDArray[np.int32] = field(default_factory=_no_pairs)
    strengths: NDArray[np.float32] = field(default_factory=lambda: np.zeros(0, np.float32))
    record: TrackRecord = field(default_factory=TrackRecord)
    introductions: NDArray[np.int32] = field(default_factory=_no_pairs)

    def __eq__(self, other: object) -> bool:
        """Two memories are equal if a checkpoint would store the same for both."""
        return isinstance(other, Memory) and self.stored() == other.stored()

    def refreshed(self, graph: LiveGraph, now: int, half_life: float) -> Self:
        """Let the ties fade until `now`, and take in the live graph.

        In the result, the graph's actors and its edges come first, in the graph's own order.
        """
        place = self._places_in(graph)
        absent = place < 0
        place[absent] = len(graph.actors) + np.arange(absent.sum())
        actors = np.concatenate([graph.actors, self.actors[absent]])
        homes = np.full(len(actors), -1, np.int32)
        homes[place] = self.homes

        fading = 0.5 ** ((now - self.clock) / half_life) if len(self.ends) else 0.0
        ends, strengths = place.take(self.ends), self.strengths * np.float32(fading)
        edge = _edges_at(ends, graph)
        renewed = np.flatnonzero(edge >= 0)
        before = np.zeros(len(graph.ends), np.float32)
        before[edge[renewed]] = strengths[renewed]
        is_introduction = homes.take(graph.ends.T).min(axis=0, initial=0) >= 0
        is_introduction[edge[renewed]] = False

        faded = np.flatnonzero((edge < 0) & (strengths >= FAINTEST))
        room = FADED_ALWAYS_ALLOWED + FADED_PER_LIVE_EDGE * len(graph.ends)
        if len(faded) > room:
            faded = faded[_highest(strengths[faded], room)]
        live = np.maximum(before, graph.strengths.astype(np.float32))
        return type(self)(
            clock=now,
            actors=actors,
            homes=homes,
            ends=np.concatenate([graph.ends, ends.take(faded, axis=0)]),
            strengths=np.concatenate([live, strengths[faded]]),
            record=self.record.faded(fading),
            introductions=graph.ends.compress(is_introduction, axis=0),
        )._without_loners()

    def rehomed(self, groups: NDArray, record: TrackRecord) -> Self:
        """Note the new group of each of the first actors, which is -1 for one that has none.

        Every other actor goes with the group that most of its former companions are in now.
        """
        former = self.homes[: len(groups)]
        moved = (groups >= 0) & (former >= 0)
        # The last row stays empty, and is what the -1 of an actor with no home selects.
        shape = (int(self.homes.max()) + 2, int(groups.max()) + 2)
        heirs = best_columns(from_pairs(former[moved], groups[moved], shape))
        homes = heirs[self.homes].astype(np.int32)
        placed = np.flatnonzero(groups >= 0)
        homes[placed] = groups[placed]
        return replace(self, homes=homes, record=record, introductions=_no_pairs())

    def ties_among(self, graph: LiveGraph) -> csr_array:
        """The live and the remembered ties of any live graph's actors, as a symmetric matrix.

        Each has the strength of its live edge, or `SAY_OF_THE_PAST` times the remembered one if
        that is more.
        """
        live = graph.by_actors(graph.strengths)
        one, other = self._places_in(graph).take(self.ends.T)
        kept = np.flatnonzero((one >= 0) & (other >= 0))
        strengths = SAY_OF_THE_PAST * self.strengths[kept].astype(np.float64)
        past = from_pairs(one[kept], other[kept], live.shape, strengths)
        return live.maximum(past + past.T)

    def without(self, actors: Collection[ActorId]) -> Self:
        """This memory with nothing left of these actors."""
        stays = np.array([actor not in actors for actor in self.actors.tolist()], bool)
        kept = stays[self.ends].all(axis=1)
        return replace(self, ends=self.ends[kept], strengths=self.strengths[kept])._without_loners()

    def stored(self) -> dict[str, Any]:
        """The form that a checkpoint holds as JSON. The ties are little-endian bytes in Base64."""
        return {
            "clock": self.clock,
            "actors": self.actors.tolist(),
            "homes": self.homes.tolist(),
            "ends": base64.b64encode(self.ends.T.astype("<i4").tobytes()).decode(),
            "strengths": base64.b64encode(self.strengths.astype("<f4").tobytes()).decode(),
            "record": self.record._asdict(),
        }

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> Self:
        """Read what `stored` returned."""
        return cls(
            clock=stored["clock"],
            actors=np.array(stored["actors"], object),
            homes=np.array(stored["homes"], np.int32),
            ends=np.frombuffer(base64.b64decode(stored["ends"]), "<i4").reshape(2, -1).T,
            strengths=np.frombuffer(base64.b64decode(stored["strengths"]), "<f4"),
            record=TrackRecord(**stored["record"]),
        )

    def _places_in(self, graph: LiveGraph) -> NDArray[np.int32]:
        """Each remembered actor's position in the graph, or -1."""
        places = map(graph.position.get, self.actors.tolist(), repeat(-1))
        return np.fromiter(places, np.int32, len(self.actors))

    def _without_loners(self) -> Self:
        """Drop the actors that have no tie left. Those of the live graph keep their places."""
        tied = np.zeros(len(self.actors), bool)
        tied[self.ends.astype(np.intp)] = True
        if tied.all():
            return self
        ends = inverse(np.flatnonzero(tied), len(tied)).take(self.ends)
        return replace(self, actors=self.actors[tied], homes=self.homes[tied], ends=ends)


def _highest(values: NDArray, count: int) -> NDArray[np.bool_]:
    """Mark so many of the highest values, taking the first among equal ones."""
    lowest_kept = np.partition(values, -count)[-count]
    is_kept = values > lowest_kept
    is_kept[np.flatnonzero(values == lowest_kept)[: count - np.count_nonzero(is_kept)]] = True
    return is_kept


def _edges_at(ends: NDArray[np.int32], graph: LiveGraph) -> NDArray[np.intp]:
    """Find the live edge between each pair of ends, or give -1."""
    low, high = np.minimum(*ends.T), np.maximum(*ends.T)
    both_live = np.flatnonzero(high < len(graph.actors))
    wanted = low[both_live].astype(np.int64) << 32 | high[both_live]
    keys = np.append(graph.ends[:, 0].astype(np.int64) << 32 | graph.ends[:, 1], -1)
    found = np.searchsorted(keys[:-1], wanted)
    edge = np.full(len(ends), -1)
    edge[both_live] = np.where(keys[found] == wanted, found, -1)
    return edge
