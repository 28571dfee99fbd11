"""The main job on files, with no database."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from cotiles.compute.flag import distributable
from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


@distributable
def analyze(
    files: Annotated[list[Path], typer.Argument(help="Files or folders of interactions.")],
    out: Annotated[Path, typer.Option(help="The folder for the CSV files.")],
    model: ModelSettings,
    reading: InputSettings,
    forecast: Annotated[
        bool, typer.Option("--forecast", help="Add each member's dropoutRisk in each window.")
    ] = False,
) -> None:
    """Find communities and outliers in files, with no database, and write them as CSV."""
    from cotiles.cli.summary import print_folder_summary, warn_of_future_dates
    from cotiles.engine.model import replay
    from cotiles.output.folder_writer import Entry, write_folder
    from cotiles.readers import read
    from cotiles.timescales.auto import settled

    found = read(files, reading)
    model = settled(model, found.interactions)
    last = forecaster = None
    if forecast:
        from cotiles.forecast.forecaster import Forecaster  # scikit-learn is slow to import

        forecaster = Forecaster()

    def windows() -> Iterator[Entry]:
        nonlocal last
        done = 0
        with progress("Analyzing", len(found.interactions)) as report:
            for last in replay(found.interactions, model):
                yield last, {"dropoutRisk": forecaster.column(last)} if forecaster else {}
                report(done := done + last.arrivals + last.self_loops)

    write_folder(out, windows())
    say(f"Wrote actors.csv, communities.csv, windows.csv, events.csv and edges.csv to {out}.")
    if forecaster and (shortfall := forecaster.shortfall()):
        say(shortfall, style="yellow")
    warn_of_future_dates(found.interactions)
    print_folder_summary(last, found.reports)
