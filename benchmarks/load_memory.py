"""The peak memory of `cotiles load`, as a process beside a real Neo4j, for ten times the rows.

Each file is loaded twice, since the second time it is compared with what the graph holds.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from benchmarks.engine.processes import measure
from benchmarks.reading import MOST_MEMORY_GROWTH, apart, write_sample
from benchmarks.scratch_server import scratch_server
from cotiles.display.terminal import print_table


def peaks(rows: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder, scratch_server() as address:
        os.environ.update(address.environment)
        apart(write_sample, file := Path(folder) / "rows.csv", "named", rows)
        return [measure("cotiles", "load", file).megabytes for _ in range(2)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=5_000_000)
    rows = parser.parse_args().rows
    found = [
        {"load": load, "a tenth, MB": tenth, "in full, MB": full, "growth": full / tenth}
        for load, tenth, full in zip(("new", "again"), peaks(rows // 10), peaks(rows), strict=True)
    ]
    print_table(found)
    return any(row["growth"] > MOST_MEMORY_GROWTH for row in found)


if __name__ == "__main__":
    sys.exit(main())
