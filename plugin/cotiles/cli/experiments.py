"""What `evaluate` and `sweep` share: where their stream comes from, and how they show results."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.analyses.arguments import open_source
from cotiles.display.terminal import Format, print_table, say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings

if TYPE_CHECKING:
    from cotiles.experiments.exhibits import Exhibit
    from cotiles.stream.interactions import Interactions

Out = Annotated[
    Path | None,
    typer.Option(metavar="<folder>", help="Also write the tables as CSV and the figures as PNG."),
]


def read_stream(
    files: list[Path] | None,
    layout: InputSettings,
    given: ModelSettings,
    connection: ConnectionSettings,
) -> tuple["Interactions", ModelSettings]:
    """An experiment writes nothing to the graph, so it may depart from the graph's settings."""
    from cotiles.analyses.source import EMPTY_GRAPH, EMPTY_INPUT, GraphSource
    from cotiles.timescales.auto import filled_from, settled

    with open_source(files, layout, ModelSettings(), connection) as source:
        batch, remembered = source.interactions, source.settings
        is_remembered = isinstance(source, GraphSource) and source.is_processed
    if (batch.source == batch.target).all():
        raise InputError(EMPTY_INPUT if files else EMPTY_GRAPH)
    if is_remembered:
        given = filled_from(given, remembered)
    changes = {key: getattr(given, key) for key in given.model_fields_set}
    return batch, settled(remembered.model_copy(update=changes), batch)


def show(exhibits: Sequence["Exhibit"], form: Format, out: Path | None, command: str) -> None:
    """For a program, the tables are one, whose `table` column tells them apart."""
    from cotiles.experiments.exhibits import as_one_table, write_exhibits

    aside = form != Format.TABLE
    if aside:
        print_table(as_one_table(exhibits), form)
    for position, exhibit in enumerate(exhibits):
        say(("\n" if position else "") + exhibit.title, style="bold", stderr=aside)
        if not (aside or exhibit.in_words):
            print_table(exhibit.rows)
        say(exhibit.note, stderr=aside)
    if out:
        names = write_exhibits(exhibits, out, f"{command}.txt")
        say(f"\nWrote {', '.join(names)} to {out}.", stderr=True)
