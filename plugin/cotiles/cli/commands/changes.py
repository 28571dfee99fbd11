"""What changed between two instants."""

from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.analyses.arguments import TABLE_ROWS, Files, Limit, open_source
from cotiles.display.tables import printable
from cotiles.display.terminal import Format, FormatOption, say
from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.names import NameSettings
from cotiles.stream.time import to_datetime

if TYPE_CHECKING:
    from cotiles.queries.changes.periods import PeriodChanges


def changes(
    layout: InputSettings,
    model: ModelSettings,
    naming: NameSettings,
    connection: ConnectionSettings,
    files: Files = None,
    since: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="<time>",
            help="Compare with this instant; by default one window before --to. "
            "A date means its end, in UTC.",
        ),
    ] = None,
    until: Annotated[
        str | None,
        typer.Option("--to", metavar="<time>", help="The later instant; by default the latest."),
    ] = None,
    limit: Limit = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Tell what changed in the communities, who moved, and who newly needs attention."""
    from cotiles.analyses.source import EMPTY_INPUT, FileSource
    from cotiles.cli.answer import print_answer
    from cotiles.queries.changes.periods import changes_in_graph, changes_in_stream
    from cotiles.readers.given_names import GivenNames
    from cotiles.readers.instants import instant

    period = instant(since, "--from"), instant(until, "--to")
    given = GivenNames.read(naming)
    if files:
        layout = given.choosing_labels(files, layout)
    with open_source(files, layout, model, connection) as source:
        if not isinstance(source, FileSource):
            found = changes_in_graph(source.store, *period)
        elif not len(source.interactions):
            raise InputError(EMPTY_INPUT)
        elif source.is_timeless:
            raise InputError("The input has no times, so nothing changes in it. Name them: --time.")
        else:
            rows = source.interactions
            found = changes_in_stream(rows, source.settings, *period, given.of_stream(rows))
    if form == Format.TABLE:
        _print_sentences(found, TABLE_ROWS if limit is None else limit)
    else:
        print_answer(found.as_answer(limit), form)


def _print_sentences(found: "PeriodChanges", limit: int) -> None:
    since, until = (f"{to_datetime(at):%Y-%m-%d %H:%M}" for at in (found.since, found.until))
    total = len(found.developments)
    say(f"{counted(total, 'change')} from {since} to {until} UTC", style="bold")
    shown = found.developments[: limit or None]
    for development in shown:
        say(f"- {printable(development.sentence)}")
    if len(shown) < total:
        say(f"{total - len(shown):,} smaller ones are left out. Show them all with --limit 0.")
