"""Where a method's data comes from: these files, or the graph."""

from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.display.progress import progress
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.pipeline.choosing import settled_in_graph
from cotiles.pipeline.expiry import needed_after
from cotiles.queries.lookup import actor_position, find_actor
from cotiles.readers import Reading, read
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.sources import load, take
from cotiles.store.reading.interactions import StreamReader, read_interactions
from cotiles.store.reading.snapshots import (
    current_snapshot,
    kept_snapshots,
    snapshot_at,
    snapshots_kept_at,
)
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store, agree
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import format_duration, span_micros, to_datetime
from cotiles.timescales.auto import filled_from, left_to_choose, settled

EMPTY_GRAPH = "The graph has no interaction between two actors. Add some with: cotiles run FILE"
EMPTY_INPUT = "The input has no interaction between two actors. Check its first two columns."


class NoLiveEdgeError(InputError):
    """Every interaction has expired."""


@dataclass(frozen=True, eq=False)
class FileSource:
    """Anything that the readers take. Without times, it is one moment."""

    data: Any
    layout: InputSettings
    given: ModelSettings
    extra: str | None = None
    """A further column for `reading` to carry."""

    @classmethod
    def of(cls, data: Any, /, extra: str | None = None, **settings: Any) -> Self:
        """From the keyword arguments of a public function."""
        layout = take(settings, InputSettings)
        return cls(data, load(InputSettings, **layout), load(ModelSettings, **settings), extra)

    @cached_property
    def reading(self) -> Reading:
        return read(self.data, self.layout, timeless=True, extra=self.extra)

    @cached_property
    def settings(self) -> ModelSettings:
        """The model's settings, with any `auto` chosen from the input."""
        if not left_to_choose(self.given):
            return self.given
        if self.is_timeless:  # Every ttl and window gives the same one moment.
            return filled_from(self.given, ModelSettings())
        return settled(self.given, self.interactions)

    @property
    def is_timeless(self) -> bool:
        return all(report.timeless for report in self.reading.reports)

    def snapshot(self, at: int | None = None) -> Snapshot:
        """The model at an instant, by default the last; it has at least one live edge."""
        self._refuse_a_time_if_timeless(at)
        return _live(_replayed(self.reading.interactions, self.settings, at, EMPTY_INPUT))

    @property
    def interactions(self) -> Interactions:
        return self.reading.interactions

    def recent_snapshots(self, closed: int, at: int | None = None) -> Iterable[Snapshot]:
        """The last closed windows at an instant, by default the last, then the open one."""
        self._refuse_a_time_if_timeless(at)
        rows = self.interactions
        if at is not None and len(rows) and at >= rows.time.max():
            at = None
        return deque(replay_until(rows, self.settings, at), maxlen=closed + 1)

    def moment(self, at: int | None, lookback: timedelta) -> int:
        """The instant to look back from; by default that of the last interaction."""
        rows = self.interactions
        if (rows.source == rows.target).all():
            raise InputError(EMPTY_INPUT)
        self._refuse_a_time_if_timeless(at)
        return int(rows.time.max()) if at is None else at

    def find(self, actor: ActorId) -> ActorId:
        """The id of the actor that the user means, as the input has it."""
        actors = self.interactions.actors
        return actors[actor_position(actors, actor)]

    def rows_of(self, actors: Collection[ActorId], after: int, until: int) -> Interactions:
        """The interactions of these actors in a span of time."""
        rows = self.interactions
        return rows.take(involving(rows, actors) & (after < rows.time) & (rows.time <= until))

    def rows_between(self, after: int, until: int) -> Interactions:
        """All the interactions in a span of time."""
        return self.interactions.between(after, until)

    def _refuse_a_time_if_timeless(self, at: int | None) -> None:
        if at is not None and self.is_timeless:
            raise InputError("The input has no times, so it is one moment. Leave out --at.")

    def writer(self, feature: str, at: int | None = None) -> FeatureWriter:
        raise InputError(
            "--write puts the result into the graph, so it takes no files. "
            "Load them with `cotiles run FILE`, then leave them out here."
        )


