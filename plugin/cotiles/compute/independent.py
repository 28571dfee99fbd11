"""Long tasks that have nothing to do with each other, so that the loss of one spares the rest."""

import os
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, as_completed, wait
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from multiprocessing import get_context
from typing import TypeVar

from cotiles.compute.collector import collect_seldom
from cotiles.compute.workers import current_workers

Task = TypeVar("Task")
Result = TypeVar("Result")


def cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def process_pool(count: int) -> ProcessPoolExecutor:
    """Return a pool whose processes end without a traceback on Ctrl-C."""
    # Spawned, since a fork would copy the locks of the driver's and the progress bar's threads.
    return ProcessPoolExecutor(count, get_context("spawn"), _prepare_process)


def run_each(
    work: Callable[[Task], Result], tasks: Sequence[Task], processes: int
) -> Iterator[tuple[int, Result | None]]:
    """Yield each task's position and result as it ends, or None if it keeps losing its worker.

    The tasks go to the cluster if there is one, and otherwise to this many processes. A single
    one is this process. `work` must be safe to repeat, and should return its failures.
    """
    if workers := current_workers():
        futures = {workers.executor.submit(work, task): at for at, task in enumerate(tasks)}
        for future in as_completed(futures):
            yield futures[future], None if future.exception() else future.result()
    elif min(processes, len(tasks)) > 1:
        yield from _in_processes(work, tasks, min(processes, len(tasks)))
    else:
        yield from enumerate(map(work, tasks))


def _in_processes(
    work: Callable[[Task], Result], tasks: Sequence[Task], count: int
) -> Iterator[tuple[int, Result | None]]:
    """Give each process a pool of its own, since one death ends all the tasks of a pool."""
    pools = [process_pool(1) for _ in range(count)]
    idle, waiting = list(range(count)), deque(range(len(tasks)))
    running: dict[Future, tuple[int, int]] = {}
    retried = set()
    try:
        while waiting or running:
            while waiting and idle:
                slot, at = idle.pop(), waiting.popleft()
                try:
                    future = pools[slot].submit(work, tasks[at])
                except BrokenProcessPool:
                    pools[slot] = process_pool(1)
                    future = pools[slot].submit(work, tasks[at])
                running[future] = slot, at
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                slot, at = running.pop(future)
                idle.append(slot)
                if not isinstance(future.exception(), BrokenProcessPool):
                    yield at, future.result()
                elif at in retried:
                    yield at, None
                else:
                    retried.add(at)
                    waiting.appendleft(at)
    finally:
        for pool in pools:
            pool.shutdown(cancel_futures=True)


def _prepare_process() -> None:
    collect_seldom()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
