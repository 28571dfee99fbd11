"""Replaying one stream into a folder of results, as `analyze` does for a file or a part of one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from cotiles.compute.deferred import MOST_ROWS
from cotiles.engine.model import Model
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import InputError
from cotiles.output.folder_writer import Entry, write_folder
from cotiles.output.summary import RunSummary
from cotiles.pipeline.warm_up import compile_engine
from cotiles.readers.given_names import GivenNames
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import to_datetime
from cotiles.stream.verdicts import Verdicts
from cotiles.timescales.auto import settled
from cotiles.timescales.periods import find_thin_end
from cotiles.timescales.timeline import StreamTimes


class Analyzed(NamedTuple):
    """What an analysis leaves for its summary. `busiest` is set only if the stream ends thinly."""

    model: ModelSettings
    rows: Interactions
    stream: StreamTimes
    last: Snapshot | None
    summary: RunSummary | None
    busiest: Snapshot | None
    shortfalls: list[str]


@dataclass(frozen=True)
class FolderAnalysis:
    """All that `analyze` was asked for, apart from what to read and where to write."""

    model: ModelSettings
    names: GivenNames
    verdicts: Verdicts
    until: int | None
    forecast: bool

    @property
    def verdicts_by_then(self) -> Verdicts:
        """The verdicts that count, since later ones do not change the past."""
        return {
            actor: verdict
            for actor, verdict in self.verdicts.items()
            if self.until is None or verdict.at is None or verdict.at <= self.until
        }

    def write(
        self, whole: Interactions, out: Path, report: Callable[[int, int], None] | None = None
    ) -> Analyzed:
        """Write the results to a folder. `report` is told the rows done, and their total."""
        until, verdicts = self.until, self.verdicts_by_then
        names = self.names.of_stream(whole)
        model = settled(self.model, whole)
        rows = whole if until is None else _rows_up_to(until, whole)
        stream = StreamTimes.of(rows)
        clock = int(stream.times[-1]) if until is None and len(rows) else until or 0
        thin_end = find_thin_end(stream, model, clock)
        last = busiest = forecaster = None
        if len(rows) > MOST_ROWS:
            compile_engine()
        if self.forecast:
            from cotiles.forecast.columns import ForecastColumns  # scikit-learn is slow to import

            forecaster = ForecastColumns(whole)

        def windows() -> Iterator[Entry]:
            nonlocal last, busiest
            done = 0
            for snapshot in _replay(rows, model, until):
                last = replace(snapshot, names=names).with_verdicts(verdicts)
                if thin_end and last.clock == thin_end.busiest:
                    busiest = last
                yield last, forecaster.of(last) if forecaster else {}
                done += last.arrivals + last.self_loops
                if report:
                    report(done, len(rows))

        tables = write_folder(out, windows())
        summary = None
        if last:
            summary = RunSummary.of_tables(last, tables["actors.csv"], tables["communities.csv"])
        shortfalls = list(forecaster.shortfalls()) if forecaster else []
        return Analyzed(model, rows, stream, last, summary, busiest, shortfalls)


def _rows_up_to(until: int, rows: Interactions) -> Interactions:
    if len(rows) and until < (first := int(rows.time.min())):
        raise InputError(
            f"--at: nothing had happened by then. Ask for {to_datetime(first).isoformat()} "
            "or later."
        )
    return rows.take(rows.time <= until)


def _replay(rows: Interactions, settings: ModelSettings, until: int | None) -> Iterator[Snapshot]:
    """Yield every window that has closed by an instant, and then the one that is open at it."""
    model = Model(settings)
    yield from model.feed(rows, until)
    if model.clock is not None:
        yield model.snapshot()
