"""The ten Facebook ego networks of McAuley and Leskovec (NIPS 2012), as SNAP distributes them."""

import tarfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array

from benchmarks import data
from cotiles.methods.amen.attributes import Attributes
from cotiles.methods.amen.graph import AttributedGraph

FOLDER = data.FOLDER / "facebook-ego"


@dataclass(frozen=True)
class Facebook:
    graph: AttributedGraph
    """The union of the ego networks, egos included. An actor's id is its row."""
    circles: dict[int, list[set[int]]]
    """For each ego, the circles that it drew itself."""


def read_facebook(folder: Path) -> Facebook:
    edges: list[tuple[int, int]] = []
    profiles: dict[int, set[str]] = defaultdict(set)
    circles = {}
    with tarfile.open(folder / "facebook.tar.gz") as archive:
        files = {
            Path(entry.name).name: archive.extractfile(entry).read().decode().splitlines()
            for entry in archive
            if entry.isfile()
        }
    for ego in sorted({int(name.split(".")[0]) for name in files}):
        names = [line.split(" ", 1)[1] for line in files[f"{ego}.featnames"]]
        for line in [*files[f"{ego}.feat"], f"{ego} {files[f'{ego}.egofeat'][0]}"]:
            actor, *flags = line.split()
            profiles[int(actor)] |= {n for n, flag in zip(names, flags, strict=True) if flag == "1"}
            edges += [(ego, int(actor))] * (int(actor) != ego)
        edges += [tuple(map(int, line.split())) for line in files[f"{ego}.edges"]]
        circles[ego] = [set(map(int, line.split()[1:])) for line in files[f"{ego}.circles"]]
    size = max(profiles) + 1
    half = csr_array((np.ones(len(edges)), np.transpose(edges)), shape=(size, size))
    attributes = Attributes.from_properties({"profile": [profiles[row] for row in range(size)]})
    actors = np.array(range(size), dtype=object)
    return Facebook(AttributedGraph.of(actors, half + half.T, attributes), circles)
