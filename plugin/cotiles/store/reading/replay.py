"""A model in memory that follows the stream in the graph. It reads, and never writes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, Self

from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.engine.numbering import Numbering
from cotiles.engine.snapshot import Snapshot
from cotiles.errors import CotilesError
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.rows import StreamRows, Tally
from cotiles.store.reading.state import Mark
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.stream.time import span_micros

_COPIES = 2
_FEWEST_ROWS_BETWEEN_COPIES = 2000


class Closed(NamedTuple):
    """A window that has just closed."""

    snapshot: Snapshot
    tally: Tally
    """The tally of everything up to the window's end."""


class Replay:
    """The model, and the tally of exactly the relationships that it has been given."""

    def __init__(self, model: Model, tally: Tally) -> None:
        self.model = model
        self.tally = tally
        self.latest: int | None = None
        """The time of the last interaction that was applied since the mark."""
        self.copies: list[Mark] | None = None
        """Recent copies of the model, which make a late row cheap. If None, no copy is made."""
        self._waiting_strays = StreamRows.concat([])
        """Strays never move the clock, so those read beyond it enter the tally only later."""

    @classmethod
    def from_mark(cls, store: Store, settings: ModelSettings, mark: Mark) -> Self:
        """Start from a mark, under the community ids that the graph has published."""
        if mark.model is not None:
            return cls(mark.model.copy(), mark.tally)
        model = Model(settings) if mark.window is None else _restore(store, settings, mark)
        model.numbering = Numbering.from_json((store.model_node() or {}).get("numbering"))
        return cls(model, mark.tally)

    @property
    def clock(self) -> int:
        """The instant up to which the stream has been applied, or `EARLIEST` before any of it."""
        return EARLIEST if self.model.clock is None else self.model.clock

    def follow(self, reader: StreamReader, until: int) -> Iterator[Closed]:
        """Apply the interactions up to `until`, and leave the clock at the last of them."""
        self._waiting_strays = StreamRows.concat([])
        for page in reader.pages(self.clock, until):
            rows = page.rows
            if len(self._waiting_strays.strays):
                rows = StreamRows.concat([self._waiting_strays, rows])
            times = rows.interactions.time
            if len(times):
                self.latest = int(times.max())
                is_last_page = page.until == until
                if is_last_page and self.copies is not None:
                    yield from self._copy_before(rows, self.latest)
                yield from self._feed(rows, self.latest)
            later = rows.strays[rows.strays > self.clock]
            self._waiting_strays = replace(self._waiting_strays, strays=later)

    def wait_until(self, instant: int) -> Iterator[Closed]:
        """Move the clock on. The stream must just have been followed at least this far."""
        if self.model.clock is not None and self.model.clock < instant:
            yield from self._feed(self._waiting_strays, instant)

    def move_to(self, reader: StreamReader, instant: int) -> Iterator[Closed]:
        """Apply the interactions up to the instant, and leave the clock exactly there."""
        yield from self.follow(reader, instant)
        yield from self.wait_until(instant)

    def _feed(self, rows: StreamRows, until: int) -> Iterator[Closed]:
        """Give the model the rows between its clock and `until`, and add them to the tally."""
        after = self.clock
        tally = self.tally
        batch = rows.interactions
        due = (after < batch.time) & (batch.time <= until)
        if not due.all():
            batch = batch.take(due)
        for snapshot in self.model.feed(batch, until):
            yield Closed(snapshot, tally.plus(rows.tally(after, snapshot.clock)))
        self.tally = tally.plus(rows.tally(after, self.clock))

    def _copy_before(self, rows: StreamRows, instant: int) -> Iterator[Closed]:
        """Copy the model just before the instant, since more rows with that time may yet come."""
        start = self.clock
        yield from self._feed(rows, instant - 1)
        if self.copies is not None and self.clock > start and self._wants_copy():
            copy = Mark(self.clock, self.tally, model=self.model.copy())
            self.copies = [*self.copies, copy][-_COPIES:]

    def _wants_copy(self) -> bool:
        """A copy costs in proportion to the model, so a larger model is copied less often.

        One always follows a consolidation, which a late row would otherwise have to repeat.
        """
        if not self.copies:
            return True
        last = self.copies[-1]
        assert last.model is not None
        if last.model.consolidations != self.model.consolidations:
            return True
        since = self.tally.rows - last.tally.rows
        return since >= max(_FEWEST_ROWS_BETWEEN_COPIES, self.model.live_interactions // 100)


def _restore(store: Store, settings: ModelSettings, mark: Mark) -> Model:
    """Make the model of a checkpoint, from it and the interactions that were live then."""
    assert mark.window is not None
    checkpoint = Checkpoint.from_bytes(bytes(read_checkpoint(store, mark.window, "model")))
    live = StreamReader(store).rows(mark.clock - span_micros(settings.ttl), mark.clock)
    return Model.restore(settings, checkpoint, live.interactions)


def read_checkpoint(store: Store, window: int, part: str) -> bytes:
    """Read the `model` or the `communities` of a window's checkpoint."""
    rows = store.read("store/windows/read_checkpoint", window=window, part=part)
    if not rows:
        raise CotilesError(f"Window {window} left the kept history while it was read. Try again.")
    return rows[0]["data"]
