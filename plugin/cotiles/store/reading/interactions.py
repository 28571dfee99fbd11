"""Reads the stream from the graph, as columns and a span of time at a time.

Every span is `after < time <= until`, in microseconds.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.store import times
from cotiles.store.names import REMOVAL_TYPE
from cotiles.store.reading.rows import StreamRows, Tally
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.interactions import ActorId, Interactions
from cotiles.stream.time import DAY

PAGE_ROWS = 50_000
_PAGE_TIMES = 500_000
_PAGES_AHEAD = 2
_SHORTEST_PAGE_OF_TEXT = 7 * DAY  # A range of text is a day too wide at each end.


class StreamPage(NamedTuple):
    """The relationships of one span, and the instant at which the span ends."""

    rows: StreamRows
    until: int


class StreamReader:
    """Reads the types of relationship that had any when it was made, or last counted.

    Args:
        store: The model's store.
        known: For some instants, how many relationships lie up to them. These show when a span is
            too short to need paging, which saves a query.
    """

    def __init__(self, store: Store, known: Mapping[int, int] | None = None) -> None:
        self._known = {EARLIEST: 0, **(known or {})}
        self._mapping = store.schema.mapping
        self._stores = {name: store.under(one) for name, one in store.schema.by_type().items()}
        self.in_use: dict[str, Store] = {}
        self.total = 0
        self.recount()

    def recount(self) -> int:
        """Count all the relationships, readable or not. Neo4j keeps this count ready."""
        counts = {
            name: store.value("store/interactions/total") for name, store in self._stores.items()
        }
        self.in_use |= {name: self._stores[name] for name, count in counts.items() if count}
        self.total = sum(counts.values())
        return self.total

    def pages(self, after: int, until: int) -> Iterator[StreamPage]:
        """Yield a span in time order, in pages that never split an instant.

        The next pages are fetched while this one is in use.
        """
        with ThreadPoolExecutor(_PAGES_AHEAD) as pool:
            coming: deque[Future[StreamPage]] = deque()
            for span in self._spans(after, until, PAGE_ROWS):
                coming.append(pool.submit(self._page, *span))
                if len(coming) > _PAGES_AHEAD:
                    yield coming.popleft().result()
            while coming:
                yield coming.popleft().result()

    def rows(self, after: int, until: int) -> StreamRows:
        """Read all the relationships of a span."""
        return StreamRows.concat([page.rows for page in self.pages(after, until)])

    def first_rows(self, size: int) -> StreamRows:
        """Read about this many of the earliest relationships."""
        return self._page(EARLIEST, self._page_end(EARLIEST, LATEST, size)).rows

    def rows_of(self, actors: Iterable[ActorId], after: int, until: int) -> StreamRows:
        """Read the relationships of a span in which any of these actors took part."""
        return self._rows("store/interactions/of_actors", after, until, ids=list(actors))

    def times(self, after: int, until: int) -> Iterator[NDArray[np.int64]]:
        """Yield only the times of a span, in pages. The index alone gives them."""
        for start, end in self._spans(after, until, _PAGE_TIMES):
            for _, columns in self._columns("store/interactions/times", start, end):
                found = times.decode(columns["kind"], columns["times"])
                yield found[(start < found) & (found <= end)]

    def texts(self, until: int) -> Iterator[tuple[list[dict[str, Any]], list[str]]]:
        """Yield pages of the readable times that are stored as text, each with its ranges."""
        for start, end in self._spans(EARLIEST, until, _PAGE_TIMES, "text"):
            for _, columns in self._columns("store/interactions/times", start, end, "text"):
                found = times.decode("text", columns["times"])
                wanted = list(compress(columns["times"], (start < found) & (found <= end)))
                yield self._ranges(start, end, "text"), wanted

    def any_between(self, after: int, until: int) -> bool:
        """Tell whether a span has any relationship, without counting them all."""
        return self._page_end(after, until, 0) < until or self.count(after, until) > 0

    def count(self, after: int, until: int) -> int:
        """Count the relationships of a span."""
        return sum(map(len, self.times(after, until)))

    def tally_of_times(self, after: int, until: int) -> Tally:
        """Return a span's tally without the contents, for which the index alone is read."""
        total = Tally()
        for page in self.times(after, until):
            total = total.plus(Tally.of_times(page))
        return total

    def tallies(self, after: int, until: int, size: int) -> Iterator[Tally]:
        """Yield the full tally of each page of about `size` rows, read when it is asked for."""
        for start, end in self._spans(after, until, size):
            yield self._page(start, end).rows.tally(start, end)

    def _spans(
        self, after: int, until: int, size: int, kind: str | None = None
    ) -> Iterator[tuple[int, int]]:
        while after < until:
            is_short = self._most_between(after, until) <= size
            end = until if is_short else self._page_end(after, until, size, kind)
            yield after, end
            after = end

    def _most_between(self, after: int, until: int) -> int:
        """Bound the size of a span, by taking from the total all that are known to lie outside it.

        If some of those have been deleted, the bound is too low and a page is merely too large.
        """
        counts = self._known.items()
        everything = max(self._known.values())
        before = max((count for instant, count in counts if instant <= after), default=0)
        through = min((count for instant, count in counts if instant >= until), default=everything)
        return self.total - before - (everything - through)

    def _page(self, after: int, until: int) -> StreamPage:
        return StreamPage(self._rows("store/interactions/rows", after, until), until)

    def _page_end(self, after: int, until: int, size: int, kind: str | None = None) -> int:
        """Find where a page must end so that no type of relationship or time exceeds `size`."""
        ends = [until]
        for _, found in self._columns("store/interactions/page_end", after, until, kind, size=size):
            end = int(times.decode(found["kind"], [found["time"]])[0])
            if end > EARLIEST:
                least = _SHORTEST_PAGE_OF_TEXT if found["kind"] == "text" else 1
                ends.append(max(end, after + least))
        return min(ends)

    def _rows(self, query: str, after: int, until: int, **parameters: Any) -> StreamRows:
        parts = []
        for name, columns in self._columns(query, after, until, **parameters):
            found = times.decode(columns["kind"], columns["times"])
            wanted = (max(after, EARLIEST) < found) & (found <= until)
            removal = name == REMOVAL_TYPE
            delimiter = self._mapping.labels_delimiter
            parts.append(
                StreamRows.from_columns(
                    columns, found, wanted, removal=removal, delimiter=delimiter
                )
            )
        return StreamRows.concat(parts)

    def _columns(
        self, query: str, after: int, until: int, kind: str | None = None, **parameters: Any
    ) -> Iterator[tuple[str, dict[str, Any]]]:
        """Run a query for each type of relationship in use, and yield its rows with the type."""
        if ranges := self._ranges(after, until, kind):
            for name, store in list(self.in_use.items()):
                parameters["hasAmounts"] = store.schema.mapping.amount_property is not None
                for record in store.read(query, ranges=ranges, **parameters):
                    yield name, record

    def _ranges(self, after: int, until: int, kind: str | None) -> list[dict[str, Any]]:
        ranges = times.ranges(after, until, self._mapping.time_type)
        return [one for one in ranges if kind in (None, one["kind"])]


def read_interactions(
    store: Store, after: int | None = None, until: int | None = None
) -> Interactions:
    """Read the interactions of a span, which by default is the whole stream."""
    return StreamReader(store).rows(*_span(after, until)).interactions


def read_interactions_of(
    store: Store, actors: Iterable[ActorId], after: int | None = None, until: int | None = None
) -> Interactions:
    """Read the interactions in which any of the actors took part, each once."""
    return StreamReader(store).rows_of(actors, *_span(after, until)).interactions


def _span(after: int | None, until: int | None) -> tuple[int, int]:
    return EARLIEST if after is None else int(after), LATEST if until is None else int(until)
