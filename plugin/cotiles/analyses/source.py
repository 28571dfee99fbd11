"""Where a method's data comes from: these files, or the graph."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

from cotiles.display.progress import progress
from cotiles.engine.model import Model, replay
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.queries.lookup import suggestion
from cotiles.readers import Reading, read
from cotiles.readers.row import read_time
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.sources import load, take
from cotiles.store.reading.interactions import read_interactions
from cotiles.store.reading.snapshots import current_snapshot, kept_snapshots, snapshot_at
from cotiles.store.reading.state import read_state
from cotiles.store.store import Store, agree
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import format_duration, to_datetime

EMPTY_GRAPH = "The graph has no interaction between two actors. Add some with: cotiles run FILE"
EMPTY_INPUT = "The input has no interaction between two actors. Check its first two columns."


class NoLiveEdgeError(InputError):
    """Every interaction has expired."""


@dataclass(frozen=True, eq=False)
class FileSource:
    """Anything that the readers take. Without times, it is one moment."""

    data: Any
    layout: InputSettings
    settings: ModelSettings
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

    @property
    def is_timeless(self) -> bool:
        return all(report.timeless for report in self.reading.reports)

    def snapshot(self, at: int | None = None) -> Snapshot:
        """The model at an instant, by default the last; it has at least one live edge."""
        if at is not None and self.is_timeless:
            raise InputError("The input has no times, so it is one moment. Leave out --at.")
        return _live(_replayed(self.reading.interactions, self.settings, at, EMPTY_INPUT))

    @property
    def interactions(self) -> Interactions:
        return self.reading.interactions

    def recent_snapshots(self, closed: int) -> Iterable[Snapshot]:
        """The last closed windows, then the open one."""
        return deque(replay(self.interactions, self.settings), maxlen=closed + 1)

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
    def settings(self) -> ModelSettings:
        return self._remembered or self.given

    def snapshot(self, at: int | None = None) -> Snapshot:
        """The model at an instant, by default its clock; it has at least one live edge."""
        if self._remembered is None:
            return _live(_replayed(self.interactions, self.given, at, EMPTY_GRAPH))
        return _live(current_snapshot(self.store) if at is None else snapshot_at(self.store, at))

    @property
    def interactions(self) -> Interactions:
        return read_interactions(self.store)

    def recent_snapshots(self, closed: int) -> Iterable[Snapshot]:
        """The last closed windows, as far as the history is kept, then the open one."""
        return deque(kept_snapshots(self.store), maxlen=closed + 1)

    def writer(self, feature: str, at: int | None = None) -> FeatureWriter:
        """Ask for it before the snapshot, so that it notices a rebuild in between."""
        if at is not None:
            raise InputError("The graph's properties describe the present. Drop --at or --write.")
        return FeatureWriter(self.store, feature)


Source = FileSource | GraphSource


def instant(at: object) -> int | None:
    """A time as the user gave it, in any form that an input may have."""
    return None if at is None else read_time(at)


def spell_time(micros: int) -> str:
    return to_datetime(micros).isoformat()


def find_actor(actors: Iterable[ActorId], actor: ActorId) -> int:
    """The actor's position. A command line gives `7` as text, which finds the number too."""
    known = list(actors)
    if actor in known:
        return known.index(actor)
    spelled = list(map(str, known))
    if str(actor) in spelled:
        return spelled.index(str(actor))
    remedy = suggestion(str(actor), spelled, "Check the id.")
    raise InputError(f"Actor {actor!r} is unknown, or has no live edge at this time. {remedy}")


def _replayed(batch: Interactions, settings: ModelSettings, at: int | None, empty: str) -> Snapshot:
    if (batch.source == batch.target).all():
        raise InputError(empty)
    if at is not None:
        if at < (first := int(batch.time.min())):
            raise InputError(
                f"Nothing had happened by {spell_time(at)}. Ask for {spell_time(first)} or later."
            )
        batch = batch.take(batch.time <= at)
    model = Model(settings)
    with progress("Replaying", len(batch)) as report:
        done = 0
        for window in model.feed(batch, until=at):
            report(done := done + window.arrivals + window.self_loops)
    return model.snapshot()


def _live(snapshot: Snapshot) -> Snapshot:
    if not len(snapshot.graph.ends):
        raise NoLiveEdgeError(
            f"The graph is empty at {spell_time(snapshot.clock)}: no edge is live under a ttl of "
            f"{format_duration(snapshot.settings.ttl)}. Ask for another time with --at, "
            "or use a longer ttl."
        )
    return snapshot
