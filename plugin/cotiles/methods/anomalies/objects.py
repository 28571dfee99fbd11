"""Interactions as a stream of graph objects."""

from dataclasses import dataclass
from itertools import pairwise
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from cotiles.methods.anomalies.reservoir import Edge
from cotiles.stream.interactions import Interactions, ranges, starts


@dataclass(frozen=True, eq=False)
class GraphObjects:
    """Objects, each of them edges that arrive together, such as those of one e-mail or one paper.

    The distinct edges of object `i` are `codes[start[i]:start[i + 1]]`, in text order.

    Attributes:
        times: The time of each object's last interaction, when it is complete.
        names: The name that its rows share, or None for an interaction that is an object by itself.
        start: Where each object begins in `codes`, and last where they all end.
        codes: Positions in `edges`.
        edges: The distinct edges of all the objects, in text order.
    """

    times: NDArray[np.int64]
    names: NDArray[np.object_]
    start: NDArray[np.int64]
    codes: NDArray[np.intp]
    edges: list[Edge]

    def __len__(self) -> int:
        return len(self.times)

    def actors(self) -> set[str]:
        """Return everyone who takes part in an object."""
        return set().union(*self.edges)


def graph_objects(batch: Interactions, names: NDArray[np.object_] | None) -> GraphObjects:
    """Make one object of the rows that share one of `names`, and one of each row without a name.

    They come in order of time, and within one instant in a fixed shuffle: text order would show one
    corner of the graph before the rest. Self-loops and removals are no edges.
    """
    rows, codes, edges = _code_edges(batch)
    times = batch.time[rows]
    names = np.full(len(rows), None) if names is None else names[rows]
    is_named = names.astype(bool)
    lone = codes[~is_named]

    titles, member = np.unique(names[is_named], return_inverse=True)
    ends = np.full(len(titles), np.iinfo(np.int64).min)
    np.maximum.at(ends, member, times[is_named])
    owner, shared = np.divmod(np.unique(member * len(edges) + codes[is_named]), max(len(edges), 1))
    start = starts(np.bincount(owner, minlength=len(titles)))

    listed = [edges[code] for code in shared.tolist()]
    groups = zip(titles, pairwise(start.tolist()), strict=True)
    of_title = [_shuffle_key(title, *listed[first:end]) for title, (first, end) in groups]
    # The objects without a name are listed first, and then all are put in order.
    times = np.concatenate([times[~is_named], ends])
    # The shuffle is slow to work out, and matters only where objects share an instant.
    _, instant, crowd = np.unique(times, return_inverse=True, return_counts=True)
    tied = np.unique(lone[crowd[instant[: len(lone)]] > 1])
    of_edge = np.zeros(len(edges), np.int64)
    of_edge[tied] = [_shuffle_key("", edges[code]) for code in tied.tolist()]
    shuffle = np.concatenate([of_edge[lone], np.array(of_title, np.int64)])
    in_text_order = np.concatenate([lone, len(edges) + np.arange(len(titles))])
    order = np.lexsort((shuffle << 31 | in_text_order, times))
    sizes = np.concatenate([np.ones(len(lone), np.int64), np.diff(start)])
    places = ranges(starts(sizes)[order], sizes[order])
    return GraphObjects(
        times=times[order],
        names=np.concatenate([np.full(len(lone), None), titles])[order],
        start=starts(sizes[order]),
        codes=np.concatenate([lone, shared])[places],
        edges=edges,
    )


def _code_edges(batch: Interactions) -> tuple[NDArray[np.intp], NDArray[np.intp], list[Edge]]:
    """Return the rows that are edges, the code of each one's edge, and the distinct edges."""
    spelled = np.array([str(actor) for actor in batch.actors], dtype=object)
    actors, place = np.unique(spelled, return_inverse=True)
    source, target = place[batch.source], place[batch.target]
    rows = np.flatnonzero(~batch.removal & (source != target))
    keys = np.minimum(source, target) * len(actors) + np.maximum(source, target)
    distinct, codes = np.unique(keys[rows], return_inverse=True)
    lower, upper = np.divmod(distinct, max(len(actors), 1))
    return rows, codes, list(zip(actors[lower].tolist(), actors[upper].tolist(), strict=True))


def _shuffle_key(name: str, *edges: Edge) -> int:
    return crc32(repr((name, edges)).encode())
