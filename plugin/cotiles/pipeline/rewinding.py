"""The model in memory, and the earlier points of the stream to which it can be rewound.

The engine cannot take an interaction back, nor insert one into its past. So a late, deleted or
edited interaction is handled by going back to a *mark* before it, and reading on from there:

    origin ...... checkpoint ---- checkpoint ---- checkpoint -- copy - copy - clock
                  |<------------------- the kept history ------------------->|

- A *copy* is a recent model in memory. Going back to one writes nothing. Only a service has them.
- A *checkpoint* is a closed window in the graph. Going back to one undoes the windows after it.
- The *origin* is the empty model. Beyond the kept history, it can be used only while no
  interaction has been deleted by expiry or pruning, and if this engine wrote the history.

A rewind must not show in the results: they are always those of one pass over the whole stream.
`tests/pipeline/test_survey.py` holds it to that, by comparing them with those of `analyze`.
"""

from cotiles.pipeline.ledger import Ledger
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.pruning import may_replay_from_the_start
from cotiles.store.reading.replay import Replay
from cotiles.store.reading.state import ORIGIN, Mark, replayable
from cotiles.store.store import Store


class Rewinder:
    """Holds the model, and puts it back to an earlier mark.

    Args:
        store: The model's store.
        ledger: Holds the checkpoints.
        settings: The model's settings.
        keeps_copies: Whether to spend memory on copies, so that a late interaction costs little.
    """

    def __init__(
        self, store: Store, ledger: Ledger, settings: ModelSettings, *, keeps_copies: bool
    ) -> None:
        self._store = store
        self._ledger = ledger
        self._settings = settings
        self._keeps_copies = keeps_copies
        self.replay: Replay | None = None
        """The model with what it has read. It is None until the first step needs it."""

    def marks(self) -> list[Mark]:
        """Return the marks of the kept history, the oldest first. There is at least one."""
        marks = [*self._copies(), *replayable(self._ledger.checkpoints)]
        return sorted(marks, key=lambda mark: mark.clock)

    @property
    def oldest_mark(self) -> Mark:
        """The mark at which the kept history begins."""
        return self.marks()[0]

    def mark_before(self, instant: int) -> Mark:
        """Return the latest mark from which a replay takes in all that follows the instant.

        If that takes a replay from the start and none is allowed, the oldest mark is the best
        that can be done. That is recorded, so that the user is told.
        """
        earlier = [mark for mark in self.marks() if mark.clock <= instant]
        if earlier:
            return earlier[-1]
        if may_replay_from_the_start(self._store):
            return ORIGIN
        self._ledger.save(unmended=True)
        return self.oldest_mark

    def has_mark_before(self, mark: Mark) -> bool:
        """Tell whether a replay could start earlier than at this mark."""
        if mark == ORIGIN:
            return False
        return mark.clock > self.oldest_mark.clock or may_replay_from_the_start(self._store)

    def restore(self) -> Replay:
        """Make the model of the last checkpoint, as is needed after a restart."""
        return self._start_at(self._ledger.last_checkpoint, [])

    def rewind(self, mark: Mark) -> None:
        """Put the graph's windows and the model back to how they were at the mark."""
        copies = [copy for copy in self._copies() if copy.clock <= mark.clock]
        self._ledger.cut_back_to(mark.clock)
        # The old model is freed first, so that the two never take up memory together.
        self.replay = None
        self._start_at(mark, copies)

    def drop_old_copies(self) -> None:
        """Forget the copies that have fallen out of the kept history."""
        if self.replay and self.replay.copies:
            oldest = replayable(self._ledger.checkpoints)[0]
            self.replay.copies = [copy for copy in self._copies() if copy.clock > oldest.clock]

    def _copies(self) -> list[Mark]:
        if self.replay is None:
            return []
        return self.replay.copies or []

    def _start_at(self, mark: Mark, copies: list[Mark]) -> Replay:
        self.replay = Replay.from_mark(self._store, self._settings, mark)
        self.replay.copies = copies if self._keeps_copies else None
        return self.replay
