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
    """How closely a survey looks."""

    COUNT = auto()
    """It sees a change in the number of relationships."""
    TIMES = auto()
    """It also sees one deleted and another added, and a time that was edited."""


class Findings(NamedTuple):
    """What a survey found. `Progress` describes `drift` and `unreadable`."""

    rewind_to: Mark | None
    """The last mark before the earliest change in the kept history."""
    drift: int
    unreadable: int
    pending: int
    """How many relationships are later than the clock."""


class _Count(NamedTuple):
    """Others write while we count, so how many are not pending is known only within bounds."""

    least: int
    most: int
    pending: int

    def allows(self, known: int) -> bool:
        return self.least <= known <= self.most

    def nearest_to(self, known: int) -> int:
        return min(max(known, self.least), self.most)


def survey(
    reader: StreamReader, marks: list[Mark], progress: Progress, depth: Depth, recheck: int = 0
) -> Findings:
    """Explain any difference between the relationships that we know of and those in the graph.

    It is looked for in the kept history first, and then before it. Whatever is still unexplained
    has no readable time.

    Args:
        reader: Reads the graph's interactions.
        marks: The marks of the kept history, the oldest first.
        progress: What has been applied.
        depth: How closely to look.
        recheck: How many of the newest spans to count again, whatever the total says.
    """
    head = ORIGIN if progress.clock is None else Mark(progress.clock, progress.tally)
    known = head.tally.rows + progress.drift + progress.unreadable
    count = _confirmed(reader, head.clock, known, _count(reader, head.clock))
    some_arrived = known < count.least
    some_left = known > count.most

    rewind_to = None
    spans = list(pairwise([*marks, head]))
    for position, (start, end) in enumerate(reversed(spans)):
        unexplained = (some_arrived and known < count.least) or (some_left and known > count.most)
        if depth is Depth.COUNT and position >= recheck and not unexplained:
            return Findings(rewind_to, progress.drift, progress.unreadable, count.pending)
        gained = change_between(reader, start, end)
        if gained is not None:
            rewind_to = start
            known += gained
    count = _confirmed(reader, head.clock, known, count)
    if count.allows(known):
        return Findings(rewind_to, progress.drift, progress.unreadable, count.pending)

    oldest = marks[0]
    drift = reader.count(EARLIEST, oldest.clock) - oldest.tally.rows
    known += drift - progress.drift
    unreadable = progress.unreadable + count.nearest_to(known) - known
    return Findings(rewind_to, drift, max(unreadable, 0), count.pending)


def change_between(reader: StreamReader, start: Mark, end: Mark) -> int | None:
    """Return how many relationships a span has gained, or None if it is as it was applied.

    The gain is 0 if times were edited, or if as many went as came.
    """
    applied = end.tally.minus(start.tally)
    found = reader.tally_of_times(start.clock, end.clock)
    is_unchanged = found.rows == applied.rows and found.times == applied.times
    return None if is_unchanged else found.rows - applied.rows


def _count(reader: StreamReader, clock: int) -> _Count:
    """Count the pending relationships between two readings of the total."""
    before = reader.total
    pending = reader.count(clock, LATEST)
    after = reader.recount()
    return _Count(min(before, after) - pending, max(before, after) - pending, pending)


def _confirmed(reader: StreamReader, clock: int, known: int, count: _Count) -> _Count:
    """Count again before believing a difference: a commit reaches the total before the index."""
    if count.allows(known):
        return count
    again = _count(reader, clock)
    return _Count(min(count.least, again.least), max(count.most, again.most), again.pending)