@dataclass(frozen=True, eq=False)
class GraphSource:
    """The graph as last processed. One that is only loaded is replayed, and nothing is written."""

    store: Store
    given: ModelSettings = field(default_factory=lambda: load(ModelSettings))

    @cached_property
    def _remembered(self) -> ModelSettings | None:
        state = read_state(self.store)
        if state is None or state.settings is None or state.clock is None:
            return None
        return agree(state.settings, self.given)

    @property
    def is_processed(self) -> bool:
        """Whether the graph has results, and so settings that it remembers."""
        return self._remembered is not None

    @cached_property
    def settings(self) -> ModelSettings:
        """The graph's settings, or else those given, with any `auto` chosen as a run would."""
        return self._remembered or settled_in_graph(self.store, self.given, service=False)

    def snapshot(self, at: int | None = None) -> Snapshot:
        """The model at an instant, by default its clock; it has at least one live edge."""
        if self._remembered is None:
            return _live(_replayed(self.interactions, self.settings, at, EMPTY_GRAPH))
        return _live(current_snapshot(self.store) if at is None else snapshot_at(self.store, at))

    @property
    def interactions(self) -> Interactions:
        return read_interactions(self.store)

    def recent_snapshots(self, closed: int, at: int | None = None) -> Iterable[Snapshot]:
        """The last closed windows, as far as the history is or was kept, then the open one."""
        kept = kept_snapshots(self.store) if at is None else snapshots_kept_at(self.store, at)
        return deque(kept, maxlen=closed + 1)

    def moment(self, at: int | None, lookback: timedelta) -> int:
        """The instant to look back from; by default the clock, or else the last interaction."""
        state = read_state(self.store)
        if state and state.clock is not None:
            at = state.clock if at is None else at
            if state.progress.deleted:
                self._require_kept(at - span_micros(lookback))
        elif at is None:
            at = self.store.read("analyses/active/latest")[0]["latest"]
        if at is None or not self._reader.total:
            raise InputError(EMPTY_GRAPH)
        return at

    def find(self, actor: ActorId) -> ActorId:
        """The id of the actor that the user means, as the graph has it."""
        return find_actor(self.store, actor)

    def rows_of(self, actors: Collection[ActorId], after: int, until: int) -> Interactions:
        """The interactions of these actors in a span of time, read without the others."""
        return self._reader.rows_of(actors, after, until).interactions

    def rows_between(self, after: int, until: int) -> Interactions:
        """All the interactions in a span of time."""
        return self._reader.rows(after, until).interactions

    @cached_property
    def _reader(self) -> StreamReader:
        return StreamReader(self.store)

    def _require_kept(self, after: int) -> None:
        kept = needed_after(self.store)
        if after < kept:
            raise InputError(
                f"Interactions up to {spell_time(kept)} have expired and been deleted. "
                "Ask for a later time, or a shorter --lookback."
            )

    def writer(self, feature: str, at: int | None = None) -> FeatureWriter:
        """Ask for it before the snapshot, so that it notices a rebuild in between."""
        if at is not None:
            raise InputError("The graph's properties describe the present. Drop --at or --write.")
        return FeatureWriter(self.store, feature)


Source = FileSource | GraphSource


def spell_time(micros: int) -> str:
    return to_datetime(micros).isoformat()


def involving(rows: Interactions, actors: Collection[ActorId]) -> NDArray[np.bool_]:
    """For each row, whether one of the actors is at either end."""
    chosen = np.array([actor in actors for actor in rows.actors], bool)
    return chosen[rows.source] | chosen[rows.target]


def replay_until(
    batch: Interactions, settings: ModelSettings, at: int | None
) -> Iterator[Snapshot]:
    """Yield the windows that close by an instant, and then the one that is open at it.

    Raises:
        InputError: Nothing had happened by the instant.
    """
    if at is not None:
        require_begun(batch, at)
        batch = batch.take(batch.time <= at)
    model = Model(settings)
    with progress("Replaying", len(batch)) as report:
        done = 0
        for window in model.feed(batch, until=at):
            report(done := done + window.arrivals + window.self_loops)
            yield window
    if model.clock is not None:
        yield model.snapshot()


def require_begun(batch: Interactions, at: int) -> None:
    """Refuse an instant that lies before all these interactions."""
    if len(batch) and at < (first := int(batch.time.min())):
        raise InputError(
            f"Nothing had happened by {spell_time(at)}. Ask for {spell_time(first)} or later."
        )


def _replayed(batch: Interactions, settings: ModelSettings, at: int | None, empty: str) -> Snapshot:
    if (batch.source == batch.target).all():
        raise InputError(empty)
    return deque(replay_until(batch, settings, at), maxlen=1)[0]


def _live(snapshot: Snapshot) -> Snapshot:
    if not len(snapshot.graph.ends):
        raise NoLiveEdgeError(
            f"The graph is empty at {spell_time(snapshot.clock)}: no edge is live under a ttl of "
            f"{format_duration(snapshot.settings.ttl)}. Ask for another time with --at, "
            "or use a longer ttl."
        )
    return snapshot
