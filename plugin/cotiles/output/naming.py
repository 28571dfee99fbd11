"""Adds names to a snapshot's tables, as last columns. A table with no names stays as it is."""

from cotiles.engine.snapshot import Snapshot
from cotiles.output.columns import Columns

LABEL_NAME_COLUMNS = {"labels": "labelNames", "topLabels": "topLabelNames"}
"""For each column that holds lists of labels, the column of their names."""


def with_name_columns(snapshot: Snapshot, table: Columns) -> Columns:
    """Return the table of the snapshot's actors, communities or edges with their names."""
    names = snapshot.names
    added: Columns = {}
    if names.actors and "id" in table and "name" not in table:
        added["name"] = [names.actor(actor) or str(actor) for actor in table["id"]]
    for key, column in LABEL_NAME_COLUMNS.items():
        if names.labels and key in table:
            added[column] = list(map(names.of_labels, table[key]))
    return table | added
