"""Where independent pieces of work run: in this process, or on workers, with the same result."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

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


def current_workers() -> Workers | None:
    """Return the workers that are in use, if any."""
    return _workers.get()


def worker_count() -> int:
    """Return how many tasks can run at once, or 0 where the work stays in this process."""
    workers = _workers.get()
    return workers.threads if workers else 0


def spread(function: Callable[..., Result], tasks: Iterable[tuple]) -> Iterator[Result]:
    """The results of a pure function on each tuple of arguments, in order."""
    workers = _workers.get()
    if workers is None:
        return (function(*task) for task in tasks)
    futures = [workers.executor.submit(function, *task) for task in tasks]
    return (future.result() for future in futures)
