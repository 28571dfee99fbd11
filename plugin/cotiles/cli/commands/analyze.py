"""The main job on files, with no database."""

from pathlib import Path
from typing import Annotated

import typer

from cotiles.compute.flag import warn_of_unused_scheduler
from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.settings.cluster import ClusterSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings


def analyze(
    files: Annotated[list[Path], typer.Argument(help="Files or folders of interactions.")],
    out: Annotated[Path, typer.Option(help="The folder for the CSV files.")],
    model: ModelSettings,
    reading: InputSettings,
    naming: NameSettings,
    cluster: ClusterSettings,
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
    by: Annotated[
        str | None,
        typer.Option(metavar="<column>", help="Analyze each value of this column on its own."),
    ] = None,
    processes: Annotated[
        int | None,
        typer.Option(min=1, help="With --by, how many run at once; by default one for each core."),
    ] = None,
) -> None:
    """Find communities and outliers in files, with no database, and write them as CSV."""
    from cotiles.attention.quality import explain_quality, measure_learning
    from cotiles.cli.analysis import FolderAnalysis
    from cotiles.cli.reruns import Rerun
    from cotiles.cli.summary import print_folder_summary, warn_of_future_dates
    from cotiles.readers import read
    from cotiles.readers.given_names import GivenNames
    from cotiles.readers.instants import instant
    from cotiles.readers.verdicts import read_verdict_table
    from cotiles.stream.verdicts import check_matches

    until = instant(at)
    given = GivenNames.read(naming)
    reading = given.choosing_labels(files, reading)
    judged = read_verdict_table(verdicts)
    analysis = FolderAnalysis(model, given, judged, until, forecast)
    if by is not None:
        from cotiles.cli.analysis_by import analyze_by
        from cotiles.compute.cluster import on_cluster
        from cotiles.compute.independent import cores

        with on_cluster(cluster):
            analyze_by(files, by, reading, analysis, out, processes or cores())
        return
    warn_of_unused_scheduler(cluster)
    found = read(files, reading)
    check_matches(judged, set(found.interactions.actors))
    with progress("Analyzing") as report:
        model, rows, stream, last, summary, busiest, shortfalls = analysis.write(
            found.interactions, out, report
        )
    say(f"Wrote actors.csv, communities.csv, windows.csv, events.csv and edges.csv to {out}.")
    for shortfall in shortfalls:
        say(shortfall, style="yellow")
    if analysis.verdicts_by_then and last:
        say(explain_quality(measure_learning(last)))
    warn_of_future_dates(rows)
    own_flags = {"--out": out, "--forecast": forecast, "--at": at, "--verdicts": verdicts}
    rerun = Rerun(model, files, reading, own_flags, naming=naming)
    print_folder_summary(summary, busiest, stream, rerun, found.reports)
