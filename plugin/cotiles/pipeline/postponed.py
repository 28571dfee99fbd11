"""A closed window whose writing is put off, so that new interactions need not wait for it.

Scoring every actor of a large window and writing its `SCORED` takes far longer than a tick. A
service therefore only closes such a window in memory, and a scoring writes it between later ticks.
As with any window, it counts once its checkpoint is saved. After a crash before that, the next
start takes back what was written, and meets the close again on its way to the clock.
"""

from collections import deque
from typing import Any

from cotiles.pipeline.ledger import Ledger
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import writing
from cotiles.store.reading.replay import Closed
from cotiles.store.store import Store
from cotiles.store.writeback.history import Closing, NewCheckpoint, forget_some_scores, living_at

_MOST_ACTORS_AT_ONCE = 10_000
"""A window of this many actors is scored and written in about a second."""

_Write = tuple[str, dict[str, Any]]
"""A rendered statement and its parameters."""


class PostponedWindow:
    """A window that the model has closed, and the graph does not have yet.

    Args:
        lease: The model's lease.
        ledger: Its last checkpoint is the one that the window follows.
        closed: The window.
    """

    def __init__(self, lease: Fence, ledger: Ledger, closed: Closed) -> None:
        self._lease = lease
        self._ledger = ledger
        self._last = ledger.last_checkpoint
        # A replay may delete that checkpoint while the window is being drafted.
        self._living_at_last = living_at(lease.store, self._last)
        self._writes: deque[_Write] = deque()
        self._checkpoints: list[NewCheckpoint] = []
        self.closed = closed
        self.to_save: list[NewCheckpoint] = []
        """Its checkpoint, from the moment that all else has been written."""

    def draft(self) -> None:
        """Score the window, and list its writes. This takes long, but needs no turn."""
        store = self._lease.store
        recorder = _WriteRecorder(store)
        with writing(recorder) as writer:
            closing = Closing(store, writer, self._last, self._ledger.history, self._living_at_last)
            closing.add(self.closed)
            self._checkpoints = closing.finish()
        self._writes = recorder.writes

    def write_part(self) -> None:
        """Make the next write of the draft, or else delete some scores that leave the history."""
        if self._writes:
            statement, parameters = self._writes.popleft()
            self._lease.run(statement, **parameters)
            return
        first_scored = self._ledger.first_scored_after(self._checkpoints)
        if not forget_some_scores(self._lease, first_scored):
            self.to_save = self._checkpoints


def is_worth_postponing(closed: Closed) -> bool:
    """Tell whether writing this window would hold up the ticks noticeably."""
    return len(closed.snapshot.graph.actors) > _MOST_ACTORS_AT_ONCE


class _WriteRecorder(Fence):
    """Lists the writes that it is given, and makes none."""

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self.writes: deque[_Write] = deque()

    def run(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        self.writes.append((statement, parameters))
        return {}
