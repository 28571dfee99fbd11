"""The results of an earlier instant, as the rows that the graph would have held then."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from cotiles.engine.snapshot import Snapshot
from cotiles.output import columns
from cotiles.store.writeback import communities
from cotiles.store.writeback.communities import Living
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import SECOND, to_datetime

Row = dict[str, Any]
"""The properties of a node or a relationship, under their names in the graph."""


class ScoredWindow(NamedTuple):
    """A closed window, with the columns of the actors that were live in it."""

    number: int
    end: int
    actors: columns.Columns


class Passage:
    """Collects what a replay passes on its way: the communities that end, and the last windows.

    Args:
        living: The communities at the checkpoint from which the replay starts.
        history: How many closed windows to keep.
    """

    def __init__(self, living: Living, history: int) -> None:
        self._living = living
        self.windows: deque[Snapshot] = deque(maxlen=history)
        self.ended: list[Row] = []
        self.lineage: list[Row] = []

    def add(self, snapshot: Snapshot) -> None:
        """Take the next closed window, or last of all the open one."""
        if ends := communities.endings(snapshot):
            before = communities.living(self.windows[-1]) if self.windows else self._living
            self.ended += map(_ended_row, communities.ended(ends, before))
        self.lineage += lineage_rows(snapshot)
        if snapshot.closed:
            self.windows.append(snapshot)


@dataclass(frozen=True, eq=False)
class Recollection:
    """One instant. Each table is made when it is first read.

    Attributes:
        snapshot: The model at that instant.
        ended: The communities that had ended by then.
        lineage: The merges and splits up to then.
        replayed: The last windows that closed in the replay.
        first_replayed: The window in which the replay began. The graph has those before it.
    """

    snapshot: Snapshot
    ended: Sequence[Row] = ()
    lineage: Sequence[Row] = ()
    replayed: Sequence[ScoredWindow] = ()
    first_replayed: int = 0

    @classmethod
    def after(cls, passage: Passage, snapshot: Snapshot, first_replayed: int) -> Self:
        """Make one from a passage that has come as far as the snapshot."""
        replayed = [
            ScoredWindow(window.index, window.end, columns.actor_columns(window))
            for window in passage.windows
        ]
        return cls(snapshot, passage.ended, passage.lineage, replayed, first_replayed)

    @cached_property
    def actors(self) -> dict[ActorId, Row]:
        """The actors with a live edge, by id."""
        return actor_rows(self.snapshot)

    @cached_property
    def living(self) -> dict[int, Row]:
        """The living communities, in the order of their ids."""
        return community_rows(self.snapshot)

    @cached_property
    def communities(self) -> dict[int, Row]:
        """The living and the ended communities, by id."""
        return {row["id"]: row for row in self.ended} | self.living

    def actor(self, id: ActorId) -> Row:
        """Return an actor's properties, whether or not it had a live edge."""
        return self.actors.get(id) or {
            "id": id,
            "communityRole": "inactive",
            "communityIds": [],
            "coreCommunityIds": [],
        }

    def members(self, community: int) -> list[Row]:
        """Return the actors in the core or the periphery of a community."""
        return [actor for actor in self.actors.values() if community in actor["communityIds"]]

    def name_of(self, community: int | None) -> str | None:
        """Return a community's name, or None if there is no such community."""
        return self.communities.get(community or 0, {}).get("name")


def actor_rows(snapshot: Snapshot) -> dict[ActorId, Row]:
    """Return the properties of a snapshot's actors, by id."""
    table = columns.actor_columns(snapshot)
    table["liveDegree"] = table.pop("degree")
    table["scoredAt"] = [to_datetime(snapshot.clock)] * len(snapshot.graph.actors)
    return {row["id"]: row for row in rows_of(table)}


def community_rows(snapshot: Snapshot) -> dict[int, Row]:
    """Return the properties of a snapshot's communities, by id."""
    return {row["id"]: row for row in rows_of(columns.community_columns(snapshot))}


def lineage_rows(snapshot: Snapshot) -> list[Row]:
    """Return the merges and splits of a snapshot's window."""
    return [
        {
            "kind": event.kind,
            "at": to_datetime(event.at),
            "communityId": event.community,
            "otherId": event.other,
        }
        for event in snapshot.events
        if event.other is not None
    ]


def rows_of(table: columns.Columns) -> list[Row]:
    """Turn columns into rows of Python's own values, with None in the gaps."""
    cells = zip(*map(_values, table.values()), strict=True)
    return [dict(zip(table, row, strict=True)) for row in cells]


def _values(column: Any) -> Iterable[Any]:
    if isinstance(column, list):
        return column
    if column.dtype.kind == "M":
        return [time and time.replace(tzinfo=UTC) for time in column.tolist()]
    if column.dtype.kind == "f":
        return np.ma.masked_invalid(column).tolist()
    return column.tolist()


def _ended_row(written: communities.Row) -> Row:
    """Turn a row for the write-back into the properties that it leaves."""
    times = {}
    for key in ("bornAt", "endedAt"):
        seconds, nanoseconds = written[key]
        times[key] = to_datetime(seconds * SECOND + nanoseconds // 1000)
    return {"id": written["id"], **written["values"], "active": False, **times}
