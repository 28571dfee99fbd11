"""Random and hand-made streams for the engine's tests, and plain views of a snapshot."""

import dataclasses
import random
from itertools import combinations

import numpy as np
from scipy.sparse import issparse

from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import replay
from cotiles.engine.snapshot import LiveGraph
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY


def random_rows(seed, rows=150, actors=12, days=40, labels="abcd", removals=0.0):
    """Whole days, so that arrivals, expiries and windows' ends often coincide."""
    draw = random.Random(seed)
    fewest = draw.choice([0, 1, 1])
    return [
        Interaction(
            f"a{draw.randrange(actors)}",
            f"a{draw.randrange(actors)}",
            draw.randrange(days) * DAY,
            sorted(draw.sample(labels, draw.randint(fewest, 2))) if labels else [],
            draw.random() < removals,
        )
        for _ in range(rows)
    ]


def forum_rows(seed, rows=1500, days=60, topics=3):
    """Six regulars answer everybody; each asker keeps to one topic, with labels of its own."""
    draw, stream = random.Random(seed), []
    for _ in range(rows // 3):
        asker, time = draw.randrange(20 * topics), draw.randrange(days * 24) * DAY // 24
        labels = sorted(f"t{asker % topics}-{n}" for n in draw.sample(range(5), 2))
        regulars = [f"regular{n}" for n in draw.sample(range(6), 2)]
        for u, v in combinations([f"asker{asker}", *regulars], 2):
            stream.append(Interaction(u, v, time, labels))
    return stream


def clique(actors, day, labels=()):
    return [Interaction(u, v, int(day * DAY), list(labels)) for u, v in combinations(actors, 2)]


def windows(rows, **settings):
    return list(replay(Interactions.from_rows(rows), ModelSettings(**settings)))


def rows_of(matrix, names):
    """Each row as a dictionary from its columns' names to its values."""
    return [{names[at]: int(row[at]) for at in np.flatnonzero(row)} for row in matrix.toarray()]


def cores(snapshot):
    found = map(set, rows_of(snapshot.cores.T, snapshot.graph.actors))
    return dict(zip(snapshot.community_ids.tolist(), found, strict=True))


def spelled(snapshot):
    return sorted("".join(sorted(core)) for core in cores(snapshot).values())


def plain(value):
    """Anything in a snapshot, in a form that `==` compares exactly."""
    if isinstance(value, Checkpoint):
        return value.to_bytes()
    if isinstance(value, Interactions):
        return list(value)
    if issparse(value):
        return value.shape, *(part.tolist() for part in (value.indptr, value.indices, value.data))
    if isinstance(value, LiveGraph) or hasattr(value, "community_ids"):
        # The earlier closes are scored on demand, and the tests of the queue compare them.
        names = [field.name for field in dataclasses.fields(value) if field.name != "closes"]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, list):
        return [plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray) else value
