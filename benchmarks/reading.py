"""Reading against a bare `pandas.read_csv`, how its time grows, and the memory of batches.

Each figure is the best of a few runs, each in a process of its own, with imports left out.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from cotiles.readers import read, read_batches

SHAPES = ("numbers", "labelled", "named")
MOST_FOR_TEN_TIMES_THE_ROWS = 12
MOST_MEMORY_GROWTH = 1.5


def write_sample(path: Path, shape: str, rows: int) -> None:
    """`numbers` has integer ids and Unix times; `labelled` adds three labels of 1,000 to each
    row; `named` has text ids and ISO times as well. There is an actor for every 50 rows."""
    random = np.random.default_rng(0)
    seconds = pa.array(np.sort(random.integers(1_400_000_000, 1_700_000_000, rows)))
    columns = {end: pa.array(random.integers(0, rows // 50, rows)) for end in ("source", "target")}
    columns["timestamp"] = seconds
    if shape != "numbers":
        names = pa.array([f"topic-{number}" for number in range(1000)])
        picks = [names.take(random.zipf(1.3, rows) % len(names)) for _ in range(3)]
        columns["labels"] = pc.binary_join_element_wise(*picks, ",")
    if shape == "named":
        for end in ("source", "target"):
            columns[end] = pc.binary_join_element_wise("user", columns[end].cast(pa.string()), "")
        columns["timestamp"] = seconds.cast(pa.timestamp("s", "UTC"))
    pyarrow.csv.write_csv(pa.table(columns), path)


def with_pandas(path: Path) -> int:
    return len(pd.read_csv(path))


def whole(path: Path) -> int:
    return len(read(path).interactions)


def in_batches(path: Path) -> int:
    return sum(map(len, read_batches(path)))


def measure(reader: Callable[[Path], int], path: Path, rows: int) -> tuple[float, float]:
    """Seconds, and the process's peak memory in MB."""
    started = time.perf_counter()
    if reader(path) != rows:
        raise SystemExit(f"{reader.__name__} lost rows of {path}")
    seconds = time.perf_counter() - started
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)


def apart(function: Callable, *arguments: object):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def compare(folder: Path, shape: str, rows: int, repeats: int) -> bool:
    small, large = folder / "small.csv", folder / "large.csv"
    apart(write_sample, small, shape, rows // 10)
    apart(write_sample, large, shape, rows)
    bare, ours, tenth = (
        min(apart(measure, *run) for _ in range(repeats))[0]
        for run in ((with_pandas, large, rows), (whole, large, rows), (whole, small, rows // 10))
    )
    _, small_peak = apart(measure, in_batches, small, rows // 10)
    _, large_peak = apart(measure, in_batches, large, rows)
    checks = [
        (
            f"against {tenth:.2f} s for a tenth of the rows",
            ours / tenth,
            MOST_FOR_TEN_TIMES_THE_ROWS,
        ),
        (
            f"batches peak at {large_peak:.0f} MB, and {small_peak:.0f} MB for a tenth",
            large_peak / small_peak,
            MOST_MEMORY_GROWTH,
        ),
    ]
    print(f"{shape}: {rows:,} rows, {large.stat().st_size / 1e6:.0f} MB")
    print(f"  {ours:.2f} s, and {bare:.2f} s for pandas {pd.__version__}: {ours / bare:.2f} times")
    for what, ratio, most in checks:
        print(f"  {what}: {ratio:.2f} times ({'within' if ratio <= most else 'OVER'} {most})")
    return all(ratio <= most for _, ratio, most in checks)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=SHAPES)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        met = [
            compare(Path(folder), shape, options.rows, options.repeats) for shape in options.shapes
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
