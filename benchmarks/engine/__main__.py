"""`analyze` beside its peers; ten times the stream; the hard shapes; and two Dask workers."""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Iterator

from benchmarks import data
from benchmarks.engine import streams
from benchmarks.engine.processes import Cost, measure
from cotiles.display.terminal import print_table
from cotiles.settings.model import ModelSettings

PEERS = ("igraph", "raphtory", "tiles")
LEAST_SPEED = {"igraph": 1 / 3.5, "raphtory": 1}
"""TILES is timed for comparison, with no target."""
MOST_GROWTH = {"clique": 1000}
"""Ten times the clique has a thousand times the triangles; any other stream may take 12 times."""


def peers(options: argparse.Namespace) -> Iterator[dict]:
    def best(*arguments: object) -> Cost:
        return min(measure(*arguments) for _ in range(options.tries))

    with tempfile.TemporaryDirectory() as folder:
        ours = best("cotiles", "analyze", data.MATHOVERFLOW, "--out", folder)
    yield {
        "work": "analyze",
        "seconds": ours.seconds,
        "MB": ours.megabytes,
        "met": ours.megabytes <= 500,
    }
    for name in options.peers:
        peer = best("benchmarks.engine.peers", name, data.MATHOVERFLOW)
        speed = peer.seconds / ours.seconds
        row = {"work": name, "seconds": peer.seconds, "MB": peer.megabytes, "our speed": speed}
        yield row | {"met": speed >= LEAST_SPEED.get(name, 0)}


def _tenfold(name: str, size: float) -> dict:
    costs = [measure("benchmarks.engine.streams", name, share) for share in (size / 10, size)]
    tenth, full = (json.loads(cost.output) for cost in costs)
    growth = full["seconds"] / tenth["seconds"]
    lean = name not in streams.GROWING or full["bytes"] <= 450
    return {
        "stream": name,
        "rows": full["rows"],
        "a tenth, s": tenth["seconds"],
        "in full, s": full["seconds"],
        "growth": growth,
        "output growth": full["memberships"] / tenth["memberships"],
        "bytes held per live": round(full["bytes"]),
        "peak MB": round(costs[1].megabytes),
        "met": lean and growth <= MOST_GROWTH.get(name, 12),
    }


def growth(options: argparse.Namespace) -> Iterator[dict]:
    return (_tenfold(name, options.size) for name in streams.GROWING if name in options.streams)


def shapes(options: argparse.Namespace) -> Iterator[dict]:
    return (_tenfold(name, options.size) for name in streams.SHAPES if name in options.streams)


def workers(options: argparse.Namespace) -> Iterator[dict]:
    from benchmarks.dask_cluster import dask_cluster
    from cotiles.compute.cluster import on_cluster
    from cotiles.settings.cluster import ClusterSettings

    def seconds(actors: float, scheduler: str | None) -> float:
        rows = streams.planted(actors, 2)
        with on_cluster(ClusterSettings(scheduler=scheduler)):
            began = time.perf_counter()
            streams.analyze(rows, ModelSettings())
            return time.perf_counter() - began

    with dask_cluster(2) as (address, _):
        for scheduler in (None, address):
            seconds(1000, scheduler)
        for actors in (1560 * options.size, 15_600 * options.size, 156_000 * options.size):
            here, there = seconds(actors, None), seconds(actors, address)
            yield {
                "actors": round(actors),
                "here, s": here,
                "two workers, s": there,
                "speed-up": here / there,
            }


def main() -> bool:
    parts = {part.__name__: part for part in (peers, growth, shapes, workers)}
    parser = argparse.ArgumentParser("python -m benchmarks.engine", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument("--tries", type=int, default=3, help="for analyze and each peer alike")
    names = [*streams.GROWING, *streams.SHAPES]
    parser.add_argument("--streams", nargs="+", choices=names, default=names)
    parser.add_argument("--size", type=float, default=1, help="the share of the full size")
    options, met = parser.parse_args(), True
    for name in options.parts:
        if name == "peers" and not data.is_present(data.MATHOVERFLOW):
            continue
        rows = list(parts[name](options))
        if rows:
            print_table(rows, title=name)
        met &= all(row.get("met", True) for row in rows)
    return met


if __name__ == "__main__":
    sys.exit(not main())
