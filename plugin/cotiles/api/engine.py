"""The main job one interaction at a time, with no database."""

from typing import Any

from cotiles.api.window import Window
from cotiles.engine.model import Model
from cotiles.errors import InputError
from cotiles.readers.row import read_actor, read_labels, read_time
from cotiles.settings.model import ModelSettings
from cotiles.settings.sources import load
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import to_datetime

_MOST_WAITING = 4096


class Engine:
    """Follows interactions given in time order; those of one instant may come in any order.

    `settings` are the model's, such as `ttl="60d"`. The results are those of `detect`.
    """

    def __init__(self, **settings: Any) -> None:
        self._model = Model(load(ModelSettings, **settings))
        self._now: int | None = None
        # The model takes whole instants, and batches are cheaper than rows.
        self._waiting: list[Interaction] = []

    def update(self, source: Any, target: Any, timestamp: Any, labels: Any = None) -> list[Window]:
        """Add an interaction, and return the windows that closed before it."""
        row = Interaction(
            read_actor(source), read_actor(target), read_time(timestamp), read_labels(labels)
        )
        if self._now is not None and row.time < self._now:
            raise InputError(
                f"The interaction of {source!r} and {target!r} at "
                f"{to_datetime(row.time).isoformat()} is before the engine's clock, "
                f"{to_datetime(self._now).isoformat()}. Give interactions in time order, or use "
                "cotiles.detect, which sorts them."
            )
        closed = self._move_to(row.time)
        self._waiting.append(row)
        return closed

    def advance(self, timestamp: Any) -> list[Window]:
        """Move the clock forward, never back, and return the windows that closed."""
        return self._move_to(read_time(timestamp))

    def snapshot(self) -> Window:
        """The open window as it stands. Looking changes no later result."""
        if self._now is None:
            return Window(self._model.snapshot())
        self._apply_before(self._now)
        model = self._model.copy()
        list(model.feed(Interactions.from_rows(self._waiting), self._now))
        return Window(model.snapshot())

    def _move_to(self, now: int) -> list[Window]:
        if self._now is not None and now <= self._now:
            return []
        self._now, model = now, self._model
        if model.clock is None or now >= model.window_end or len(self._waiting) > _MOST_WAITING:
            return self._apply_before(now)
        return []

    def _apply_before(self, now: int) -> list[Window]:
        past = Interactions.from_rows(row for row in self._waiting if row.time < now)
        self._waiting = self._waiting[len(past) :]
        return [Window(closed) for closed in self._model.feed_before(past, now)]
