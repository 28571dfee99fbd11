"""The arguments that the methods' commands share, and the source that they name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.terminal import Format
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings

if TYPE_CHECKING:
    import pandas as pd

    from cotiles.analyses.source import Source

TABLE_ROWS = 20

Files = Annotated[
    list[Path] | None,
    typer.Argument(
        help="Read these, with no database. By default, the graph.",
        metavar="FILE",
        show_default=False,
    ),
]
Write = Annotated[bool, typer.Option("--write", help="Write the result into the graph.")]
At = Annotated[
    str | None,
    typer.Option(metavar="<time>", help="Answer as of this instant. A date means its end, in UTC."),
]
Limit = Annotated[
    int | None,
    typer.Option(min=0, help=f"Rows to print, 0 for all. A table shows {TABLE_ROWS} by default."),
]


def first_rows(table: "pd.DataFrame", limit: int | None, form: Format) -> "pd.DataFrame":
    if limit is None and form == Format.TABLE:
        limit = TABLE_ROWS
    return table.head(limit) if limit else table


@contextmanager
def open_source(
    files: list[Path] | None,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    extra: str | None = None,
) -> Iterator["Source"]:
    from cotiles.analyses.source import FileSource, GraphSource
    from cotiles.queries.opening import open_results

    if files:
        yield FileSource(files, layout, model, extra)
    else:
        with open_results(connection) as store:
            yield GraphSource(store, model)
