"""Confirm or dismiss actors, so that the ranking learns what you are looking for."""

from pathlib import Path
from typing import Annotated

import typer

from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.display.words import counted
from cotiles.settings.connection import ConnectionSettings

ActorIds = Annotated[list[str], typer.Argument(metavar="ID...", help="The actors' ids.")]
NoteOption = Annotated[str | None, typer.Option(help="Why, in your own words.")]

_WHAT_FOLLOWS = "The ranking follows at the next `cotiles run`, or the service's next scoring."


def confirm(actors: ActorIds, connection: ConnectionSettings, note: NoteOption = None) -> None:
    """Say that these actors did deserve attention."""
    count = _judge(connection, actors, "confirmed", note)
    say(f"Confirmed {counted(count, 'actor')}. {_WHAT_FOLLOWS}")


def dismiss(actors: ActorIds, connection: ConnectionSettings, note: NoteOption = None) -> None:
    """Say that they did not. Each stays out of the queue until it changes again."""
    count = _judge(connection, actors, "dismissed", note)
    say(f"Dismissed {counted(count, 'actor')}. {_WHAT_FOLLOWS}")


def clear(actors: ActorIds, connection: ConnectionSettings) -> None:
    """Take back the verdicts on these actors, with their notes."""
    count = _judge(connection, actors, None, None)
    say(f"Cleared any verdict on {counted(count, 'actor')}. {_WHAT_FOLLOWS}")


def list_(connection: ConnectionSettings, form: FormatOption = Format.TABLE) -> None:
    """Show every verdict. With --format csv, this is a file that `import` reads."""
    from cotiles.cli.answer import print_answer
    from cotiles.queries.opening import open_results
    from cotiles.queries.verdicts import list_verdicts

    with open_results(connection) as store:
        print_answer(list_verdicts(store), form)


def import_(
    file: Annotated[Path, typer.Argument(help="A table with the columns id and verdict.")],
    connection: ConnectionSettings,
) -> None:
    """Add the verdicts in a file to those of the graph."""
    from cotiles.queries.opening import open_results
    from cotiles.readers.verdicts import read_verdict_table
    from cotiles.store.verdicts import import_verdicts

    given = read_verdict_table(file)
    with open_results(connection) as store:
        count = import_verdicts(store, given)
    say(f"Imported {counted(count, 'verdict')}. {_WHAT_FOLLOWS}")


def quality(connection: ConnectionSettings, form: FormatOption = Format.TABLE) -> None:
    """Show how well verdicts that were held out are ranked, with learning and without."""
    from cotiles.attention.quality import explain_quality, measure_learning
    from cotiles.queries.opening import open_results
    from cotiles.queries.verdicts import judged_snapshot

    with open_results(connection) as store:
        figures = measure_learning(judged_snapshot(store))
    print_table([figures], form)
    say(explain_quality(figures), stderr=form != Format.TABLE)


def _judge(
    connection: ConnectionSettings, actors: list[str], verdict: str | None, note: str | None
) -> int:
    from cotiles.queries.lookup import find_actor
    from cotiles.queries.opening import open_results
    from cotiles.store.verdicts import set_verdict

    with open_results(connection) as store:
        found = {find_actor(store, actor) for actor in actors}
        set_verdict(store, found, verdict, note)
    return len(found)


SUBCOMMANDS = (confirm, dismiss, clear, list_, import_, quality)
