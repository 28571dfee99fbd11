"""The weighted graphs that consolidation divides: the live edges, with and without faded ties."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import as_network
from cotiles.engine.memory import SAY_OF_THE_PAST, Memory
from cotiles.engine.partition.likeness import cosines
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import from_pairs


class WeighedTies(NamedTuple):
    """The ties among a live graph's actors, as symmetric matrices of actors by actors.

    Attributes:
        live: The weight of each live edge.
        remembered: The weight of each live or faded tie.
    """

    live: csr_array
    remembered: csr_array


def weigh_ties(graph: LiveGraph, memory: Memory, alpha: float) -> WeighedTies:
    """Weigh each tie as `strength * (alpha + (1 - alpha) * cosine of its ends' labels)`.

    Args:
        graph: The live graph.
        memory: A memory that has just been refreshed with this graph, or an empty one.
        alpha: How far to lean to structure rather than to labels.
    """
    strengths, likeness = graph.strengths, _likeness(graph, graph.ends, alpha)
    live = graph.by_actors(strengths * likeness)
    if not len(memory.ends):
        return WeighedTies(live, live)

    edges, past = len(graph.ends), SAY_OF_THE_PAST * memory.strengths.astype(np.float64)
    remembered = graph.by_actors(np.maximum(strengths, past[:edges]) * likeness)
    faded = edges + np.flatnonzero(np.maximum(*memory.ends[edges:].T) < len(graph.actors))
    if len(faded):
        ends = memory.ends.take(faded, axis=0)
        weights = np.repeat(past[faded] * _likeness(graph, ends, alpha), 2)
        remembered += from_pairs(ends.ravel(), ends[:, ::-1].ravel(), live.shape, weights)
    return WeighedTies(live, remembered)


def _likeness(graph: LiveGraph, ends: NDArray[np.int32], alpha: float) -> NDArray[np.float64]:
    """The factor by which labels scale each tie. It is never zero, so that no edge is lost."""
    if not len(graph.labels):
        return np.ones(len(ends))
    cosine = cosines(as_network(graph.actor_labels), len(graph.labels), ends)
    return np.maximum(alpha + (1 - alpha) * cosine, 1e-3)
