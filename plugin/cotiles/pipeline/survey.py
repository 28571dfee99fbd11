"""Finds what has changed in the part of the stream that the model has already applied.

A cursor would miss a relationship that commits late, and every deletion. Instead each mark holds
a tally of all that came before it. Neo4j's own count shows at no cost whether any differs, and
the spans between marks are then counted again, the newest first. An edit that leaves the times as
they were is for `verification.py` to find.
"""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.state import ORIGIN, Mark, Progress
from cotiles.store.times import EARLIEST, LATEST


class Depth(Enum):
    COUNT = auto()
    """Sees a change in the number of relationships."""
    TIMES = auto()
    """Also sees one deleted and another added, and a time that was edited."""


class Findings(NamedTuple):
    rewind_to: Mark | None
    """The last mark before the earliest change in the kept history."""
    drift: int
    unreadable: int
    pending: int
    """The relationships later than the clock."""


class _Count(NamedTuple):
    """Others write while we count, so how many are not pending is known only within bounds."""

    least: int
    most: int
    pending: int

    def allows(self, known: int) -> bool:
        return self.least <= known <= self.most


def survey(
    reader: StreamReader, marks: list[Mark], progress: Progress, depth: Depth, recheck: int = 0
) -> Findings:
    """`marks` are in time order. The last `recheck` spans are counted whatever the total says."""
    head = ORIGIN if progress.clock is None else Mark(progress.clock, progress.tally)
    known = head.tally.rows + progress.drift + progress.unreadable
    count = _confirmed(reader, head.clock, known, _count(reader, head.clock))
    some_arrived, some_left = known < count.least, known > count.most

    rewind_to = None
    for position, (start, end) in enumerate(reversed(list(pairwise([*marks, head])))):
        unexplained = (some_arrived and known < count.least) or (some_left and known > count.most)
        if depth is Depth.COUNT and position >= recheck and not unexplained:
            return Findings(rewind_to, progress.drift, progress.unreadable, count.pending)
        if (more := change_between(reader, start, end)) is not None:
            rewind_to, known = start, known + more
    count = _confirmed(reader, head.clock, known, count)
    if count.allows(known):
        return Findings(rewind_to, progress.drift, progress.unreadable, count.pending)

    drift = reader.count(EARLIEST, marks[0].clock) - marks[0].tally.rows
    known += drift - progress.drift
    unreadable = progress.unreadable + min(max(known, count.least), count.most) - known
    return Findings(rewind_to, drift, max(unreadable, 0), count.pending)


def change_between(reader: StreamReader, start: Mark, end: Mark) -> int | None:
    """None if the span is as it was applied, or else how many more relationships it has now."""
    applied = end.tally.minus(start.tally)
    found = reader.tally_of_times(start.clock, end.clock)
    is_unchanged = (found.rows, found.times) == (applied.rows, applied.times)
    return None if is_unchanged else found.rows - applied.rows


def _count(reader: StreamReader, clock: int) -> _Count:
    before, pending, after = reader.total, reader.count(clock, LATEST), reader.recount()
    return _Count(min(before, after) - pending, max(before, after) - pending, pending)


def _confirmed(reader: StreamReader, clock: int, known: int, count: _Count) -> _Count:
    """Count again before believing a difference: a commit reaches the total before the index."""
    if count.allows(known):
        return count
    again = _count(reader, clock)
    return _Count(min(count.least, again.least), max(count.most, again.most), again.pending)
