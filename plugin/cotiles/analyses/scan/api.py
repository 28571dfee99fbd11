"""`cotiles.scan` and `Graph.scan`."""

from typing import Any, Literal

import pandas as pd

from cotiles.analyses.scan.clusters import scan_source
from cotiles.analyses.scan.settings import ScanSettings
from cotiles.analyses.source import FileSource, GraphSource
from cotiles.methods.dscan.scanner import Scanner
from cotiles.readers.instants import instant
from cotiles.settings.sources import load


def scan(
    data: Any,
    *,
    epsilon: float | None = None,
    mu: int | None = None,
    method: Literal["dscan", "genetic"] | None = None,
    at: object = None,
    **settings: Any,
) -> pd.DataFrame:
    """Find the clusters of the live graph, the hubs that bridge them, and the outliers (DSCAN).

    Args:
        data: A path, a DataFrame or a NetworkX graph.
        epsilon: How similar neighbours must be; by default an average over 0.4 to 0.8.
        mu: How many similar neighbours make an actor core, itself included; by default 2.
        method: `"genetic"` searches for the partition of highest modularity instead. The details
            of that search are ours, not the paper's.
        at: The moment to look at; by default the latest.
        **settings: Those of the input and of the model, such as `ttl="60d"`.

    Returns:
        A row for each `actor`, with its `cluster` and its `role`. The role is `core`, `border`,
        `hub` or `outlier`, and the last two have no cluster.

    Example:
        >>> import cotiles, networkx
        >>> two_cliques_and_a_bridge = networkx.barbell_graph(5, 1)
        >>> found = cotiles.scan(two_cliques_and_a_bridge, epsilon=0.7)
        >>> found[found["role"] == "hub"]["actor"].tolist()
        [5]
    """
    scanner = Scanner(load(ScanSettings, epsilon=epsilon, mu=mu, scan_method=method))
    return scan_source(FileSource.of(data, **settings), scanner, instant(at))


def on_graph(
    source: GraphSource,
    /,
    *,
    epsilon: float | None = None,
    mu: int | None = None,
    method: Literal["dscan", "genetic"] | None = None,
    at: object = None,
    write: bool = False,
) -> pd.DataFrame:
    """Find the graph's clusters, the hubs that bridge them, and the outliers (DSCAN).

    Args:
        epsilon: How similar neighbours must be; by default an average over 0.4 to 0.8.
        mu: How many similar neighbours make an actor core, itself included; by default 2.
        method: `"genetic"` searches for the partition of highest modularity instead.
        at: The moment to look at; by default the model's clock. It rules out `write`.
        write: Give the actors the properties `scanCluster` and `scanRole`.

    Returns:
        The same table as `cotiles.scan`.

    Example:
        >>> list(graph.scan(epsilon=0.7).columns)
        ['actor', 'cluster', 'role']
    """
    scanner = Scanner(load(ScanSettings, epsilon=epsilon, mu=mu, scan_method=method))
    return scan_source(source, scanner, instant(at), write=write)
