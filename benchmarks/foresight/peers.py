"""igraph's methods, on each window's live graph with edges weighing 1 + ln count."""

import random
from collections.abc import Iterator, Sequence

import igraph
import numpy as np
from numpy.typing import NDArray

from benchmarks.foresight.measures import ClosedWindow, Division, partition


def leiden(windows: Sequence[ClosedWindow]) -> Iterator[Division]:
    """Leiden by modularity, afresh in each window."""
    for window in windows:
        yield partition(_leiden(window, None))


def seeded_leiden(windows: Sequence[ClosedWindow]) -> Iterator[Division]:
    """Leiden by modularity, starting from its result in the last window."""
    last: dict[int, int] = {}
    for window in windows:
        actors = window.actors.tolist()
        seeds = [last.get(actor, -1 - actor) for actor in actors]
        part = _leiden(window, np.unique(seeds, return_inverse=True)[1].tolist())
        last = dict(zip(actors, part.tolist(), strict=True))
        yield partition(part)


def infomap(windows: Sequence[ClosedWindow]) -> Iterator[Division]:
    """Infomap, with one trial in each window."""
    for window in windows:
        found = _graph(window).community_infomap(edge_weights="weight", trials=1)
        yield partition(np.array(found.membership, np.int64))


def _leiden(window: ClosedWindow, seeds: list[int] | None) -> NDArray:
    found = _graph(window).community_leiden(
        "modularity", weights="weight", initial_membership=seeds, n_iterations=4
    )
    return np.array(found.membership, np.int64)


def _graph(window: ClosedWindow) -> igraph.Graph:
    random.seed(0)  # igraph draws from Python's generator.
    weights = (1 + np.log(window.counts)).tolist()
    return igraph.Graph(len(window.actors), window.ends.tolist(), edge_attrs={"weight": weights})


PEERS = {"Leiden": leiden, "seeded Leiden": seeded_leiden, "Infomap": infomap}
