"""Makes the active actors' scores in the graph equal to a snapshot's, writing only what differs."""

import logging
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.assessment import assess_actors
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import Writer
from cotiles.store.names import SCORE_PROPERTIES, SCORED_FEATURES
from cotiles.store.reading.results import StoredActor
from cotiles.store.reading.state import read_state
from cotiles.store.times import epoch
from cotiles.store.writeback.features import claim_feature
from cotiles.stream.interactions import ActorId

log = logging.getLogger(__name__)

Values = tuple[Any, ...]
"""One actor's values of some properties, in the order of `names.py`."""

UNRANKED: Values = (0.0, 0.0, "It has not been ranked yet.", False, None, None)
"""The ranking that a new actor has until a scoring compares it with all the others."""


class ActorRow(NamedTuple):
    """A row of write.cypher. What is None stays as it is in the graph."""

    id: ActorId
    memberships: list[Any] | None = None
    scores: Values | None = None
    """The values of `SCORE_PROPERTIES`, which an actor's neighbourhood decides."""
    ranking: Values | None = None
    """The values of `SCORED_FEATURES`, which only a scoring of everyone writes."""


def write_actors(writer: Writer, rows: list[ActorRow], at: list[int] | None) -> None:
    """Write these rows, with this epoch time as their `scoredAt`."""
    risk = [writer.store.schema.own(key) for key in ("dropoutRisk", "dropoutReason")]
    plain = list(map(tuple, rows))  # The driver refuses named tuples.
    writer.send_halves("store/actors/write", plain, at=at, risk=risk, unranked=UNRANKED)


def score_values(columns: dict[str, Any], degrees: NDArray) -> Iterator[Values]:
    """Turn the columns of a scoring into each actor's values of `SCORE_PROPERTIES`."""
    columns = columns | {"liveDegree": degrees, "topLabels": [*map(tuple, columns["topLabels"])]}
    return zip(*(_listed(columns[key]) for key in SCORE_PROPERTIES), strict=True)


def claim_scored_features(fence: Fence) -> list[str]:
    """Make the `SCORED_FEATURES` ours, and return those that are. Warn of any that is taken."""
    state = read_state(fence.store)
    ours = []
    for feature, names in SCORED_FEATURES.items():
        try:
            if state is None or feature not in state.features:
                claim_feature(fence, feature)
        except InputError as refusal:
            log.warning("Not written: %s. %s", ", ".join(names.actor_properties), refusal)
        else:
            ours.append(feature)
    return ours


class WrittenScores:
    """Remembers a hash of the scores that each actor has in the graph, and one of its ranking."""

    def __init__(self) -> None:
        self._scores: dict[ActorId, int | None] = {}
        self._rankings: dict[ActorId, int | None] = {}
        self._rescored: set[ActorId] = set()
        """The actors that a tick has scored since the last snapshot was taken."""

    def remember(self, actor: StoredActor) -> None:
        """Take note of the scores that one node has in the graph."""
        for hashes, found in zip((self._scores, self._rankings), _hashes_of(actor), strict=True):
            # Nodes that share an id are one actor, and must all get its values.
            is_consistent = hashes.get(actor.id, found) == found
            hashes[actor.id] = found if is_consistent else None

    def wrote(self, actor: StoredActor) -> bool:
        """Whether a node has the scores that it was last known to have."""
        if actor.id not in self._scores:
            return not actor.has_scores
        scores, ranking = _hashes_of(actor)
        # The ranking that a tick gives to a new actor is not remembered, since a scoring is due.
        return self._scores[actor.id] == scores and self._rankings.get(actor.id, ranking) == ranking

    def forget(self, actors: Iterable[ActorId]) -> None:
        """Take note that these actors have no scores that can be trusted."""
        for actor in actors:
            self._scores.pop(actor, None)
            self._rankings.pop(actor, None)
            self._rescored.discard(actor)

    def note_rescored(self, scores: dict[ActorId, Values]) -> dict[ActorId, Values]:
        """Remember the scores of a tick, and return those that differ and so must be written."""
        self._rescored.update(scores)
        differing = {one: now for one, now in scores.items() if self._scores.get(one) != hash(now)}
        self._scores.update((actor, hash(values)) for actor, values in differing.items())
        return differing

    def note_snapshot(self) -> None:
        """Take note that a scoring begins, from a snapshot that is newer than every tick."""
        self._rescored = set()

    def differing(self, snapshot: Snapshot, features: list[str]) -> list[ActorRow]:
        """Score a snapshot, and return the scores and rankings that differ from the graph's.

        This changes nothing, so other steps may run meanwhile.

        Args:
            snapshot: The open window.
            features: Those of the `SCORED_FEATURES` that are ours to write.
        """
        actors, columns = snapshot.graph.actors.tolist(), assess_actors(snapshot)
        absent = [None] * len(actors)
        ranked = [
            _listed(columns[key]) if feature in features else absent
            for feature, names in SCORED_FEATURES.items()
            for key in names.actor_properties
        ]
        scored = score_values(columns, snapshot.graph.degrees)
        rows = []
        for actor, scores, ranking in zip(actors, scored, zip(*ranked, strict=True), strict=True):
            new_scores = None if self._scores.get(actor) == hash(scores) else scores
            new_ranking = None if self._rankings.get(actor) == hash(ranking) else ranking
            if new_scores or new_ranking:
                rows.append(ActorRow(actor, None, new_scores, new_ranking))
        return rows

    def write(self, writer: Writer, rows: list[ActorRow], clock: int) -> list[ActorId]:
        """Write and remember rows of `differing`, and return the actors that were written.

        Scores that a tick has written since the snapshot are the newer ones, and stay.
        """
        rows = [row._replace(scores=None) if row.id in self._rescored else row for row in rows]
        rows = [row for row in rows if row.scores or row.ranking]
        self._scores.update((row.id, hash(row.scores)) for row in rows if row.scores)
        self._rankings.update((row.id, hash(row.ranking)) for row in rows if row.ranking)
        write_actors(writer, rows, epoch(clock))
        return [row.id for row in rows]


def _hashes_of(actor: StoredActor) -> tuple[int | None, int | None]:
    """Return the hash of a node's scores, and that of its ranking."""
    values = tuple(tuple(one) if isinstance(one, list) else one for one in actor.scores)
    return _hash(values[: len(SCORE_PROPERTIES)]), _hash(values[len(SCORE_PROPERTIES) :])


def _hash(values: Values) -> int | None:
    try:
        return hash(values)
    except TypeError:  # Someone has put a value that has no hash, such as bytes, in a score.
        return None


def _listed(column: Any) -> list:
    if isinstance(column, list):
        return column
    if column.dtype.kind != "M":
        return column.tolist()
    times = zip(column.view(np.int64).tolist(), np.isnat(column).tolist(), strict=True)
    return [None if is_missing else tuple(epoch(time)) for time, is_missing in times]
