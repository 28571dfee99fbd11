"""The command `cotiles circles`."""

from typing import Annotated

import typer

from cotiles.analyses.arguments import At, Files, Limit, Write, first_rows, open_source
from cotiles.analyses.circles.settings import CirclesSettings
from cotiles.compute.flag import ignoring_scheduler
from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings

Ego = Annotated[str | None, typer.Option(metavar="<id>", help="Find the circles of this actor.")]
Neighbourhoods = Annotated[
    bool, typer.Option("--neighbourhoods", help="Rank each actor's neighbourhood.")
]
Members = Annotated[str | None, typer.Option(metavar="<a,b>", help="Assess this one group.")]


@ignoring_scheduler
def circles(
    settings: CirclesSettings,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    ego: Ego = None,
    neighbourhoods: Neighbourhoods = False,
    members: Members = None,
    at: At = None,
    limit: Limit = None,
    write: Write = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Rank the communities from odd to normal, or find an actor's circles (AMEN).

    A normal group is close-knit and alike in its focus, which sets it apart from its neighbours.
    """
    from cotiles.analyses.circles.survey import GroupChoice, find_circles
    from cotiles.readers.instants import instant

    choice, moment = GroupChoice(ego, neighbourhoods, members), instant(at)
    with open_source(files, layout, model, connection) as source:
        table = find_circles(source, choice, settings, moment, write=write)
    if ego is not None:
        normality = table.attrs["egoNormality"]
        mean = "" if normality is None else f", of mean normality {normality:.2f}"
        title = f"Circles of {ego}: {len(table):,}{mean}. The most normal:"
        none = f"{ego} has no circles: no two of its neighbours are linked and share an attribute."
    elif neighbourhoods:
        title = f"Neighbourhoods: {len(table):,}. The oddest:"
        none = "No actor has two neighbours, so there is no neighbourhood to rank."
    else:
        title = f"Communities: {len(table):,}. The oddest:" if members is None else "The group:"
        none = "There is no community at this time. Try --neighbourhoods, or a longer ttl."
    if quality := table.attrs.get("summary"):
        title = "Summary: " + ", ".join(f"{aim} {met:.2f}" for aim, met in quality.items())
    if table.empty:
        say(none, stderr=True)
    print_table(first_rows(table, limit, form), form, title=None if table.empty else title)
