"""Interactions as a stream of graph objects."""

from collections import defaultdict
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from cotiles.methods.anomalies.reservoir import Edge
from cotiles.stream.interactions import Interactions


class GraphObject(NamedTuple):
    """Edges that arrive together, such as those of one e-mail or one paper."""

    time: int
    """The time of its last interaction, when it is complete."""
    name: str
    """The name that its rows share. It is empty for an interaction that is an object by itself."""
    edges: tuple[Edge, ...]


def graph_objects(batch: Interactions, names: NDArray[np.object_] | None) -> list[GraphObject]:
    """Make one object of the rows that share one of `names`, and one of each row without a name.

    They come in order of time, and within one instant in a fixed shuffle: text order would show one
    corner of the graph before the rest. Self-loops and removals are no edges.
    """
    rows = np.flatnonzero(~batch.removal)
    actors = np.array([str(actor) for actor in batch.actors], dtype=object)
    columns = zip(
        batch.time[rows].tolist(),
        [None] * len(rows) if names is None else names[rows],
        actors[batch.source[rows]],
        actors[batch.target[rows]],
        strict=True,
    )
    objects = []
    times: dict[str, int] = {}
    edges: dict[str, set[Edge]] = defaultdict(set)
    for time, name, u, v in columns:
        edge = (u, v) if u < v else (v, u)
        if u == v:
            continue
        if name:
            times[name] = max(time, times.get(name, time))
            edges[name].add(edge)
        else:
            objects.append(GraphObject(time, "", (edge,)))
    objects += [GraphObject(times[name], name, tuple(sorted(edges[name]))) for name in times]
    return sorted(objects, key=lambda each: (each.time, crc32(repr(each[1:]).encode()), each))
