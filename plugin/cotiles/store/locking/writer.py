"""Sends fenced writes from a thread, so that the server works while the next is prepared.

It also keeps us from deadlocking with the application. At a commit, Neo4j locks the ends of new
relationships in the order of the nodes. A query that only creates and deletes relationships keeps
to that order, and so does one that only sets properties after `ORDER BY actor`. One that does both
goes through its actors twice, and can deadlock. So a query that is sent here does one or the other.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from math import ceil
from typing import Any

from cotiles.compute.threads import alongside
from cotiles.store.locking.fence import Fence

BATCH_ROWS = 500
"""Few enough that an application which needs one of the same actors hardly waits."""
_WAITING = 16
_ROWS_IN_A_ROUND = 8 * BATCH_ROWS
"""After so many rows of `send_halves`, the half that is ahead waits for the other."""


class Writer:
    """Queues writes, which are made in order. None is made after one that failed."""

    def __init__(self, fence: Fence, pool: ThreadPoolExecutor, waiting: int) -> None:
        self.store = fence.store
        self._fence = fence
        self._pool = pool
        self._waiting = waiting
        self._sent: deque[Future] = deque()

    def send(self, query: str, /, **parameters: Any) -> None:
        """Queue the query of this name."""
        self.send_statement(self.store.render(query), **parameters)

    def send_statement(self, statement: str, /, **parameters: Any) -> None:
        """Queue a statement that is already rendered. This blocks while the queue is full."""
        self._queue(partial(self._fence.run, statement, **parameters))

    def send_rows(self, query: str, rows: Sequence, /, **parameters: Any) -> None:
        """Queue a query for each batch of the rows, which it gets as `$rows`."""
        for first in range(0, len(rows), BATCH_ROWS):
            self.send(query, rows=rows[first : first + BATCH_ROWS], **parameters)

    def send_halves(self, query: str, rows: Sequence, /, **parameters: Any) -> None:
        """Do as `send_rows` does, but two batches at a time, for rows whose order is of no account.

        Neo4j gives a transaction one core, so this lets it use a second.
        """
        if len(rows) <= BATCH_ROWS:
            self.send_rows(query, rows, **parameters)
            return
        statement = self.store.render(query)

        def write_half(run: Callable[..., object], half: Sequence) -> None:
            for batch in _even_parts(half, BATCH_ROWS):
                run(statement, rows=batch, **parameters)

        def write_round(part: Sequence) -> None:
            middle = len(part) // 2
            with alongside(partial(write_half, self._fence.run_beside, part[middle:])) as wait:
                write_half(self._fence.run, part[:middle])
                wait()

        for part in _even_parts(rows, _ROWS_IN_A_ROUND):
            self._queue(partial(write_round, part))

    def wait(self, leaving: int = 0) -> None:
        """Wait until at most this many writes are still to be made, and raise any failure."""
        while len(self._sent) > leaving:
            self._sent.popleft().result()

    def _queue(self, write: Callable[[], object]) -> None:
        previous = self._sent[-1] if self._sent else None

        def write_unless_one_failed() -> None:
            if previous:
                previous.result()  # This raises if it failed.
            write()

        self._sent.append(self._pool.submit(write_unless_one_failed))
        self.wait(leaving=self._waiting)


@contextmanager
def writing(fence: Fence, waiting: int = _WAITING) -> Iterator[Writer]:
    """Yield a writer with room for `waiting` writes. All have been made when the block ends."""
    pool = ThreadPoolExecutor(1)
    try:
        writer = Writer(fence, pool, waiting)
        yield writer
        writer.wait()
    finally:
        pool.shutdown(cancel_futures=True)


def _even_parts(rows: Sequence, most: int) -> list[Sequence]:
    """Cut some rows into the fewest parts of at most this size, all about equally long."""
    count = ceil(len(rows) / most)
    bounds = [len(rows) * part // count for part in range(count + 1)]
    return [rows[first:end] for first, end in pairwise(bounds)]
