"""Keeps the derived interactions equal to what the patterns give.

There is no cursor to lose. Every step compares a span of time and writes the difference, so it
does no harm to repeat one after a crash, or in a standby that has taken over.
"""

from collections.abc import Iterable, Iterator

from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.patterns.checks import warn_of_unreadable_events
from cotiles.store.patterns.comparison import PageDifference, differences, frontier
from cotiles.store.patterns.derived import create_derived, delete_derived
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.time import SECOND

_SECOND_LOOK = 60 * SECOND
"""A step reads again what the one before it derived, as far back as this."""
_PAGES_IN_A_STEP = 4


class Derivation:
    """Derives one model's interactions. Under a mapping without patterns it does nothing.

    Args:
        lease: The model's lease, which every write must still hold.
    """

    def __init__(self, lease: Fence) -> None:
        self._lease, self._store = lease, lease.store
        self._has_patterns = bool(lease.store.schema.mapping.patterns)
        self._last_frontier: int | None = None
        self._pass: Iterator[PageDifference] | None = None
        self._overspent = 0
        self._earliest_change = LATEST
        self._has_deleted = False

    def catch_up(self) -> int | None:
        """Derive from the events that are new, at a cost in proportion to them.

        Returns:
            The instant after which the model must replay, if interactions were replaced since the
            last call. That can leave their number as it was, so the model would not notice.
        """
        if not self._has_patterns:
            return None
        present = frontier(self._store)
        if self._last_frontier is None:
            self._write(differences(self._store, present, at_once=present == EARLIEST))
        else:
            after = min(present, max(self._last_frontier, present - _SECOND_LOOK))
            self._write(differences(self._store, after, may_scan=False))
        self._last_frontier = present
        return self._take_replay_instant()

    def compare_all(self) -> None:
        """Mend every derived interaction, and warn of events whose time cannot be read."""
        if self._has_patterns:
            self._write(differences(self._store, at_once=True))
            warn_of_unreadable_events(self._store)
            self._last_frontier = frontier(self._store)

    def compare_part(self, rows: int) -> None:
        """Mend the latest interactions, and go on with a pass over all for about this many rows."""
        if not self._has_patterns:
            return
        # A page is read twice: from the events and from what was derived.
        size = max(1, rows // (2 * _PAGES_IN_A_STEP))
        recent = frontier(self._store, skip=size)
        self._write(differences(self._store, recent, may_scan=False))
        self._write(self._next_pages(rows, size))

    def _next_pages(self, rows: int, size: int) -> Iterator[PageDifference]:
        """Yield pages until `rows` are spent. A step that spends more makes the next ones wait."""
        self._overspent -= rows
        self._pass = self._pass or differences(self._store, size=size)
        while self._overspent < 0:
            page = next(self._pass, None)
            if page is None:
                self._pass, self._overspent = None, 0
                return
            self._overspent += page.cost
            yield page

    def _write(self, pages: Iterable[PageDifference]) -> None:
        with writing(self._lease) as writer:
            for page in pages:
                delete_derived(writer, list(page.surplus))
                create_derived(writer, page.missing)
                changed = [*page.surplus.values(), *(row.time for row in page.missing)]
                self._earliest_change = min([self._earliest_change, *changed])
                self._has_deleted |= bool(page.surplus)

    def _take_replay_instant(self) -> int | None:
        instant = self._earliest_change - 1 if self._has_deleted else None
        self._earliest_change, self._has_deleted = LATEST, False
        return instant
