"""The command `cotiles active`."""

from typing import Annotated

import typer

from cotiles.analyses.active.settings import ActiveSettings
from cotiles.analyses.arguments import At, Files, Limit, Write, first_rows, open_source
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


def active(
    actor: Annotated[str, typer.Argument(metavar="ID", help="The actor to look around.")],
    about: Annotated[list[str], typer.Option(metavar="<a,b>", help="The topics, as labels.")],
    settings: ActiveSettings,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    at: At = None,
    limit: Limit = None,
    write: Write = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Find the close-knit group around an actor that is active on some topics (ATAC).

    If there is none, it says which condition to relax, and by how much.
    """
    from cotiles.analyses.active.groups import find_active
    from cotiles.readers.instants import instant

    moment, topics = instant(at), ",".join(about)
    with open_source(files, layout, model, connection) as source:
        table = find_active(source, actor, topics.split(","), settings, moment, write=write)
    title = f"Active on {topics} around {actor}: {len(table):,}. The most active:"
    print_table(first_rows(table, limit, form), form, title=None if table.empty else title)
