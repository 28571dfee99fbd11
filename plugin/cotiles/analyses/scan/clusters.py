"""Clusters the live graph of a source, and writes each actor's cluster and role."""

from contextlib import suppress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.analyses.naming import named_table, names_in
from cotiles.analyses.source import GraphSource, Source
from cotiles.engine.snapshot import LiveGraph
from cotiles.errors import InputError
from cotiles.methods.dscan.clustering import NO_CLUSTER, number_clusters
from cotiles.methods.dscan.scanner import Scanner
from cotiles.store.store import Store


def scan_source(
    source: Source, scanner: Scanner, at: int | None = None, *, write: bool = False
) -> pd.DataFrame:
    """A scanner that has seen an earlier moment carries on from there."""
    writer = source.writer("scan", at) if write else None
    snapshot = source.snapshot(at)
    if scanner.wants_a_seed and snapshot.index > 0:
        with suppress(InputError):  # The last window is empty or no longer kept.
            scanner.scan(source.snapshot(snapshot.start - 1).graph)
    graph = snapshot.graph
    clusters, roles = scanner.scan(graph)
    if isinstance(source, GraphSource):
        clusters = number_clusters(clusters, _written_clusters(source.store, graph))
    numbers = [None if cluster == NO_CLUSTER else cluster for cluster in clusters.tolist()]
    if writer:
        rows = zip(graph.actors, numbers, roles, strict=True)
        writer.actors({actor: {"scanCluster": n, "scanRole": role} for actor, n, role in rows})
    table = pd.DataFrame(
        {"actor": graph.actors, "cluster": pd.array(numbers, "Int64"), "role": roles}
    )
    ordered = table.sort_values("cluster", kind="stable", ignore_index=True)
    return named_table(names_in(source), ordered)


def _written_clusters(store: Store, graph: LiveGraph) -> NDArray[np.int64]:
    written = {row["actor"]: row["cluster"] for row in store.read("analyses/scan/clusters")}
    return np.array([written.get(actor, NO_CLUSTER) for actor in graph.actors], np.int64)
