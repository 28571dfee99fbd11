"""`analyze` beside its peers; ten times the stream; and the hard shapes."""

import argparse
import json
import sys
import tempfile
from collections.abc import Iterator

from benchmarks import data
from benchmarks.engine import streams
from benchmarks.engine.processes import Cost, measure
from cotiles.display.terminal import print_table

PEERS = ("igraph", "raphtory", "tiles")
LEAST_SPEED = {"igraph": 1 / 3.5, "raphtory": 1}
"""TILES is timed for comparison, with no target."""
MOST_GROWTH = {"clique": 1000, "larger": 13}
"""Any other stream may take 12 times. Ten times the clique has a thousand times the triangles."""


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


def main() -> bool:
    parts = {part.__name__: part for part in (peers, growth, shapes)}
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
