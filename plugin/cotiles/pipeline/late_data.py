"""Decides whether interactions that came or went behind the clock call for a rewind, and how far.

`survey.py` does the counting, and `rewinding.py` acts on the answer.
"""

from cotiles.pipeline.ledger import Ledger
from cotiles.pipeline.rewinding import Rewinder
from cotiles.pipeline.survey import Depth, change_between, survey
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.pruning import history_changes
from cotiles.store.reading.state import Mark, replayable
from cotiles.store.store import Store
from cotiles.store.writeback.history import NewCheckpoint
from cotiles.stream.time import span_micros


class LateData:
    """Compares the part of the stream that has been applied with what the graph holds now.

    Args:
        store: The model's store.
        ledger: Knows what was applied, and records what is too old to be mended.
        rewinder: Knows the marks.
        settings: The model's settings.
        processing: Says whether expired interactions are deleted.
    """

    def __init__(
        self,
        store: Store,
        ledger: Ledger,
        rewinder: Rewinder,
        settings: ModelSettings,
        processing: ProcessingSettings,
    ) -> None:
        self._store = store
        self._ledger = ledger
        self._rewinder = rewinder
        self._ttl = span_micros(settings.ttl)
        self._expiry_deletes = processing.on_expiry == "delete"

    def find(self, reader: StreamReader, depth: Depth) -> Mark | None:
        """Return the mark to rewind to, or None if the kept history is as it was applied.

        Changes before the kept history, and unreadable relationships, are counted in the progress.
        """
        marks = self._rewinder.marks()
        progress = self._ledger.progress
        # New interactions can hide a deletion from the total. The spans after the copies are
        # short, so they are counted again whenever the total has moved at all.
        total_has_moved = reader.total != progress.accounted
        copies = sum(mark.model is not None for mark in marks)
        findings = survey(reader, marks, progress, depth, copies if total_has_moved else 0)

        gained = findings.drift - progress.drift
        # Where expiry deletes, a loss is expected, since another model's expiry deletes too.
        changed = max(gained, 0) if self._expiry_deletes else abs(gained)
        too_old = changed
        if changed and gained < 0:
            self._ledger.save(**history_changes(self._store, progress))
            if self._ledger.progress.truncated:
                too_old = 0
        self._ledger.save(
            drift=findings.drift,
            unreadable=findings.unreadable,
            too_old=self._ledger.progress.too_old + too_old,
        )
        if changed and self._restart_reads_before(marks[0]):
            # A restart could take such an interaction in, and we must agree with a restart.
            return marks[0]
        return findings.rewind_to

    def would_be_lost(self, reader: StreamReader, created: list[NewCheckpoint], ahead: int) -> bool:
        """Tell whether the windows that are about to leave the kept history have changed.

        An interaction can commit while we read, or be hidden from `find` by others' writes. This
        is the last chance to see it, since afterwards there is no mark before it.

        Args:
            reader: Reads the graph's interactions.
            created: The checkpoints that the step is about to save.
            ahead: How many interactions the step has left for the future.
        """
        oldest = self._rewinder.oldest_mark
        next_oldest = replayable(self._ledger.kept_after(created))[0]
        if next_oldest.clock <= oldest.clock:
            return False
        assert self._rewinder.replay is not None
        as_read = {"tally": self._rewinder.replay.tally, "ahead": ahead}
        if reader.recount() == self._ledger.progress.model_copy(update=as_read).accounted:
            return False
        return change_between(reader, oldest, next_oldest) is not None

    def _restart_reads_before(self, mark: Mark) -> bool:
        """A restart reads the interactions that were live at the last checkpoint."""
        return self._ledger.last_checkpoint.clock - self._ttl < mark.clock
