"""`evaluate` beside `analyze` on sx-mathoverflow, as whole processes."""

import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import data

MOST = 10
ROUNDS = 3


def seconds(command: str) -> float:
    with TemporaryDirectory() as folder:
        began = time.perf_counter()
        arguments = [sys.executable, "-m", "cotiles", command, data.MATHOVERFLOW, "--out", folder]
        subprocess.run(arguments, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began


def main() -> bool:
    """The median leaves out the first round's compiling."""
    if not data.is_present(data.MATHOVERFLOW):
        return True
    rounds = [(seconds("analyze"), seconds("evaluate")) for _ in range(ROUNDS)]
    analyze, evaluate = map(median, zip(*rounds, strict=True))
    print("| analyze | evaluate | ratio | target |\n|" + " --- |" * 4)
    print(f"| {analyze:.1f} s | {evaluate:.1f} s | {evaluate / analyze:.1f} | {MOST} or less |")
    return evaluate <= MOST * analyze


if __name__ == "__main__":
    sys.exit(not main())
