"""Workers on this machine's cores, for a sweep that was given none."""

from collections.abc import Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager

from cotiles.compute.independent import cores, process_pool
from cotiles.compute.workers import Workers, using, worker_count
from cotiles.errors import CotilesError


@contextmanager
def in_processes(count: int | None) -> Iterator[None]:
    """By default one for each core. A single one is this process."""
    count = count or cores()
    if worker_count() or count == 1:
        yield
        return
    pool = process_pool(count)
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
