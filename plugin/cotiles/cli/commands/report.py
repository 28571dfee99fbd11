"""The results as one page to send to a colleague."""

from pathlib import Path
from typing import Annotated

import typer

from cotiles.analyses.arguments import At
from cotiles.display.terminal import say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings


def report(
    out: Annotated[Path, typer.Option(help="The HTML file to write.")],
    connection: ConnectionSettings,
    folder: Annotated[
        Path | None, typer.Argument(help="A folder that analyze wrote; by default, the graph.")
    ] = None,
    limit: Annotated[int, typer.Option(min=1, max=500, help="How many outliers to list.")] = 25,
    at: At = None,
) -> None:
    """Write the map, the timeline and the top outliers as one self-contained HTML page."""
    from cotiles.explorer.report import report_page
    from cotiles.explorer.sources.folder import read_folder
    from cotiles.explorer.sources.past import results_in
    from cotiles.output.folder_reader import explaining_damage
    from cotiles.queries.opening import open_results

    if folder and at:
        raise InputError("A folder is as analyze left it. Give --at to `cotiles analyze` instead.")
    if folder:
        with explaining_damage(folder):
            page = report_page(read_folder(folder), limit)
    else:
        with open_results(connection, at) as store:
            page = report_page(results_in(store), limit)
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        out.write_text(page, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"--out {out}: {error.strerror}. Name a file that can be written."
        ) from error
    say(f"Wrote {out}.")
