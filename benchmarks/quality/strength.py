"""The strength of communities where there are groups, and where there can be none."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from benchmarks.foresight.streams import STREAMS
from benchmarks.quality.streams import known_streams
from cotiles.engine.model import replay
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, row_sizes
from cotiles.scores.strength import LEVELS, group_strengths
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY

_WINDOWS = 8
"""How many of a stream's closed windows are judged, evenly spread."""


def random_graphs(seed: int) -> Iterator[dict]:
    """Streams whose ends are drawn at random, by activities that are even, skewed or hub-like."""
    draw = np.random.default_rng(seed)
    settings = ModelSettings.model_validate({"ttl": "60d", "window": "30d"})
    for actors in (100, 2000):
        shapes = {
            "even": np.ones(actors),
            "log-normal": draw.lognormal(0, 1, actors),
            "power law": np.arange(1, actors + 1) ** -0.8,
        }
        for shape, activity in shapes.items():
            for degree in (2, 5, 20):
                count = actors * degree * 3 // 2  # Three ttls at this live degree.
                ends = draw.choice(actors, (2, count), p=activity / activity.sum())
                time = draw.integers(180 * DAY, size=count)
                rows = Interactions.from_columns(*ends.tolist(), time)
                windows = replay(rows, settings)
                yield {"actors": actors, "activity": shape, "degree": degree, **_judged(windows)}


def streams_and_shuffles(data: Path, seed: int) -> Iterator[dict]:
    """Each stream as it is, and with the targets of each window's interactions dealt out anew."""
    for name, make in known_streams(data, seed).items():
        if name.startswith("planted") or (data / name).is_dir():
            known = make()
            for label, rows in _both(name, known.interactions, known.window, seed):
                yield {"stream": label, **_judged(replace(known, interactions=rows).snapshots())}
    for name, real in STREAMS.items():
        if (data / real.folder).is_dir():
            for label, rows in _both(name, real.interactions(data), real.window * DAY, seed):
                yield {"stream": label, **_judged(replay(rows, real.settings()))}


def _both(name: str, rows: Interactions, window: int, seed: int) -> list[tuple[str, Interactions]]:
    period = (rows.time - rows.time.min() // DAY * DAY) // window
    chance = np.random.default_rng(seed).random(len(rows))
    target = rows.target.copy()
    target[np.argsort(period, kind="stable")] = rows.target[np.lexsort((chance, period))]
    return [(name, rows), (f"{name}, shuffled", replace(rows, target=target))]


def _judged(snapshots: Iterable[Snapshot]) -> dict:
    """Means are over core members. Leiden stands for a search that divides whatever it is given."""
    closed = [snapshot for snapshot in snapshots if snapshot.closed and len(snapshot.graph.ends)]
    ours, leidens, sizes, modularities = [], [], [], []
    for snapshot in closed[:: -(-len(closed) // _WINDOWS)]:
        ties = snapshot.memory.ties_among(snapshot.graph)
        cores = snapshot.cores.T.tocsr()
        parts, modularity = _leiden(snapshot)
        ours.append(group_strengths(ties, cores))
        sizes.append(row_sizes(cores))
        leidens.append(group_strengths(ties, parts).max())
        modularities.append(modularity)
    strength, size = np.concatenate(ours), np.concatenate(sizes)
    with_groups = sum(found.max(initial=0) >= LEVELS["weak"] for found in ours)
    return {
        "windows": len(ours),
        "with groups": int(with_groups),
        "mean": float(strength @ size / max(size.sum(), 1)),
        "highest": float(strength.max(initial=0)),
        "Leiden's highest": float(max(leidens)),
        "Leiden's modularity": float(np.mean(modularities)),
    }


def _leiden(snapshot: Snapshot) -> tuple[csr_array, float]:
    import igraph

    random.seed(0)
    live = snapshot.graph
    graph = igraph.Graph(len(live.actors), live.ends.tolist())
    found = graph.community_leiden("modularity", weights=live.strengths)
    shape = (len(found), len(live.actors))
    parts = from_pairs(found.membership, np.arange(len(live.actors)), shape)
    return parts, graph.modularity(found.membership, weights=live.strengths)
