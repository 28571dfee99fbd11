"""How thick the live graph is under a ttl, which is measured by the actors in its triangles."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cotiles.stream.interactions import Interactions
from cotiles.timescales.timeline import StreamTimes

_PROBES = (0.3, 0.5, 0.7, 0.9)
"""The graph is looked at when these shares of the interactions have happened."""
_MOST_ROWS = 250_000
"""No look takes in more interactions than this, which bounds the cost on any stream."""


class Thickness(NamedTuple):
    """The live graph under one ttl, as the mean of several looks."""

    ttl: int
    active: float
    in_triangles: float

    @property
    def share(self) -> float:
        """The share of the active actors that are in a triangle."""
        return self.in_triangles / self.active if self.active else 0.0


def measure(stream: StreamTimes, ttls: Sequence[int]) -> list[Thickness]:
    """Measure the graph under each ttl, but for those that hold too much to do so quickly."""
    instants = [int(stream.body[int(share * len(stream.body))]) for share in _PROBES]
    affordable = [ttl for ttl in ttls if stream.live_at(instants, ttl).max() <= _MOST_ROWS]
    if not affordable:
        return []
    totals = np.zeros((len(affordable), 2))
    for instant in instants:
        rows = stream.rows(instant - max(affordable), instant)
        for position, ttl in enumerate(affordable):
            totals[position] += count_actors(rows.take(rows.time > instant - ttl))
    means = (totals / len(instants)).tolist()
    return [Thickness(ttl, *mean) for ttl, mean in zip(affordable, means, strict=True)]


def count_actors(rows: Interactions) -> tuple[int, int]:
    """Return how many actors have a tie in these rows, and how many of them are in a triangle."""
    size = len(rows.actors)
    is_tie = (rows.source != rows.target) & ~rows.removal
    if not is_tie.any():
        return 0, 0
    source, target = rows.source[is_tie].astype(np.int64), rows.target[is_tie].astype(np.int64)
    pairs = np.unique(np.minimum(source, target) * size + np.maximum(source, target))
    low, high = np.divmod(pairs, size)
    degree = np.bincount(low, minlength=size) + np.bincount(high, minlength=size)

    # Each tie points at its busier end, so that a hub's neighbours are never paired up.
    turned = degree[low] > degree[high]
    ends = (np.where(turned, high, low), np.where(turned, low, high))
    upward = csr_array((np.ones(len(pairs), bool), ends), (size, size))

    # The first product finds each triangle's lowest and highest corner, the second its middle one.
    in_triangle = np.zeros(size, bool)
    for paths in (upward @ upward, upward.T @ upward):
        for corners in paths.multiply(upward).nonzero():
            in_triangle[corners] = True
    return int(np.count_nonzero(degree)), int(in_triangle.sum())
