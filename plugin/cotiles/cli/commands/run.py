"""The main job."""

from pathlib import Path
from typing import Annotated

import typer

from cotiles.cli.loading import (
    AdoptOption,
    KeepBothOption,
    ReplaceOption,
    load_batches,
    load_names,
    refuse_missing,
)
from cotiles.compute.flag import ignoring_scheduler
from cotiles.display.progress import progress
from cotiles.display.terminal import say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings
from cotiles.settings.processing import ProcessingSettings


@ignoring_scheduler
def run(
    model: ModelSettings,
    reading: InputSettings,
    processing: ProcessingSettings,
    connection: ConnectionSettings,
    mapping: MappingSettings,
    naming: NameSettings,
    files: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders to load first, if any.")
    ] = None,
    replace: ReplaceOption = False,
    keep_both: KeepBothOption = False,
    adopt: AdoptOption = False,
    verdicts: Annotated[
        Path | None, typer.Option(help="Add the verdicts in this table: id,verdict.")
    ] = None,
) -> None:
    """Load any files, then bring the communities and scores in the graph up to date."""
    from cotiles.cli.summary import print_graph_summary
    from cotiles.pipeline.processor import Processor
    from cotiles.pipeline.warm_up import compiling_ahead
    from cotiles.readers.given_names import GivenNames
    from cotiles.readers.verdicts import read_verdict_table
    from cotiles.store.loading import read_for
    from cotiles.store.store import open_store
    from cotiles.store.upkeep.install import check, refuse_other_graph
    from cotiles.store.upkeep.triangles import reason_to_wait
    from cotiles.store.verdicts import import_verdicts

    if not files and (replace or keep_both or adopt):
        raise InputError("--replace, --keep-both and --adopt are about a load. Name its files.")
    refuse_missing(files or [], reading)
    names = GivenNames.read(naming)
    judged = read_verdict_table(verdicts)
    with compiling_ahead(), open_store(connection, mapping) as store:
        reports = []
        if files:
            check(store, model)
            reading = names.choosing_labels(files, reading)
            batches = read_for(store, files, reading)
            load_batches(store, batches, replace=replace, keep_both=keep_both, adopt=adopt)
            reports = list(batches.reports)
        else:
            refuse_other_graph(store)
            if reason := reason_to_wait(store):
                say(reason, style="yellow")
                return
        if names:
            check(store, model)
            load_names(store, names)
        if judged:
            check(store, model)
            import_verdicts(store, judged)
        with (
            progress("Processing") as report,
            Processor(store, model, processing, report=report) as processor,
        ):
            outcome = processor.process()
        print_graph_summary(
            store, outcome, reports, files or [], reading, naming, demo=connection.demo
        )
