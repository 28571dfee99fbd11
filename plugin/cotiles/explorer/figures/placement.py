"""Where discs and dots go, so that related ones are near and none covers another."""

from collections.abc import Iterable

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

Points = NDArray[np.float64]
Ties = Iterable[tuple[int, int, float]]
"""Two positions in a list, and how strongly they are drawn together."""

_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_ROUNDS = 200
_SETTLING_ROUNDS = 160
_ATTRACTION = 0.08
_GRAVITY = np.array([0.012, 0.036])
"""Stronger from above and below, which makes the map as wide as a screen."""


def spring(count: int, ties: Ties) -> Points:
    """Centred, and within the unit square."""
    graph = nx.empty_graph(count)
    graph.add_weighted_edges_from(ties)
    placed = nx.spring_layout(graph, seed=0, iterations=80)
    return np.array([placed[node] for node in range(count)]).reshape(-1, 2)


def pack(radii: NDArray[np.float64], ties: Ties) -> Points:
    """Discs side by side, from a spring layout that is pulled together until they touch."""
    ties = list(ties)
    strength = np.zeros((len(radii), len(radii)))
    for one, other, weight in ties:
        strength[one, other] = strength[other, one] = weight
    strength /= max(strength.sum(axis=1).max(), 1e-9)
    centres = spring(len(radii), ties) * np.sqrt(np.sum(radii**2)) * [2.4, 1.6]
    for _ in range(_ROUNDS):
        centres += _moves(centres, radii, _ATTRACTION * strength) - _GRAVITY * centres
    return separate(centres, radii)


def separate(centres: Points, radii: NDArray[np.float64]) -> Points:
    """The same discs, pushed apart wherever they overlap."""
    centres = centres + 1e-3 * sunflower(len(radii))  # Two on one spot have no way to go.
    for _ in range(_SETTLING_ROUNDS):
        centres += _moves(centres, radii, 0)
    return centres


def _moves(centres: Points, radii: NDArray[np.float64], attraction: NDArray | float) -> Points:
    towards = centres[np.newaxis] - centres[:, np.newaxis]
    distance = np.linalg.norm(towards, axis=2) + 1e-9
    gap = distance - np.add.outer(radii, radii)
    pull = np.minimum(gap, 0) / 2 + attraction * np.maximum(gap, 0)
    return np.sum(towards * (pull / distance)[..., np.newaxis], axis=1)


def sunflower(count: int) -> Points:
    """Evenly spread spots in the unit disc."""
    spot = np.arange(count)
    return np.sqrt((spot + 0.5) / count)[:, np.newaxis] * directions(spot * _GOLDEN_ANGLE)


def directions(angles: NDArray) -> Points:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def assign_spots(wishes: Points, spots: Points) -> Points:
    """A spot of its own for each, as near to its wish as the others allow."""
    return spots[linear_sum_assignment(cdist(wishes, spots, "sqeuclidean"))[1]]
