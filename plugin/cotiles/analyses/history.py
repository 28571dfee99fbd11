"""The interactions around one actor at one moment, read without the rest of the stream."""

from collections import deque
from collections.abc import Collection
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from cotiles.analyses.source import (
    EMPTY_GRAPH,
    EMPTY_INPUT,
    FileSource,
    GraphSource,
    Source,
    find_actor,
    spell_time,
)
from cotiles.engine.model import Model
from cotiles.errors import InputError
from cotiles.pipeline.expiry import needed_after
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import read_state
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import span_micros


class FileHistory:
    def __init__(self, source: FileSource) -> None:
        self._source = source
        self._rows = source.reading.interactions

    def moment(self, at: int | None, lookback: timedelta) -> int:
        """The instant to look at; by default the last."""
        if (self._rows.source == self._rows.target).all():
            raise InputError(EMPTY_INPUT)
        if at is not None and all(report.timeless for report in self._source.reading.reports):
            raise InputError("The input has no times, so it is one moment. Leave out --at.")
        return int(self._rows.time.max()) if at is None else at

    def find(self, actor: ActorId) -> ActorId:
        return self._rows.actors[find_actor(self._rows.actors, actor)]

    def rows_of(self, actors: Collection[ActorId], after: int, until: int) -> Interactions:
        rows = self._rows
        return rows.take(_involving(rows, actors) & (after < rows.time) & (rows.time <= until))


class GraphHistory:
    def __init__(self, source: GraphSource) -> None:
        self._store = source.store
        self._reader = StreamReader(source.store)

    def moment(self, at: int | None, lookback: timedelta) -> int:
        """The instant to look at; by default the model's clock, or else the last interaction."""
        store = self._store
        state = read_state(store)
        if state and state.clock is not None:
            at = state.clock if at is None else at
            if state.progress.deleted and at - span_micros(lookback) < (
                kept := needed_after(store)
            ):
                raise InputError(
                    f"Interactions up to {spell_time(kept)} have expired and been deleted. "
                    "Ask for a later time, or a shorter --lookback."
                )
        elif at is None:
            at = store.read("analyses/active/latest")[0]["latest"]
        if at is None or not self._reader.total:
            raise InputError(EMPTY_GRAPH)
        return at

    def find(self, actor: ActorId) -> ActorId:
        ids: list[ActorId] = [actor, str(actor)]
        if str(actor).removeprefix("-").isdecimal() and len(str(actor)) < 19:
            ids.append(int(actor))
        found = [row["id"] for row in self._store.read("analyses/active/find", ids=ids)]
        return found[find_actor(found, actor)]

    def rows_of(self, actors: Collection[ActorId], after: int, until: int) -> Interactions:
        return self._reader.rows_of(actors, after, until).interactions


History = FileHistory | GraphHistory


def history_of(source: Source) -> History:
    return FileHistory(source) if isinstance(source, FileSource) else GraphHistory(source)


def live_around(
    history: History, actor: ActorId, hops: int, at: int, lookback: timedelta
) -> Interactions:
    """The live interactions of the actors within `hops` of this one, fetched a hop at a time."""
    parts: list[Interactions] = []
    visited: set[ActorId] = set()
    frontier = {actor}
    while frontier and len(parts) <= hops:
        rows = _live(history, frontier, at, lookback)
        parts.append(rows.take(~_involving(rows, visited)))
        visited |= frontier
        frontier = set(rows.actors[np.union1d(rows.source, rows.target)]) - visited
    return Interactions.concat(parts)


def nearest_time(history: History, actor: ActorId, at: int) -> int | None:
    """When the actor last interacted with another up to this instant, or else first did."""
    rows = history.rows_of({actor}, EARLIEST, LATEST)
    times = rows.time[(rows.source != rows.target) & ~rows.removal]
    if not len(times):
        return None
    return int(times[times <= at].max(initial=times.min()))


def _live(
    history: History, actors: Collection[ActorId], at: int, lookback: timedelta
) -> Interactions:
    rows = history.rows_of(actors, max(at - span_micros(lookback), EARLIEST), at)
    if not rows.removal.any():
        return rows.take(rows.source != rows.target)
    # What a removal ends depends on all that went before it between the same two actors.
    model = Model(ModelSettings(ttl=lookback, preset="paper"))
    deque(model.feed(history.rows_of(actors, EARLIEST, at), until=at), maxlen=0)
    return model.snapshot().interactions


def _involving(rows: Interactions, actors: Collection[ActorId]) -> NDArray[np.bool_]:
    chosen = np.array([actor in actors for actor in rows.actors], bool)
    return chosen[rows.source] | chosen[rows.target]
