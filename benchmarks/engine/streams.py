"""Streams that grow, and hard shapes. `python -m ...streams NAME SIZE` replays and scores one."""

import json
import sys
import time
from collections.abc import Callable

import numpy as np

from benchmarks.engine.processes import bytes_in_use
from cotiles.compute.collector import collect_seldom
from cotiles.engine.model import Model
from cotiles.scores.actors import score_actors
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

Case = tuple[Interactions, ModelSettings]


def planted(actors: float, windows: int) -> Interactions:
    return generate(Plan(actors=round(actors), windows=windows)).interactions


def longer(size: float) -> Case:
    return planted(20_000, max(2, round(156 * size))), ModelSettings()


def larger(size: float) -> Case:
    return planted(1_560_000 * size, 2), ModelSettings()


def hub(size: float) -> Case:
    """Half of its neighbours also know one other, which closes a triangle."""
    leaves = np.arange(1, round(100_000 * size) + 1)
    paired = leaves[::4]
    return _shuffled(np.r_[0 * leaves, paired], np.r_[leaves, paired + 1])


def clique(size: float) -> Case:
    return _shuffled(*np.triu_indices(round(1000 * size), 1))


def one_label(size: float) -> Case:
    return _labelled(planted(50_000 * size, 3), 1)


def many_labels(size: float) -> Case:
    return _labelled(planted(50_000 * size, 3), round(100_000 * size))


def one_timestamp(size: float) -> Case:
    rows = planted(156_000 * size, 2)
    rows.time[:] = 0
    return rows, ModelSettings()


def no_expiry(size: float) -> Case:
    return planted(50_000 * size, 6), ModelSettings(ttl="inf")


def _shuffled(source: np.ndarray, target: np.ndarray) -> Case:
    """In random order over 100 days, so that edges expire too."""
    time = np.random.default_rng(0).integers(100 * DAY, size=len(source))
    actors = [f"actor{number}" for number in range(target.max() + 1)]
    return Interactions.from_codes(actors, source, target, time), ModelSettings()


def _labelled(rows: Interactions, labels: int) -> Case:
    """Each row has one label, the same as its source's other rows as far as there are too few."""
    names, ones = [f"label{number}" for number in range(labels)], np.ones(len(rows))
    codes = (2 * rows.source + np.arange(len(rows)) % 2) % labels
    columns = rows.actors, rows.source, rows.target, rows.time
    return Interactions.from_codes(*columns, names, ones, codes), ModelSettings()


GROWING: dict[str, Callable[[float], Case]] = {"longer": longer, "larger": larger}
SHAPES: dict[str, Callable[[float], Case]] = {
    shape.__name__: shape
    for shape in (hub, clique, one_label, many_labels, one_timestamp, no_expiry)
}


def analyze(rows: Interactions, settings: ModelSettings) -> tuple[Model, int]:
    """The model after the stream, and the memberships of all its windows."""
    model, memberships = Model(settings), 0
    for snapshot in model.feed(rows):
        memberships += snapshot.members.nnz
        score_actors(snapshot)
    score_actors(last := model.snapshot())
    return model, memberships + last.members.nnz


def main(name: str, size: float) -> None:
    """The memory is the model's alone, with its names: the stream comes and goes in between."""
    collect_seldom()  # As the command line does.
    analyze(planted(300, 2), ModelSettings())
    before = bytes_in_use()
    rows, settings = (GROWING | SHAPES)[name](size)
    began = time.perf_counter()
    model, memberships = analyze(rows, settings)
    found = {"rows": len(rows), "seconds": time.perf_counter() - began, "memberships": memberships}
    del rows
    print(json.dumps(found | {"bytes": (bytes_in_use() - before) / model.live_interactions}))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
