"""The main job on files, with no database."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.compute.flag import ignoring_scheduler
from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.errors import InputError
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings
from cotiles.stream.time import to_datetime

if TYPE_CHECKING:
    from cotiles.engine.snapshot import Snapshot
    from cotiles.stream.interactions import Interactions


@ignoring_scheduler
def analyze(
    files: Annotated[list[Path], typer.Argument(help="Files or folders of interactions.")],
    out: Annotated[Path, typer.Option(help="The folder for the CSV files.")],
    model: ModelSettings,
    reading: InputSettings,
    naming: NameSettings,
    forecast: Annotated[
        bool, typer.Option("--forecast", help="Add silenceRisk and dropoutRisk in each window.")
    ] = False,
    at: Annotated[
        str | None,
        typer.Option(metavar="<time>", help="Stop at this instant. A date means its end, in UTC."),
    ] = None,
    verdicts: Annotated[
        Path | None, typer.Option(help="Learn from the verdicts in this table: id,verdict.")
    ] = None,
) -> None:
    """Find communities and outliers in files, with no database, and write them as CSV."""
    from cotiles.attention.quality import explain_quality, measure_learning
    from cotiles.cli.reruns import Rerun
    from cotiles.cli.summary import print_folder_summary, warn_of_future_dates
    from cotiles.output.folder_writer import Entry, write_folder
    from cotiles.readers import read
    from cotiles.readers.given_names import GivenNames
    from cotiles.readers.instants import instant
    from cotiles.readers.verdicts import read_verdict_table
    from cotiles.stream.verdicts import check_matches
    from cotiles.timescales.auto import settled
    from cotiles.timescales.periods import find_thin_end
    from cotiles.timescales.timeline import StreamTimes

    until = instant(at)
    given = GivenNames.read(naming)
    reading = given.choosing_labels(files, reading)
    judged = read_verdict_table(verdicts)
    found = read(files, reading)
    check_matches(judged, set(found.interactions.actors))
    if until is not None:  # Later verdicts do not change the past.
        judged = {id: one for id, one in judged.items() if one.at is None or one.at <= until}
    names = given.of_stream(found.interactions)
    model = settled(model, found.interactions)
    rows = found.interactions if until is None else _rows_up_to(until, found.interactions)
    stream = StreamTimes.of(rows)
    clock = int(stream.times[-1]) if until is None and len(rows) else until or 0
    thin_end = find_thin_end(stream, model, clock)
    last = busiest = forecaster = None
    if forecast:
        from cotiles.forecast.columns import ForecastColumns  # scikit-learn is slow to import

        forecaster = ForecastColumns(found.interactions)

    def windows() -> Iterator[Entry]:
        nonlocal last, busiest
        done = 0
        with progress("Analyzing", len(rows)) as report:
            for snapshot in _replay(rows, model, until):
                last = replace(snapshot, names=names).with_verdicts(judged)
                if thin_end and last.clock == thin_end.busiest:
                    busiest = last
                yield last, forecaster.of(last) if forecaster else {}
                report(done := done + last.arrivals + last.self_loops)

    write_folder(out, windows())
    say(f"Wrote actors.csv, communities.csv, windows.csv, events.csv and edges.csv to {out}.")
    for shortfall in forecaster.shortfalls() if forecaster else ():
        say(shortfall, style="yellow")
    if judged and last:
        say(explain_quality(measure_learning(last)))
    warn_of_future_dates(rows)
    own_flags = {"--out": out, "--forecast": forecast, "--at": at, "--verdicts": verdicts}
    rerun = Rerun(model, files, reading, own_flags, naming=naming)
    print_folder_summary(last, busiest, stream, rerun, found.reports)


def _rows_up_to(until: int, rows: "Interactions") -> "Interactions":
    if len(rows) and until < (first := int(rows.time.min())):
        raise InputError(
            f"--at: nothing had happened by then. Ask for {to_datetime(first).isoformat()} "
            "or later."
        )
    return rows.take(rows.time <= until)


def _replay(
    rows: "Interactions", settings: ModelSettings, until: int | None
) -> Iterator["Snapshot"]:
    """Yield every window that has closed by an instant, and then the one that is open at it."""
    from cotiles.engine.model import Model

    model = Model(settings)
    yield from model.feed(rows, until)
    if model.clock is not None:
        yield model.snapshot()
