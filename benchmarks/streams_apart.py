"""`analyze --by` on eight equal streams: in one process, in two, and on two Dask workers.

Each kind of worker then does it again, and one is killed once the first results are written.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil

from benchmarks.dask_cluster import dask_cluster
from benchmarks.engine.processes import measure
from benchmarks.engine.streams import planted
from benchmarks.first_run import as_frame, contents
from cotiles.compute.independent import cores
from cotiles.display.terminal import print_table

STREAMS = 8
LEAST_SPEED_UP = 1.7


def analyze(
    folder: Path, out: str, *flags: str, kill: Callable[[int], None] | None = None
) -> float:
    """Return the seconds that the command takes. `kill` is given its process id midway."""
    command = [sys.executable, "-m", "cotiles", "analyze", "set", "--by", "site", "--out", out]
    began = time.perf_counter()
    with subprocess.Popen([*command, *flags], cwd=folder, stdout=subprocess.DEVNULL) as process:
        if kill:
            while process.poll() is None and not any((folder / out).glob("*/actors.csv")):
                time.sleep(0.05)
            kill(process.pid)
    if process.returncode:
        raise RuntimeError(f"analyze failed for '{out}'.")
    return time.perf_counter() - began


def processor_seconds() -> float:
    """Return the processor time of all the commands that have ended, with their own workers."""
    times = os.times()
    return times.children_user + times.children_system


def kill_local_worker(command: int) -> None:
    children = psutil.Process(command).children()
    next(child for child in children if "spawn_main" in " ".join(child.cmdline())).kill()


def main() -> bool:
    parser = argparse.ArgumentParser("python -m benchmarks.streams_apart", description=__doc__)
    parser.add_argument("--actors", type=int, default=3000, help="in each stream")
    frame = as_frame(planted(parser.parse_args().actors, 12))
    measure("cotiles.pipeline.warm_up")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for site in range(STREAMS):
            (folder / f"set/site={site}").mkdir(parents=True)
            frame.to_parquet(folder / f"set/site={site}/part.parquet")
        local = ("--processes", "2")
        before = processor_seconds()
        seconds = {"one process": analyze(folder, "one process", "--processes", "1")}
        cores_used = (processor_seconds() - before) / seconds["one process"]
        seconds["two processes"] = analyze(folder, "two processes", *local)
        seconds["one killed"] = analyze(folder, "one killed", *local, kill=kill_local_worker)
        with dask_cluster(2) as (address, workers):
            dask = ("--scheduler", address)
            seconds["Dask"] = analyze(folder, "Dask", *dask)
            seconds["Dask, one killed"] = analyze(
                folder, "Dask, one killed", *dask, kill=lambda _: workers[0].kill()
            )
        expected = contents(folder / "one process")
        is_equal = {way: contents(folder / way) == expected for way in seconds}
    speed_up = {way: seconds["one process"] / seconds[way] for way in seconds}
    rows = [
        {"way": way, "seconds": seconds[way], "speed-up": speed_up[way], "equal": is_equal[way]}
        for way in seconds
    ]
    print_table(rows, title=f"{STREAMS} streams of {len(frame):,} interactions")
    print(
        f"One process keeps {cores_used:.2f} cores busy, so the same work on all {cores()} "
        f"would be {cores() / cores_used:.2f} times as fast."
    )
    return all(is_equal.values()) and speed_up["two processes"] >= LEAST_SPEED_UP


if __name__ == "__main__":
    sys.exit(not main())
