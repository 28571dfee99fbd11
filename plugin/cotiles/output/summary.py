"""What the main job found, in a few lines: the same from the graph as from a snapshot."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, Self

import numpy as np

from cotiles.engine.snapshot import Snapshot
from cotiles.output import columns
from cotiles.output.naming import with_name_columns
from cotiles.scores.strength import BY_CHANCE
from cotiles.stream.time import to_datetime

ROWS = 5
OF_COMMUNITIES = ("id", "name", "size", "coreSize", "strength", "strengthLevel")
OF_OUTLIERS = ("id", "name", "attentionScore", "attentionReason")


@dataclass(frozen=True)
class RunSummary:
    clock: datetime
    ttl: timedelta
    window: timedelta
    in_first_window: bool
    actors: int
    members: int
    cores: int
    communities: int
    by_chance: int
    """How many of the communities are no stronger than chance."""
    largest: list[dict[str, Any]]
    queued: int
    """How many actors need attention."""
    outliers: list[dict[str, Any]]
    """The first of them."""

    @classmethod
    def of_snapshot(cls, snapshot: Snapshot) -> Self:
        """Score a window, and summarise it."""
        actors = with_name_columns(snapshot, columns.actor_columns(snapshot))
        return cls.of_tables(snapshot, actors, columns.community_columns(snapshot))

    @classmethod
    def of_tables(
        cls, snapshot: Snapshot, actors: columns.Columns, communities: columns.Columns
    ) -> Self:
        """Summarise a window that has been scored."""
        counts = columns.window_counts(snapshot)
        living = np.arange(counts["communities"])
        queue = np.flatnonzero(actors["needsAttention"])
        return cls(
            clock=to_datetime(snapshot.clock),
            ttl=snapshot.settings.ttl,
            window=snapshot.settings.window,
            in_first_window=snapshot.index == 0,
            actors=counts["actors"],
            members=counts["members"],
            cores=counts["coreActors"],
            communities=counts["communities"],
            by_chance=list(communities["strengthLevel"]).count(BY_CHANCE),
            largest=_highest(communities, living, "size", OF_COMMUNITIES),
            queued=len(queue),
            outliers=_highest(actors, queue, "attentionScore", OF_OUTLIERS),
        )


def _highest(
    table: columns.Columns, rows: np.ndarray, by: str, keys: Iterable[str]
) -> list[dict[str, Any]]:
    """A snapshot's rows are in the order of id, which a stable sort keeps among equals."""
    first = rows[np.argsort(-np.asarray(table[by])[rows], kind="stable")[:ROWS]]
    return [{key: table[key][row] for key in keys if key in table} for row in first]
