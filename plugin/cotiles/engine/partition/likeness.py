"""How alike the labels are at the two ends of each edge."""

import math

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import AHEAD, leaf, unsigned, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.partition.network import Network, look_ahead, place_of


@deferred
def cosines(bags: Network, labels: int, ends: NDArray[np.int32]) -> NDArray[np.float64]:
    """`bags` has a sorted row of labels for each actor. An empty bag matches any.

    Edges with the same first end should be together: its bag is spread out once for them all.
    """
    start, _, count = bags
    norm = np.zeros(len(start) - 1, np.float64)
    for actor in range(len(norm)):
        for entry in range(start[actor], start[actor + 1]):
            norm[actor] += count[entry] * count[entry]
    cosine, spread = np.ones(len(ends), np.float64), np.zeros(labels, np.float64)
    u = wide(0)
    for edge in range(len(ends)):
        if edge == 0 or ends[edge, 0] != u:
            _spread_out(bags, u, spread, 0.0)
            u = wide(ends[edge, 0])
            _spread_out(bags, u, spread, 1.0)
        if edge + 2 * AHEAD < len(ends):
            look_ahead(bags, wide(ends[edge + AHEAD, 1]), wide(ends[edge + 2 * AHEAD, 1]))
        v = wide(ends[edge, 1])
        if norm[u] and norm[v]:
            cosine[edge] = _product(bags, u, v, spread) / math.sqrt(norm[u] * norm[v])
    return cosine


@leaf
def _spread_out(bags: Network, actor: int, spread: NDArray[np.float64], factor: float) -> None:
    start, label, count = bags
    for entry in range(start[actor], start[actor + 1]):
        spread[label[entry]] = factor * count[entry]


@leaf
def _product(bags: Network, u: int, v: int, of_u: NDArray[np.float64]) -> float:
    """The counts are whole numbers, so the order of the sum cannot matter."""
    start, label, count = bags
    product = 0.0
    if start[v + 1] - start[v] > 16 * (start[u + 1] - start[u]):  # Not a hub's bag at each edge.
        for entry in range(start[u], start[u + 1]):
            theirs = place_of(label, start[v], start[v + 1], wide(label[entry]))
            if theirs >= 0:
                product += count[entry] * count[theirs]
    else:
        for entry in range(start[v], start[v + 1]):
            product += count[unsigned(entry)] * of_u[unsigned(label[unsigned(entry)])]
    return product
