"""The command `cotiles anomalies`."""

from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.analyses.arguments import At, Files, Limit, Write, first_rows, open_source
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


def anomalies(
    settings: AnomalySettings,
    layout: InputSettings,
    connection: ConnectionSettings,
    files: Files = None,
    limit: Limit = None,
    at: At = None,
    write: Write = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Rank events by how unlikely their edges were when they happened (stream outliers)."""
    from cotiles.analyses.anomalies.judging import rank_objects
    from cotiles.readers.instants import instant

    moment = instant(at)
    with open_source(files, layout, ModelSettings(), connection, settings.object) as source:
        table = rank_objects(source, settings, at=moment, write=write)
    title = f"Anomalies: {table['isAnomaly'].sum():,} of {len(table):,} objects. The strangest:"
    print_table(first_rows(table, limit, form), form, title=title)
