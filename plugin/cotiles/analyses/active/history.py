"""The interactions around one actor at one moment, read without the rest of the stream."""

from collections import deque
from collections.abc import Collection
from datetime import timedelta

import numpy as np

from cotiles.analyses.source import (
    Source,
    involving,
)
from cotiles.engine.model import Model
from cotiles.settings.model import ModelSettings
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import span_micros


def live_around(
    source: Source, actor: ActorId, hops: int, at: int, lookback: timedelta
) -> Interactions:
    """The live interactions of the actors within `hops` of this one, fetched a hop at a time."""
    parts: list[Interactions] = []
    visited: set[ActorId] = set()
    frontier = {actor}
    while frontier and len(parts) <= hops:
        rows = _live(source, frontier, at, lookback)
        parts.append(rows.take(~involving(rows, visited)))
        visited |= frontier
        frontier = set(rows.actors[np.union1d(rows.source, rows.target)]) - visited
    return Interactions.concat(parts)


def nearest_time(source: Source, actor: ActorId, at: int) -> int | None:
    """When the actor last interacted with another up to this instant, or else first did."""
    rows = source.rows_of({actor}, EARLIEST, LATEST)
    times = rows.time[(rows.source != rows.target) & ~rows.removal]
    if not len(times):
        return None
    return int(times[times <= at].max(initial=times.min()))


def _live(
    source: Source, actors: Collection[ActorId], at: int, lookback: timedelta
) -> Interactions:
    rows = source.rows_of(actors, max(at - span_micros(lookback), EARLIEST), at)
    if not rows.removal.any():
        return rows.take(rows.source != rows.target)
    # What a removal ends depends on all that went before it between the same two actors.
    model = Model(ModelSettings(ttl=lookback, preset="paper"))
    deque(model.feed(source.rows_of(actors, EARLIEST, at), until=at), maxlen=0)
    return model.snapshot().interactions
