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
    snapshot: Snapshot
    tally: Tally
    """Of everything up to the window's end."""


class Replay:
    """The model, and the tally of exactly the relationships that it has been given."""

    def __init__(self, model: Model, tally: Tally) -> None:
        self.model, self.tally = model, tally
        self.latest: int | None = None
        """The time of the last interaction that was applied since the mark."""
        self.copies: list[Mark] | None = None
        """If a list, recent copies of the model are kept in it, so that a late row is cheap."""
        self._left = StreamRows.concat([])  # Strays that were read, and are later than the clock.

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
        return EARLIEST if self.model.clock is None else self.model.clock

    def follow(self, reader: StreamReader, until: int) -> Iterator[Closed]:
        """Apply the interactions up to `until`, and leave the clock at the last of them."""
        self._left = StreamRows.concat([])
        for page in reader.pages(self.clock, until):
            rows = (
                StreamRows.concat([self._left, page.rows]) if len(self._left.strays) else page.rows
            )
            time = rows.interactions.time
            if len(time):
                self.latest = last = int(time.max())
                if page.until == until and self._wants_copy(len(time)):
                    yield from self._copy_before(rows, last)
                yield from self._feed(rows, last)
            self._left = replace(self._left, strays=rows.strays[rows.strays > self.clock])

    def wait_until(self, instant: int) -> Iterator[Closed]:
        """Move the clock on, to no later than the stream has just been followed."""
        if self.model.clock is not None and self.model.clock < instant:
            yield from self._feed(self._left, instant)

    def move_to(self, reader: StreamReader, instant: int) -> Iterator[Closed]:
        yield from self.follow(reader, instant)
        yield from self.wait_until(instant)

    def _feed(self, rows: StreamRows, until: int) -> Iterator[Closed]:
        after, before, batch = self.clock, self.tally, rows.interactions
        due = (after < batch.time) & (batch.time <= until)
        for snapshot in self.model.feed(batch if due.all() else batch.take(due), until):
            yield Closed(snapshot, before.plus(rows.tally(after, snapshot.clock)))
        self.tally = before.plus(rows.tally(after, self.clock))

    def _wants_copy(self, arriving: int) -> bool:
        if not self.copies:
            return self.copies is not None
        since = self.tally.rows + arriving - self.copies[-1].tally.rows
        return since >= max(_FEWEST_ROWS_BETWEEN_COPIES, self.model.live_interactions // 100)

    def _copy_before(self, rows: StreamRows, instant: int) -> Iterator[Closed]:
        """The last instant is left out of the copy, since more rows with its time may come."""
        start = self.clock
        yield from self._feed(rows, instant - 1)
        if self.copies is not None and self.clock > start:
            copy = Mark(self.clock, self.tally, model=self.model.copy())
            self.copies = [*self.copies, copy][-_COPIES:]


def _restore(store: Store, settings: ModelSettings, mark: Mark) -> Model:
    assert mark.window is not None
    checkpoint = Checkpoint.from_bytes(bytes(read_checkpoint(store, mark.window, "model")))
    live = StreamReader(store).rows(mark.clock - span_micros(settings.ttl), mark.clock)
    return Model.restore(settings, checkpoint, live.interactions)


def read_checkpoint(store: Store, window: int, part: str) -> bytes:
    rows = store.read("store/windows/read_checkpoint", window=window, part=part)
    if not rows:
        raise CotilesError(f"Window {window} left the kept history while it was read. Try again.")
    return rows[0]["data"]
