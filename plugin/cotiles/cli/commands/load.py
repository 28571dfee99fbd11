"""Writes interactions and names into the graph, and computes nothing."""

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
from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.names import NameSettings


def load(
    reading: InputSettings,
    connection: ConnectionSettings,
    mapping: MappingSettings,
    naming: NameSettings,
    files: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders of interactions.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how the files are understood; write nothing.")
    ] = False,
    form: FormatOption = Format.TABLE,
    replace: ReplaceOption = False,
    keep_both: KeepBothOption = False,
    adopt: AdoptOption = False,
) -> None:
    """Write interactions, or names, into the graph. Loading the same file again adds nothing."""
    from cotiles.readers import read_batches
    from cotiles.readers.given_names import GivenNames

    names = GivenNames.read(naming)
    if files:
        reading = names.choosing_labels(files, reading)
    elif dry_run or not names:
        raise InputError("Name the files to load, or give only --names or --label-names.")
    if dry_run:
        reports = read_batches(files, reading).reports
        facts = [(report.name, *fact) for report in reports for fact in report.describe()]
        print_table([dict(zip(("file", "what", "how"), row, strict=True)) for row in facts], form)
        return
    from cotiles.store.loading import read_for
    from cotiles.store.store import open_store

    refuse_missing(files or [], reading)
    with open_store(connection, mapping) as store:
        if files:
            batches = read_for(store, files, reading)
            load_batches(store, batches, replace=replace, keep_both=keep_both, adopt=adopt)
            for reason, count in batches.skipped.items():
                say(f"Skipped {count:,}: {reason}.")
        load_names(store, names)
