"""Workers on this machine's cores, for a sweep that was given none."""

import os
import signal
from collections.abc import Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

from cotiles.compute.workers import Workers, using, worker_count
from cotiles.errors import CotilesError


@contextmanager
def in_processes(count: int | None) -> Iterator[None]:
    """By default one for each core. A single one is this process."""
    count = count or _cores()
    if worker_count() or count == 1:
        yield
        return
    # Spawned, since a fork would copy the locks of the driver's and the progress bar's threads.
    pool = ProcessPoolExecutor(count, get_context("spawn"), _end_quietly_on_interrupt)
    try:
        with using(Workers(pool, count)):
            yield
    except BrokenProcessPool as error:
        raise CotilesError(
            "A worker process was ended, most likely for lack of memory. "
            "Try fewer --processes, or shorter --ttls."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _end_quietly_on_interrupt() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
