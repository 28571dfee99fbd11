"""Spreads verification over the steps of a service, one pass after another."""

from cotiles.pipeline.erasure import has_vanished
from cotiles.pipeline.tracker import Tracker
from cotiles.pipeline.verification import REWRITE_RESULTS, FoundEdit, Work
from cotiles.store.store import Store
from cotiles.store.writeback.memberships import WriteBack


class RollingCheck:
    """Remembers how far the present pass has come. It is valid for as long as its tracker is.

    Args:
        store: The model's store.
        tracker: Knows what was applied, and records each pass that ends.
        writeback: Knows what was written.
    """

    def __init__(self, store: Store, tracker: Tracker, writeback: WriteBack) -> None:
        self._store = store
        self._tracker = tracker
        self._writeback = writeback
        self._pass: Work | None = None

    def next_change(self, rows: int) -> FoundEdit | None:
        """Read on until a change is found, the pass ends, or about this many rows have been read.

        The caller must mend a change before it asks again.
        """
        if not self._writeback.has_compared_everything:
            # The results may have been edited before this process started.
            return REWRITE_RESULTS
        self._pass = self._pass or self._one_pass()
        cost = 0
        for found in self._pass:
            if isinstance(found, FoundEdit):
                return found
            cost += found
            if cost >= rows:
                return None
        self._pass = None
        return None

    def _one_pass(self) -> Work:
        verification = self._tracker.begin_verification()
        yield from verification.of_history()
        if has_vanished(self._store):
            yield REWRITE_RESULTS
        yield from verification.of_present_results(self._writeback)
        self._tracker.ledger.save(**verification.record())
