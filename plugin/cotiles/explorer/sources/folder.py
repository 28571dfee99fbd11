"""The results in the folder that `cotiles analyze` wrote."""

from pathlib import Path

from cotiles.explorer.records import Moment
from cotiles.explorer.sources.tables import TableResults
from cotiles.output.folder_reader import table_since

_WINDOWS = 13
"""As many as a graph keeps by default, and the open one."""


def read_folder(folder: Path) -> TableResults:
    windows = table_since(folder, "windows")[-_WINDOWS:].to_dict("records")
    moments = [Moment(at=row["end"], **row) for row in windows]
    return TableResults(
        moments,
        actor_rows=table_since(folder, "actors", moments[0].index),
        community_rows=table_since(folder, "communities"),
        event_rows=table_since(folder, "events"),
    )
