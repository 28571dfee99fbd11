"""The first `analyze` of 2,000 rows on an empty kernel cache, beside the second and a compiled one.

A small input does not fill the cache, so the second run is no quicker than the first. The target is
therefore held against the compiled run as well.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.engine.processes import measure
from benchmarks.engine.streams import planted
from cotiles.display.terminal import print_table
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import SECOND

ROWS = 2000
MOST_RATIO = 4


def as_frame(stream: Interactions) -> pd.DataFrame:
    """Return the rows as a user's file would have them."""
    rows = [(row.source, row.target, row.time // SECOND, ";".join(row.labels)) for row in stream]
    return pd.DataFrame(rows, columns=["source", "target", "time", "labels"])


def contents(folder: Path) -> dict[Path, bytes]:
    """Return every result under a folder, by its relative path."""
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*.csv")}


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        stream = planted(220, 3)
        as_frame(stream.take(np.argsort(stream.time)[:ROWS])).to_csv(folder / "in.csv", index=False)

        def seconds(out: str) -> float:
            return measure("cotiles", "analyze", folder / "in.csv", "--out", folder / out).seconds

        measure("cotiles.pipeline.warm_up")
        compiled = seconds("compiled")
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "empty cache")
        first, second = seconds("first"), seconds("second")
        is_equal = contents(folder / "first") == contents(folder / "compiled")
    row = {
        "first, s": first,
        "second, s": second,
        "compiled, s": compiled,
        "first / second": first / second,
        "first / compiled": first / compiled,
        "equal": is_equal,
    }
    print_table([row])
    return is_equal and first <= MOST_RATIO * min(second, compiled)


if __name__ == "__main__":
    sys.exit(not main())
