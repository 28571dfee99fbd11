"""Compares the derived interactions with what the patterns give now. Nothing is written here."""

from collections.abc import Iterator
from typing import NamedTuple

from cotiles.store.names import DERIVED_TYPE
from cotiles.store.patterns.derived import DerivedRow, derived_after, latest_derived, read_derived
from cotiles.store.patterns.matches import MatchReader, indexed_page_end
from cotiles.store.patterns.statements import EventKey, patterns_of
from cotiles.store.reading.interactions import PAGE_ROWS
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST, LATEST
from cotiles.stream.time import DAY, now

_COST_OF_A_PAGE = 100


class PageDifference(NamedTuple):
    """How one span of time differs from what the patterns give.

    Attributes:
        missing: The rows to create.
        surplus: The time of each relationship to delete, by its element id.
        cost: The work that the comparison took, counted in rows.
    """

    missing: list[DerivedRow]
    surplus: dict[str, int]
    cost: int


def differences(
    store: Store,
    after: int = EARLIEST,
    size: int = PAGE_ROWS,
    *,
    may_scan: bool = True,
    at_once: bool = False,
) -> Iterator[PageDifference]:
    """Compare all that follows an instant, the oldest first. A page is read when it is asked for.

    Args:
        store: The model's store.
        after: The instant after which to compare. What expiry has deleted is always left out.
        size: About how many interactions a page holds.
        may_scan: Whether to look at every event of a pattern whose time is computed. Otherwise
            that is done only to make sure before anything is deleted.
        at_once: All pages will be read now, so what they share is read only once.
    """
    patterns = patterns_of(store.schema)
    if any(pattern.is_two_sided for pattern in patterns):
        # A new row can move its actor's visit from earlier in the same day.
        after = (after + 1) // DAY * DAY - 1
    has_computed_times = any(pattern.has_computed_time for pattern in patterns)
    readers = [MatchReader(store, pattern, reads_everything=at_once) for pattern in patterns]
    derived = EventKey(store.schema.own(DERIVED_TYPE), True, "timestamp")
    while after < LATEST:
        after = max(after, derived_after(store))
        ends = [reader.page_end(after, size, may_scan=may_scan) for reader in readers]
        until = min(indexed_page_end(store, derived, after, size), *ends)
        page = _compare(store, readers, after, until, may_scan=may_scan)
        if page.surplus and has_computed_times and not may_scan:
            page = _compare(store, readers, after, until, may_scan=True)
        yield page
        after = until


def frontier(store: Store, skip: int = 0) -> int:
    """The instant before the latest derived interaction, once `skip` later ones are passed over.

    One that is dated in the future does not count, or it would hide all that arrives until then.
    """
    latest = latest_derived(store, now(), skip)
    if latest is None:  # The whole stream may lie in the future, as a simulation's does.
        latest = latest_derived(store, LATEST, skip)
    return EARLIEST if latest is None else latest - 1


def has_new_events(store: Store) -> bool:
    """Whether a pattern gives something, from the latest derived interaction on, that is not so."""
    if not store.schema.mapping.patterns:
        return False
    return _any_differs(differences(store, frontier(store), may_scan=False))


def is_in_step(store: Store) -> bool:
    """Whether the derived interactions are just what the patterns give. This reads them all."""
    if not store.schema.mapping.patterns:
        return True
    return not has_new_events(store) and not _any_differs(differences(store, at_once=True))


def _any_differs(pages: Iterator[PageDifference]) -> bool:
    return any(page.missing or page.surplus for page in pages)


def _compare(
    store: Store, readers: list[MatchReader], after: int, until: int, *, may_scan: bool
) -> PageDifference:
    stored = read_derived(store, after, until)
    cost, missing = _COST_OF_A_PAGE + len(stored), []
    for reader in readers:
        cost_before = reader.cost
        for row in reader.interactions(after, until, may_scan=may_scan):
            if copies := stored.get(row):
                copies.pop()
            else:
                missing.append(row)
        cost += reader.cost - cost_before
    surplus = {element: row.time for row, copies in stored.items() for element in copies}
    return PageDifference(missing, surplus, cost)
