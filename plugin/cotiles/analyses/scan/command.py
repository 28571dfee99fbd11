"""The command `cotiles scan`."""

from cotiles.analyses.arguments import At, Files, Write, open_source
from cotiles.analyses.scan.settings import ScanSettings
from cotiles.display.terminal import Format, FormatOption, print_table
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.input import InputSettings
from cotiles.settings.model import ModelSettings


def scan(
    settings: ScanSettings,
    layout: InputSettings,
    model: ModelSettings,
    connection: ConnectionSettings,
    files: Files = None,
    at: At = None,
    write: Write = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Find clusters, the hubs that bridge them, and the outliers (DSCAN).

    The paper only outlines --method genetic; its details are ours.
    """
    from cotiles.analyses.scan.clusters import scan_source
    from cotiles.methods.dscan.scanner import Scanner
    from cotiles.readers.instants import instant

    moment = instant(at)
    with open_source(files, layout, model, connection) as source:
        table = scan_source(source, Scanner(settings), moment, write=write)
    roles = ", ".join(f"{count:,} {role}" for role, count in table["role"].value_counts().items())
    if form == Format.TABLE:
        # Hubs and outliers are few, and would be lost among the members of the clusters.
        place = table["role"].map({"hub": 0, "outlier": 1}).fillna(2)
        table = table.iloc[place.to_numpy().argsort(kind="stable")]
    print_table(table, form, title=f"Clusters: {table['cluster'].nunique():,}. Actors: {roles}.")
