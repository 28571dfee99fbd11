"""Makes the active actors' scores in the graph equal to a snapshot's, writing only what differs."""

from collections.abc import Iterable
from typing import Any

from cotiles.engine.snapshot import Snapshot
from cotiles.scores.actors import score_actors
from cotiles.store.locking.writer import Writer
from cotiles.store.names import SCORE_PROPERTIES
from cotiles.store.reading.results import StoredActor
from cotiles.store.times import epoch
from cotiles.stream.interactions import ActorId

Scores = tuple[Any, ...]
"""An actor's id, and then its values in the order of `SCORE_PROPERTIES`."""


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

    def differing(self, snapshot: Snapshot) -> list[Scores]:
        """Score a snapshot, and return the rows that differ from the graph's.

        This changes nothing, so other steps may run meanwhile.
        """
        columns: dict[str, Any] = score_actors(snapshot) | {"liveDegree": snapshot.graph.degrees}
        columns["topLabels"] = list(map(tuple, columns["topLabels"]))
        values = (_listed(columns[key]) for key in SCORE_PROPERTIES)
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
    return column if isinstance(column, list) else column.tolist()
