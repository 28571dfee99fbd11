"""The current results, as the graph has them."""

import pandas as pd

from cotiles.output.frames import as_frame
from cotiles.output.naming import with_name_columns
from cotiles.output.network import edge_columns
from cotiles.queries.frames import to_frame
from cotiles.queries.naming import with_names
from cotiles.store import names
from cotiles.store.answer import Answer, ask
from cotiles.store.display_names import named
from cotiles.store.reading.snapshots import current_snapshot
from cotiles.store.store import Store

_OF_COMMUNITIES = (
    *("name", "labels", "size", "coreSize", "active", "bornAt"),
    *("strength", "strengthLevel"),
)


def graph_table(store: Store, table: str) -> pd.DataFrame:
    """The active `actors`, the living `communities` or the live `edges`."""
    if table == "edges":
        snapshot = named(store, current_snapshot(store))
        return as_frame(with_name_columns(snapshot, edge_columns(snapshot)))
    features = names.FEATURES.values()
    if table == "actors":
        always = names.MODEL.actor_properties
        optional = [name for feature in features for name in feature.actor_properties]
        claimed = store.model_node() or {}
        optional = [
            n for n in optional if store.schema.own(n) in claimed.get("featureProperties", ())
        ]
        optional.append("verdict")
        keys = [store.schema.own(name) for name in (*always, *optional)]
    else:
        always = _OF_COMMUNITIES
        optional = [name for feature in features for name in feature.community_properties]
        keys = [*always, *optional]
    columns = ["id", *always, *optional]
    found = ask(store, f"queries/export/{table}", keys=keys).rows
    rows = [dict(zip(columns, [row["id"], *row["values"]], strict=True)) for row in found]
    unused = [name for name in optional if all(row[name] is None for row in rows)]
    return to_frame(with_names(store, Answer(columns, rows))).drop(columns=unused)
