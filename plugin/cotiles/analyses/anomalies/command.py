"""The command `cotiles anomalies`."""

from typing import TYPE_CHECKING

from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.analyses.arguments import At, Files, Limit, Write, first_rows, open_source
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings

if TYPE_CHECKING:
    import pandas as pd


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
    if form == Format.TABLE and limit != 0:
        table = _without_repeats(table)
    print_table(first_rows(table, limit, form), form, title=title)


def _without_repeats(table: "pd.DataFrame") -> "pd.DataFrame":
    """Keep the strangest of the rows with the same actors and time, and count them in `rows`.

    A mail is often recorded once for each of its topics, or for each way of addressing it.
    """
    event = table["actors"].map(repr) + table["object"].map(repr)
    groups = table.groupby([event, "timestamp"], dropna=False, sort=False).ngroup()
    table = table.assign(rows=groups.map(groups.value_counts()))[~groups.duplicated()]
    return table.dropna(axis="columns", how="all")
