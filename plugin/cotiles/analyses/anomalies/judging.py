"""Judges the objects of a source, all at once or as they arrive."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.analyses.anomalies.storage import ObjectReader, write_anomalies
from cotiles.analyses.anomalies.table import judge_objects
from cotiles.analyses.naming import named_table, names_in
from cotiles.analyses.source import EMPTY_GRAPH, EMPTY_INPUT, FileSource, Source, require_begun
from cotiles.errors import InputError
from cotiles.methods.anomalies.detector import Detector, default_max_component
from cotiles.methods.anomalies.likelihood import EdgeModel
from cotiles.methods.anomalies.objects import graph_objects
from cotiles.store.reading.snapshots import processed_state
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.store.writeback.features import FeatureWriter


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Hold off the garbage collector, which would walk a list for each object again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def rank_objects(
    source: Source, settings: AnomalySettings, *, at: int | None = None, write: bool = False
) -> pd.DataFrame:
    writer = source.writer("anomalies", at) if write else None
    if isinstance(source, FileSource):
        batch, names, empty = source.reading.interactions, source.reading.extra, EMPTY_INPUT
    else:
        (batch, names), empty = ObjectReader(source.store).named(settings.object), EMPTY_GRAPH
    if at is not None:
        require_begun(batch, at)
        is_due = batch.time <= at
        batch, names = batch.take(is_due), None if names is None else names[is_due]
    objects = graph_objects(batch, names)
    if not objects:
        raise InputError(empty)
    if settings.object and not any(objects.names):
        raise InputError(
            f"No interaction has a value for {settings.object!r}. Check the name. In the graph it "
            "is a property of the relationships, and `cotiles load` keeps no further columns."
        )
    table = judge_objects(_detector(settings, len(objects.actors())), objects, batch)
    if isinstance(source, FileSource) and source.is_timeless:
        table["timestamp"] = None
    if writer:
        write_anomalies(writer, table[table["isAnomaly"]], replace=True)
    ranked = table.sort_values("anomalyScore", ascending=False, kind="stable", ignore_index=True)
    return named_table(names_in(source), ranked)


class _Judged(NamedTuple):
    detector: Detector
    generation: str
    until: int
    rows: int
    actors: set[str]

    def still_holds(self, reader: ObjectReader, generation: str, clock: int) -> bool:
        if generation != self.generation or clock < self.until:
            return False
        return reader.count(EARLIEST, self.until) == self.rows


class Watch:
    """Keeps the graph's anomalies true, judging only the new objects where that is enough.

    It starts afresh when an earlier row has come or gone, when an earlier object has grown, and
    when new actors have raised the default `max_component`.
    """

    def __init__(self, settings: AnomalySettings) -> None:
        self.settings = settings
        self._judged: _Judged | None = None

    @_collector_paused()
    def catch_up(self, store: Store) -> int:
        """Judge the objects up to the graph's clock, and return how many those were."""
        judged, self._judged = self._judged, None  # So that a failure starts afresh too.
        writer, reader = FeatureWriter(store, "anomalies"), ObjectReader(store)
        state, _, until = processed_state(store)
        if judged and not judged.still_holds(reader, state.generation, until):
            judged = None
        after = judged.until if judged else EARLIEST
        rows = reader.count(after, until) + (judged.rows if judged else 0)
        batch, names = reader.named(self.settings.object, after, until)
        objects = graph_objects(batch, names)
        actors = objects.actors() | (judged.actors if judged else set())
        if judged and (self._outgrown(judged, actors) or self._have_other_rows(store, names)):
            return self.catch_up(store)
        detector = judged.detector if judged else _detector(self.settings, len(actors))
        table = judge_objects(detector, objects, batch)
        write_anomalies(writer, table[table["isAnomaly"]], replace=judged is None)
        self._judged = _Judged(detector, state.generation, until, rows, actors)
        return len(table)

    def _outgrown(self, judged: _Judged, actors: set[str]) -> bool:
        before = _max_component(self.settings, len(judged.actors))
        return _max_component(self.settings, len(actors)) != before

    def _have_other_rows(self, store: Store, names: NDArray[np.object_] | None) -> bool:
        objects = [] if names is None else list(filter(None, names))
        query, key = "analyses/anomalies/count_rows", self.settings.object
        return bool(objects) and store.read(query, key=key, objects=objects)[0]["rows"] > len(
            objects
        )


def _max_component(settings: AnomalySettings, actors: int) -> int:
    return settings.max_component or default_max_component(actors)


def _detector(settings: AnomalySettings, actors: int) -> Detector:
    model = EdgeModel(settings.reservoirs, _max_component(settings, actors))
    return Detector(model, settings.deviations)
