"""The live graph as a table of edges, and as a NetworkX graph."""

from typing import TYPE_CHECKING, Any

import numpy as np

from cotiles.display.tables import Table, columns_and_rows, plain
from cotiles.engine.snapshot import Snapshot
from cotiles.output.columns import Columns
from cotiles.scores.rows import ranked_names

if TYPE_CHECKING:
    import networkx as nx


def edge_columns(snapshot: Snapshot) -> Columns:
    """`weight` counts an edge's live interactions, and its `labels` start with the commonest.

    Where there are amounts, `amount` is an edge's total and `strength` what the model makes of it.
    """
    graph = snapshot.graph
    bags = graph.edge_labels
    columns: Columns = {
        "source": graph.actors[graph.ends[:, 0]],
        "target": graph.actors[graph.ends[:, 1]],
        "weight": graph.counts.astype(np.int64),
        "labels": ranked_names(bags, bags.data, graph.labels, len(graph.labels)),
        "latestAt": graph.latest.astype("datetime64[us]"),
    }
    if graph.amounts is not None:
        columns |= {"amount": graph.amounts, "strength": graph.strengths}
    return columns


def to_networkx(actors: Table, edges: Table) -> "nx.Graph":
    """Each further column becomes an attribute, except where its value is missing."""
    import networkx as nx

    graph = nx.Graph()
    graph.add_nodes_from((row.pop("id"), row) for row in _records(actors))
    graph.add_edges_from((row.pop("source"), row.pop("target"), row) for row in _records(edges))
    return graph


def _records(table: Table) -> list[dict[str, Any]]:
    names, rows = columns_and_rows(table)
    records = (zip(names, map(plain, row), strict=True) for row in rows)
    return [{name: value for name, value in record if value is not None} for record in records]
