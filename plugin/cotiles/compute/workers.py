"""Where independent pieces of work run: in this process, or on workers, with the same result."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Result = TypeVar("Result")


class Workers(NamedTuple):
    executor: Executor
    threads: int


_workers: ContextVar[Workers | None] = ContextVar("workers", default=None)


@contextmanager
def using(workers: Workers | None) -> Iterator[None]:
    token = _workers.set(workers)
    try:
        yield
    finally:
        _workers.reset(token)


def worker_count() -> int:
    """0 where the work stays in this process, and cutting it up would only cost."""
    workers = _workers.get()
    return workers.threads if workers else 0


def shares(costs: NDArray, most: int | None = None) -> list[slice]:
    """At least one run of rows: one for each worker, and none that costs much over `most`."""
    before = np.cumsum(costs) - costs
    limit = int(np.sum(costs)) // max(worker_count(), 1) + 1
    cuts = np.flatnonzero(np.diff(before // min(limit, most or limit))) + 1
    return [slice(first, end) for first, end in pairwise([0, *cuts.tolist(), len(costs)])]


def spread(function: Callable[..., Result], tasks: Iterable[tuple]) -> Iterator[Result]:
    """The results of a pure function on each tuple of arguments, in order."""
    workers = _workers.get()
    if workers is None:
        return (function(*task) for task in tasks)
    futures = [workers.executor.submit(function, *task) for task in tasks]
    return (future.result() for future in futures)
