"""When each actor was last seen."""

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.snapshot import LiveGraph


def last_seen(graph: LiveGraph) -> NDArray[np.int64]:
    """Return the instant of each actor's latest live interaction, in microseconds."""
    latest = np.full(len(graph.actors), np.iinfo(np.int64).min)
    for end in graph.ends.T:
        np.maximum.at(latest, end, graph.latest)
    return latest
