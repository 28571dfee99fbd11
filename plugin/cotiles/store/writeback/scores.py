"""Makes the active actors' scores in the graph equal to a snapshot's, writing only what differs."""

import logging
from collections.abc import Iterable
from typing import Any

import numpy as np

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

Scores = tuple[Any, ...]
"""An actor's id, and then its values in the order of `SCORE_PROPERTIES` and `SCORED_FEATURES`."""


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
    """Remembers a hash of what each actor has in the graph."""

    def __init__(self) -> None:
        self._hashes: dict[ActorId, int | None] = {}

    def remember(self, actor: StoredActor) -> None:
        """Take note of the scores that one node has in the graph."""
        found = _hash_of_stored(actor)
        # Nodes that share an id are one actor, and must all get its values.
        is_consistent = self._hashes.get(actor.id, found) == found
        self._hashes[actor.id] = found if is_consistent else None

    def wrote(self, actor: StoredActor) -> bool:
        """Whether a node has the scores that it was last known to have."""
        if actor.id not in self._hashes:
            return not actor.has_scores
        return self._hashes[actor.id] == _hash_of_stored(actor)

    def forget(self, actors: Iterable[ActorId]) -> None:
        """Take note that these actors have no scores that can be trusted."""
        for actor in actors:
            self._hashes.pop(actor, None)

    def differing(self, snapshot: Snapshot, features: list[str]) -> list[Scores]:
        """Score a snapshot, and return the rows that differ from the graph's.

        This changes nothing, so other steps may run meanwhile.

        Args:
            snapshot: The open window.
            features: Those of the `SCORED_FEATURES` that are ours to write.
        """
        columns: dict[str, Any] = assess_actors(snapshot) | {"liveDegree": snapshot.graph.degrees}
        columns["topLabels"] = list(map(tuple, columns["topLabels"]))
        values = [_listed(columns[key]) for key in SCORE_PROPERTIES]
        absent = [None] * len(snapshot.graph.actors)
        for feature, names in SCORED_FEATURES.items():
            for key in names.actor_properties:
                values.append(_listed(columns[key]) if feature in features else absent)
        rows = zip(snapshot.graph.actors.tolist(), *values, strict=True)
        return [row for row in rows if self._hashes.get(row[0]) != _hash(row)]

    def write(self, writer: Writer, rows: list[Scores], clock: int) -> None:
        """Write these rows with the clock as their `scoredAt`, and remember them."""
        self._hashes.update((row[0], _hash(row)) for row in rows)
        writer.send_rows("store/actors/write_scores", rows, at=epoch(clock))


def _hash_of_stored(actor: StoredActor) -> int | None:
    scores = (tuple(score) if isinstance(score, list) else score for score in actor.scores)
    return _hash((actor.id, *scores))


def _hash(row: Scores) -> int | None:
    try:
        return hash(row)
    except TypeError:  # Someone has put a value that has no hash, such as bytes, in a score.
        return None


def _listed(column: Any) -> list:
    if isinstance(column, list):
        return column
    if column.dtype.kind != "M":
        return column.tolist()
    times = zip(column.view(np.int64).tolist(), np.isnat(column).tolist(), strict=True)
    return [None if is_missing else tuple(epoch(time)) for time, is_missing in times]
