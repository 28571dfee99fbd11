"""Why one actor has its scores."""

from typing import Annotated

import typer

from cotiles.analyses.arguments import At
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings


def explain(
    actor: Annotated[str, typer.Argument(metavar="ID", help="The actor's id.")],
    connection: ConnectionSettings,
    limit: Annotated[int, typer.Option(min=0, help="How many interactions; 0 for all.")] = 10,
    at: At = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Explain one actor's scores: their parts, the interactions behind them, how they moved."""
    from cotiles.cli.explanation import print_explanation
    from cotiles.queries import explanation
    from cotiles.queries.opening import open_results

    with open_results(connection, at) as store:
        found = explanation.explain(store, actor, limit)
        if form == Format.TABLE:
            print_explanation(found)
        else:
            print_table([found], form)
