"""Print the real streams' table of docs/quality.md, and exit with 1 if a figure misses its target.

The peers need the `bench` extra.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.data import FOLDER, is_present
from benchmarks.foresight import measures
from benchmarks.foresight.measures import ClosedWindow, Division
from benchmarks.foresight.streams import HELD_OUT, STREAMS, RealStream
from cotiles.engine.model import replay

TARGETS = {
    "enron-topics": (0.34, 0.90),
    "email-Eu-core-temporal": (0.39, 0.94),
    "sx-mathoverflow": (0.17, 0.80),
    "se-travel-2017": (0.04, 0.70),
    "se-quantumcomputing": (0.08, 0.75),
    "cross-validated": (0.05, 0.65),
    "bitcoin-otc": (0.09, 0.60),
}
"""The least foresight and the least steadiness on each stream."""
MOST_IN_THE_LARGEST = 0.4

Figures = tuple[float, float, float]
"""Foresight, steadiness and the largest share."""


def compare(stream: RealStream, data: Path, with_peers: bool) -> Iterator[tuple[str, Figures]]:
    """Yield each method's figures on one stream, ours first."""
    interactions = stream.interactions(data)
    windows, divisions = [], []
    for snapshot in replay(interactions, stream.settings()):
        if snapshot.closed and len(snapshot.graph.actors):
            windows.append(measures.closed_window(snapshot, interactions))
            divisions.append(measures.division_of(snapshot))
    yield "ours", _figures(windows, divisions)
    if with_peers:
        from benchmarks.foresight.peers import PEERS

        for name, peer in PEERS.items():
            yield name, _figures(windows, list(peer(windows)))


def _figures(windows: Sequence[ClosedWindow], divisions: Sequence[Division]) -> Figures:
    return (
        measures.foresight(windows, divisions),
        measures.steadiness(windows, divisions),
        measures.largest_share(divisions),
    )


def _misses(name: str, ours: Figures) -> Iterator[str]:
    foresight, steadiness, largest = ours
    least_foresight, least_steadiness = TARGETS[name]
    if foresight < least_foresight:
        yield f"foresight on {name} is {foresight:.3f}, short of {least_foresight}"
    if steadiness < least_steadiness:
        yield f"steadiness on {name} is {steadiness:.3f}, short of {least_steadiness}"
    if largest > MOST_IN_THE_LARGEST:
        yield f"the largest share on {name} is {largest:.1%}, over {MOST_IN_THE_LARGEST:.0%}"


def main() -> None:
    """Print a row for each stream. A cell has foresight, steadiness and the largest share."""
    parser = argparse.ArgumentParser("python -m benchmarks.foresight", description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="in a name")
    parser.add_argument("--quick", action="store_true", help="leave out the peers")
    parser.add_argument("--data", type=Path, default=FOLDER, help="the real data")
    options, misses = parser.parse_args(), []
    for name, stream in (STREAMS | HELD_OUT).items():
        if not any(text in name for text in options.only):
            continue
        if stream.folder and not is_present(options.data / stream.folder):
            continue
        figures = dict(compare(stream, options.data, with_peers=not options.quick))
        cells = [
            f"{method} {foresight:.3f}, {steadiness:.2f}, {largest:.0%}"
            for method, (foresight, steadiness, largest) in figures.items()
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)
        if name in TARGETS:
            misses += _misses(name, figures["ours"])
    if misses:
        raise SystemExit("\n".join(f"Missed: {miss}" for miss in misses))


if __name__ == "__main__":
    main()
