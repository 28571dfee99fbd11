"""Which communities there are."""

from typing import Annotated

import typer

from cotiles.analyses.arguments import At
from cotiles.display.terminal import Format, FormatOption
from cotiles.settings.connection import ConnectionSettings


def communities(
    connection: ConnectionSettings,
    limit: Annotated[int, typer.Option(min=0, help="How many to show; 0 for all.")] = 0,
    label: Annotated[
        str | None, typer.Option(help="Only those with this label among their labels.")
    ] = None,
    ended: Annotated[bool, typer.Option("--ended", help="Also those that have ended.")] = False,
    at: At = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the communities and what each is about, the largest first."""
    from cotiles.cli.answer import print_answer
    from cotiles.queries.opening import open_results
    from cotiles.queries.rankings import rank_communities

    brief = ["id", "name", "size", "coreSize", "strength", "strengthLevel", "bornAt"]
    if ended:
        brief.append("endedAt")
    with open_results(connection, at) as store:
        print_answer(rank_communities(store, limit, label=label, ended=ended), form, brief)
