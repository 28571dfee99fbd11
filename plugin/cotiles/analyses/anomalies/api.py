"""`cotiles.anomalies` and `Graph.anomalies`."""

from typing import Any

import pandas as pd

from cotiles.analyses.anomalies.judging import rank_objects
from cotiles.analyses.anomalies.settings import AnomalySettings
from cotiles.analyses.source import FileSource, GraphSource
from cotiles.readers.instants import instant
from cotiles.settings.sources import load


def anomalies(
    data: Any,
    *,
    object: str | None = None,
    reservoirs: int | None = None,
    max_component: int | None = None,
    deviations: float | None = None,
    at: Any = None,
    **settings: Any,
) -> pd.DataFrame:
    """Judge each event of a stream by how unlikely its edges were, given those before it.

    Args:
        data: A path or a DataFrame.
        object: The column whose equal values make several interactions one object. By
            default each interaction is an object.
        reservoirs: How many samples of the earlier edges an edge is judged by.
        max_component: The most actors that a connected part of a sample may have.
        deviations: The `anomalyScore` above which an object is an anomaly; by default 2.
        at: Judge only what had happened by this instant. A date means its end, in UTC.
        **settings: Those of the input, such as `time="sent"`.

    Returns:
        A row for each object, the strangest first. `anomalyScore` is how many standard deviations
        its log `likelihood` lies below the running mean, `isAnomaly` whether that is over
        `deviations`, and `unlikelyEdges` names the edges that are to blame.

    Example:
        >>> import cotiles, pandas
        >>> pairs = [("ann", "bob"), ("bob", "cy"), ("cy", "ann")] * 20 + [("ann", "dee")]
        >>> mail = pandas.DataFrame(pairs, columns=["source", "target"])
        >>> mail["timestamp"] = pandas.date_range("2024-01-01", periods=len(mail))
        >>> cotiles.anomalies(mail)["actors"][0]
        ['ann', 'dee']
    """
    chosen = load(
        AnomalySettings,
        object=object,
        reservoirs=reservoirs,
        max_component=max_component,
        deviations=deviations,
    )
    return rank_objects(FileSource.of(data, chosen.object, **settings), chosen, at=instant(at))


def on_graph(
    source: GraphSource,
    /,
    *,
    object: str | None = None,
    reservoirs: int | None = None,
    max_component: int | None = None,
    deviations: float | None = None,
    at: Any = None,
    write: bool = False,
) -> pd.DataFrame:
    """Judge each event in the graph by how unlikely its edges were, given those before it.

    Args:
        object: The property whose equal values make several interactions one object. By
            default each interaction is an object.
        reservoirs: How many samples of the earlier edges an edge is judged by.
        max_component: The most actors that a connected part of a sample may have.
        deviations: The `anomalyScore` above which an object is an anomaly; by default 2.
        at: Judge only what had happened by this instant. A date means its end, in UTC.
        write: Make an `Anomaly` node of each anomaly, in place of the earlier ones.

    Returns:
        The same table as `cotiles.anomalies`.

    Example:
        >>> graph.anomalies(deviations=3)["anomalyScore"].is_monotonic_decreasing
        True
    """
    chosen = load(
        AnomalySettings,
        object=object,
        reservoirs=reservoirs,
        max_component=max_component,
        deviations=deviations,
    )
    return rank_objects(source, chosen, at=instant(at), write=write)
