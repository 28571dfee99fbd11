"""The results as files for other tools."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, BinaryIO

import typer

from cotiles.analyses.arguments import At
from cotiles.display.tables import printable_lines
from cotiles.display.terminal import say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings

if TYPE_CHECKING:
    from cotiles.output.formats import Tables


class ExportFormat(StrEnum):
    CSV = "csv"
    JSON = "json"
    PARQUET = "parquet"
    GEXF = "gexf"
    BLOOM = "bloom"


class ExportTable(StrEnum):
    ACTORS = "actors"
    COMMUNITIES = "communities"
    EDGES = "edges"


def export(
    connection: ConnectionSettings,
    folder: Annotated[
        Path | None, typer.Argument(help="A folder that analyze wrote; by default, the graph.")
    ] = None,
    form: Annotated[
        ExportFormat | None,
        typer.Option("--format", help="By default, what --out ends with, or else csv."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(help="A file, or a folder for all three tables; by default, standard output."),
    ] = None,
    table: Annotated[
        ExportTable | None, typer.Option(help="The one table to write; by default, actors.")
    ] = None,
    at: At = None,
) -> None:
    """Write the results as CSV, JSON, Parquet, GEXF for Gephi, or a Bloom perspective."""
    from cotiles.output.formats import write_gexf, write_table

    form = form or _format_of(out)
    _check(folder, form, out, table)
    if folder and at:
        raise InputError("A folder is as analyze left it. Give --at to `cotiles analyze` instead.")
    if form == ExportFormat.BLOOM and at:
        raise InputError("Bloom shows the graph as it is now. Leave out --at.")
    if form == ExportFormat.BLOOM:
        _export_perspective(connection, _file_in(out, "perspective.json"))
        return
    with _tables(folder, connection, at) as tables:
        if form == ExportFormat.GEXF:
            with _writing(_file_in(out, "graph.gexf")) as stream:
                write_gexf(tables, stream)
            return
        names = ExportTable if _is_folder(out) and not table else [table or ExportTable.ACTORS]
        for name, rows in {name: tables(name) for name in names}.items():
            with _writing(_file_in(out, f"{name}.{form}")) as stream:
                write_table(rows, form, stream)


def _is_folder(out: Path | None) -> bool:
    return out is not None and (out.is_dir() or not (out.suffix or out.exists()))


def _file_in(out: Path | None, name: str) -> Path | None:
    return out / name if out and _is_folder(out) else out


def _format_of(out: Path | None) -> ExportFormat:
    if out is None or _is_folder(out) or not out.suffix:
        return ExportFormat.CSV
    try:
        return ExportFormat(out.suffix[1:].lower())
    except ValueError:
        raise InputError(
            f"The name {out} does not say which format to write. "
            f"Give --format with one of {', '.join(ExportFormat)}."
        ) from None


def _check(folder: Path | None, form: ExportFormat, out: Path | None, table: str | None) -> None:
    if table and form in (ExportFormat.GEXF, ExportFormat.BLOOM):
        raise InputError(f"--format {form} is not one table. Leave out --table.")
    if form == ExportFormat.PARQUET and not out:
        raise InputError("Parquet is not text. Name a file with --out.")
    if folder and form == ExportFormat.BLOOM:
        raise InputError("A Bloom perspective describes the graph. Leave out the folder.")
    if folder and out and form == ExportFormat.CSV:
        own = {path.resolve() for path in (folder, *folder.glob("*.csv"))}
        if out.resolve() in own:
            raise InputError(f"--out {out} would replace what analyze wrote. Name another place.")


@contextmanager
def _tables(
    folder: Path | None, connection: ConnectionSettings, at: str | None
) -> Iterator["Tables"]:
    if folder:
        from cotiles.output.folder_reader import folder_table

        yield partial(folder_table, folder)
        return
    from cotiles.queries.export import graph_table
    from cotiles.queries.opening import open_results, require_results

    with open_results(connection, at) as store:
        require_results(store)
        yield partial(graph_table, store)


def _export_perspective(connection: ConnectionSettings, path: Path | None) -> None:
    from cotiles.bloom import perspective
    from cotiles.queries.opening import open_results

    with open_results(connection) as store:
        document = perspective(store)
    with _writing(path) as stream:
        stream.write(json.dumps(document, indent=2).encode() + b"\n")


@contextmanager
def _writing(path: Path | None) -> Iterator[BinaryIO]:
    from cotiles.output.files import replacing

    if path:
        with replacing(path) as stream:
            yield stream
        say(f"Wrote {path}.", stderr=True)
        return
    yield (buffer := io.BytesIO())
    text = buffer.getvalue().decode()
    sys.stdout.write(printable_lines(text) if sys.stdout.isatty() else text)
