"""Reads what one pattern gives, a span of time at a time.

Every span is `after < time <= until`, in microseconds.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cotiles.errors import CotilesError
from cotiles.readers.values.amounts import amount_of
from cotiles.store import times
from cotiles.store.connection import DatabaseError
from cotiles.store.patterns.derived import DerivedRow
from cotiles.store.patterns.pairing import ItemVisits
from cotiles.store.patterns.statements import EventKey, PatternCypher
from cotiles.store.reading.interactions import PAGE_ROWS
from cotiles.store.reading.rows import label_lists
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.time import DAY, to_datetime

_SHORTEST_PAGE_OF_TEXT = 7 * DAY  # A range of text is a day too wide at each end.
_SCANNED_PER_ROW = 10
"""Neo4j scans about this many events in the time that it takes to read one match."""
_DAY_SPELLINGS = ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%Y/%m/%d", "%Y%m%d")
_SPELLED_DAYS = 40


class MatchReader:
    """Reads the interactions that one pattern gives. Make a new one for each pass over the graph.

    Args:
        store: The model's store.
        cypher: The pattern's statements.
        reads_everything: The caller will read every span, so the visits to items are read once.

    Attributes:
        cost: The work done so far, counted in matches.
    """

    def __init__(self, store: Store, cypher: PatternCypher, *, reads_everything: bool) -> None:
        self._store, self._cypher, self._reads_everything = store, cypher, reads_everything
        self.cost = 0

    def page_end(self, after: int, size: int, *, may_scan: bool) -> int:
        """The end of a span that begins at `after` and gives about `size` interactions."""
        if self._cypher.is_two_sided:
            size = max(1, size // self._cypher.pattern.max_partners)
        return self._end_of_events(after, size, may_scan=may_scan)

    def interactions(self, after: int, until: int, *, may_scan: bool) -> list[DerivedRow]:
        """What the pattern gives in a span. Without a scan, a computed time may miss some."""
        if not self._cypher.is_two_sided:
            return self._matches(after, until, may_scan=may_scan)
        if self._reads_everything:
            return self._all_visits.pairs(after, until)
        # A visit lasts until the end of its day, so the rest of that day is needed too.
        rows = self._rows(
            self._cypher.statement("matches", "events_of_items", self._finder(may_scan=may_scan)),
            (EARLIEST, until + DAY),
            visited=self._ranges(after, until),
            seeks=self._seeks(after, until),
        )
        return ItemVisits(rows, self._cypher.pattern.max_partners).pairs(after, until)

    @cached_property
    def _all_visits(self) -> ItemVisits:
        rows, after = [], EARLIEST
        while after < LATEST:
            until = self._end_of_events(after, PAGE_ROWS, may_scan=True)
            rows += self._matches(after, until, may_scan=True)
            after = until
        return ItemVisits(rows, self._cypher.pattern.max_partners)

    @cached_property
    def _computed_times(self) -> NDArray[np.int64]:
        found = self._read(self._cypher.statement("times"), ranges=self._ranges(EARLIEST, LATEST))
        decoded = [times.decode(columns["kind"], columns["times"]) for columns in found]
        return np.sort(np.concatenate([np.zeros(0, np.int64), *decoded]))

    def _end_of_events(self, after: int, size: int, *, may_scan: bool) -> int:
        if not self._cypher.has_computed_time:
            return indexed_page_end(self._store, self._cypher.events, after, size)
        if not may_scan:
            return LATEST
        last = np.searchsorted(self._computed_times, after, side="right") + size
        return int(self._computed_times[last]) if last < len(self._computed_times) else LATEST

    def _matches(self, after: int, until: int, *, may_scan: bool) -> list[DerivedRow]:
        statement = self._cypher.statement("matches", self._finder(may_scan=may_scan))
        return self._rows(statement, (after, until), seeks=self._seeks(after, until))

    def _finder(self, *, may_scan: bool) -> str:
        """The query that finds the events. A scan is added to the cost."""
        if may_scan and self._cypher.has_computed_time:
            self.cost += len(self._computed_times) // _SCANNED_PER_ROW
            return "events_by_scan"
        return "events_by_index"

    def _seeks(self, after: int, until: int) -> list[dict[str, Any]]:
        """The ranges of the indexed property in which the span's events are looked for."""
        if not self._cypher.has_computed_time:
            return self._ranges(after, until)
        # The property is taken to hold the event's day, as a time or in one of the usual spellings.
        first, last = max(after - DAY, EARLIEST), min(until + DAY, LATEST)
        days = map(to_datetime, range(first, last + DAY, DAY)[:_SPELLED_DAYS])
        spelled = {day.strftime(spelling) for day in days for spelling in _DAY_SPELLINGS}
        return [
            *self._ranges(first - DAY, last),
            *({"low": text, "high": text + "\uffff"} for text in sorted(spelled)),
        ]

    def _rows(self, statement: str, span: tuple[int, int], **parameters: Any) -> list[DerivedRow]:
        after, until = span
        rows = []
        for columns in self._read(statement, ranges=self._ranges(after, until), **parameters):
            self.cost += len(columns["times"])
            rows += [row for row in self._usable(columns) if after < row.time <= until]
        return rows

    def _usable(self, columns: dict[str, Any]) -> Iterator[DerivedRow]:
        """The matches whose ends both have an id."""
        event = self._cypher.events.token
        for source, target, time, labels, amount, event_id in zip(
            columns["sources"],
            columns["targets"],
            times.decode(columns["kind"], columns["times"]).tolist(),
            label_lists(columns["labels"], self._store.schema.mapping.labels_delimiter),
            columns["amounts"],
            columns["eventIds"],
            strict=True,
        ):
            if type(source) in (str, int) and type(target) in (str, int):
                yield DerivedRow(
                    source,
                    target,
                    time,
                    tuple(sorted(set(labels))),
                    None if amount is False else _readable_amount(amount),
                    event,
                    event_id if type(event_id) in (str, int) else None,
                )

    def _ranges(self, after: int, until: int) -> list[dict[str, Any]]:
        return times.ranges(after, until, self._store.schema.mapping.time_type)

    def _read(self, statement: str, **parameters: Any) -> list[dict[str, Any]]:
        try:
            return self._store.database.read(statement, parameters)
        except DatabaseError as error:
            if not error.code.startswith("Neo.ClientError.Statement"):
                raise
            raise CotilesError(
                f"Pattern {self._cypher.number} failed on one of its events. {error}\n"
                "Correct that event, or change the pattern and use `cotiles rebuild`."
            ) from error


def _readable_amount(value: Any) -> float | None:
    amount = amount_of(value)
    return None if amount is None or math.isnan(amount) else amount


def indexed_page_end(store: Store, events: EventKey, after: int, size: int) -> int:
    """The time by which about `size` events have followed `after`, or `LATEST` if fewer do."""
    ranges = times.ranges(after, LATEST, store.schema.mapping.time_type)
    ends = [LATEST]
    for found in store.database.read(
        events.statement("page_end"), {"ranges": ranges, "size": size}
    ):
        end = int(times.decode(found["kind"], found["times"])[0])
        if end > EARLIEST:
            least = _SHORTEST_PAGE_OF_TEXT if found["kind"] == "text" else 1
            ends.append(max(end, after + least))
    return min(ends)
