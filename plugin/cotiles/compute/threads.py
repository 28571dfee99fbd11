"""Working on the next few pieces at once. Arrow and NumPy let other threads run meanwhile."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_THREADS = min(4, os.cpu_count() or 1)


def map_ahead(
    work: Callable[[Piece], Result], pieces: Iterable[Piece], threads: int = _THREADS
) -> Iterator[Result]:
    """As `map`, in the same order, holding only a few pieces at a time."""
    pending: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(threads, "cotiles") as pool:
        for piece in pieces:
            pending.append(pool.submit(copy_context().run, work, piece))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def map_at_once(work: Callable[[Piece], Result], pieces: Sequence[Piece]) -> list[Result]:
    """As `map`, on threads if there are several pieces."""
    return list(map_ahead(work, pieces) if len(pieces) > 1 else map(work, pieces))


def shares(costs: NDArray, most: int) -> list[slice]:
    """Cut rows into at least one run, none of which costs much over `most`."""
    before = np.cumsum(costs) - costs
    cuts = np.flatnonzero(np.diff(before // most)) + 1
    return [slice(first, end) for first, end in pairwise([0, *cuts.tolist(), len(costs)])]


@contextmanager
def alongside(
    work: Callable[[], Result], *, in_thread: bool = True
) -> Iterator[Callable[[], Result]]:
    """Do some work while the block runs, and yield a function that waits for its result.

    Args:
        work: What to do.
        in_thread: If False, the work is done only when its result is asked for.
    """
    if not in_thread:
        yield work
        return
    with ThreadPoolExecutor(1, "cotiles") as pool:
        yield pool.submit(copy_context().run, work).result
