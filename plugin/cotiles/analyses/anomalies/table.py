"""The detector's verdicts as the table that users get."""

from itertools import chain

import numpy as np
import pandas as pd

from cotiles.display.progress import progress
from cotiles.methods.anomalies.detector import Detector, Verdicts
from cotiles.methods.anomalies.objects import GraphObjects
from cotiles.stream.interactions import ActorId, Interactions


def judge_objects(detector: Detector, objects: GraphObjects, batch: Interactions) -> pd.DataFrame:
    """Return a row for each of the objects that were made from `batch`, in their order."""
    with progress("Judging objects", len(objects)) as report:
        verdicts = detector.observe(objects, report)
    return pd.DataFrame(
        {
            "object": objects.names.tolist(),
            "timestamp": pd.DatetimeIndex(objects.times.astype("datetime64[us]"), tz="UTC"),
            "actors": _column(_participants(objects, batch)),
            "anomalyScore": verdicts.score,
            "likelihood": verdicts.likelihood,
            "isAnomaly": verdicts.is_anomaly,
            "unlikelyEdges": _column(_unlikely_edges(objects, verdicts)),
        }
    )


def _participants(objects: GraphObjects, batch: Interactions) -> list[list[ActorId]]:
    """List each object's actors in text order, with the ids that the input gave them."""
    as_given: dict[str, ActorId] = {str(actor): actor for actor in batch.actors}
    ends = np.fromiter(map(as_given.get, chain.from_iterable(objects.edges)), object)
    listed = ends.reshape(-1, 2)[objects.codes[objects.start[:-1]]].tolist()
    for each in np.flatnonzero(np.diff(objects.start) > 1).tolist():
        codes = objects.codes[objects.start[each] : objects.start[each + 1]].tolist()
        actors = {end for code in codes for end in objects.edges[code]}
        listed[each] = [as_given[actor] for actor in sorted(actors)]
    return listed


def _unlikely_edges(objects: GraphObjects, verdicts: Verdicts) -> list[list[str]]:
    listed: list[list[str]] = [[] for _ in range(len(objects))]
    owners = np.searchsorted(objects.start, verdicts.unlikely, "right") - 1
    for each, code in zip(owners.tolist(), objects.codes[verdicts.unlikely].tolist(), strict=True):
        listed[each].append(" -- ".join(objects.edges[code]))
    return listed


def _column(lists: list[list]) -> np.ndarray:
    return np.fromiter(lists, object, len(lists))
