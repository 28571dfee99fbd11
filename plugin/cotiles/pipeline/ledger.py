"""The graph's record of how far a model has come: its progress and its checkpoints."""

from datetime import datetime
from typing import Any

from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.locking.lease import Lease
from cotiles.store.reading.rows import Tally
from cotiles.store.reading.state import ORIGIN, Mark, Progress, StoredState
from cotiles.store.times import EARLIEST
from cotiles.store.writeback.history import NewCheckpoint, forget_scores, take_back
from cotiles.stream.time import span_micros, to_datetime


class Ledger:
    """Writes the progress and the checkpoints, and remembers them so that no step reads them.

    Each save is one transaction, and is the point at which a step's work begins to count. Windows
    that were written after the last saved checkpoint are removed by `take_back_unsaved_windows`.

    Args:
        lease: The model's lease, through which every write goes.
        state: What the graph held when the lease was taken.
        settings: The model's settings.
        processing: Says how many closed windows to keep.
    """

    def __init__(
        self,
        lease: Lease,
        state: StoredState,
        settings: ModelSettings,
        processing: ProcessingSettings,
    ) -> None:
        self._lease = lease
        self._ttl = span_micros(settings.ttl)
        self.progress = state.progress
        self.checkpoints = state.checkpoints
        """The checkpoints that the graph holds, the oldest first."""
        self.history = history_of(state.progress, processing)
        """How many closed windows keep their scores."""

    @property
    def last_checkpoint(self) -> Mark:
        """The latest checkpoint, or the start of the stream if no window has closed."""
        return self.checkpoints[-1] if self.checkpoints else ORIGIN

    def save(self, **changes: Any) -> None:
        """Change these fields of the progress. Nothing is written if they are as they were."""
        progress = self._progress_with(changes)
        if progress != self.progress:
            self._write(progress, [])

    def save_with_checkpoints(self, created: list[NewCheckpoint], **changes: Any) -> None:
        """Change the progress, add checkpoints, and drop those that leave the kept history."""
        previous = self.checkpoints
        self.checkpoints = self.kept_after(created)
        has_moved = self.checkpoints != previous
        if previous and (has_moved or self.progress.history != self.history):
            forget_scores(self._lease, previous[0].window or 0, self.first_scored_after([]))

        progress = self._progress_with(changes | {"history": self.history})
        if created or has_moved or progress != self.progress:
            self._write(progress, created)

    def first_scored_after(self, created: list[NewCheckpoint]) -> int:
        """Return the oldest window that keeps its scores once these checkpoints have been added."""
        return self.kept_after(created)[-self.history :][0].window or 0

    def kept_after(self, created: list[NewCheckpoint]) -> list[Mark]:
        """Return the checkpoints that remain once these have been added.

        There is one more than `history`, because the oldest scored window is replayed from the
        checkpoint before it.
        """
        added = [Mark(one["clock"], Tally(*one["tally"]), one["window"]) for one in created]
        return [*self.checkpoints, *added][-(self.history + 1) :]

    def cut_back_to(self, instant: int) -> None:
        """Undo every window that closed after the instant, if there is any.

        The progress is saved first. If we crash before the windows are gone, they lie after the
        last checkpoint, and so the next start removes them.
        """
        kept = [mark for mark in self.checkpoints if mark.clock <= instant]
        if kept == self.checkpoints:
            return
        self.checkpoints = kept
        changes = {
            "clock": self.last_checkpoint.clock,
            "tally": self.last_checkpoint.tally,
            "scored": False,
            "rewrites": self.progress.rewrites + 1,
        }
        if not kept:
            # The replay starts at the first interaction, so none can be too old for it.
            changes |= {"clock": None, "drift": 0, "too_old": 0, "inherited": False}
        self._write(self._progress_with(changes), [])
        self.take_back_unsaved_windows()

    def take_back_unsaved_windows(self) -> None:
        """Remove all that was written of the windows after the last checkpoint."""
        take_back(self._lease, self.last_checkpoint)

    def note_deleted(self, count: int) -> None:
        """Follow expiry, whose query has already made the same change to the graph's progress."""
        changes = {"drift": self.progress.drift - count, "deleted": self.progress.deleted + count}
        self.progress = self.progress.model_copy(update=changes)

    def _progress_with(self, changes: dict[str, Any]) -> Progress:
        progress = self.progress.model_copy(update=changes)
        if progress.scored:
            return progress
        # The results are about to change, so their checksum would raise a false alarm.
        return progress.model_copy(update={"results_checksum": None})

    def _write(self, progress: Progress, created: list[NewCheckpoint]) -> None:
        new = {checkpoint["window"] for checkpoint in created}
        kept = [mark.window for mark in self.checkpoints if mark.window not in new]
        values = progress.stored() | {"liveAfter": self._live_after(progress.clock)}
        self._lease.write("store/model/save", values=values, kept=kept, checkpoints=created)
        self.progress = progress

    def _live_after(self, clock: int | None) -> datetime | None:
        """Return the time by which a user's query can tell live interactions from expired ones."""
        if clock is None or clock - self._ttl <= EARLIEST:
            return None
        return to_datetime(clock - self._ttl)


def history_of(progress: Progress, processing: ProcessingSettings) -> int:
    """Return how many closed windows to keep: what the user gives, or else what the graph has."""
    if "history" in processing.model_fields_set:
        return processing.history
    return progress.history or processing.history
