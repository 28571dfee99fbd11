"""The main job one interaction at a time, with no database."""

from typing import Any

from cotiles.api.window import Window
from cotiles.engine.model import Model
from cotiles.errors import InputError
from cotiles.readers.row import read_actor, read_amount, read_labels, read_time
from cotiles.readers.verdicts import read_verdict_table
from cotiles.settings.model import ModelSettings
from cotiles.settings.sources import load
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import to_datetime
from cotiles.stream.verdicts import ActorVerdict, require_verdict
from cotiles.timescales.auto import left_to_choose, with_defaults

_MOST_WAITING = 4096


class Engine:
    """Follows a stream one interaction at a time, with no database, to the results of `detect`.

    Give it interactions in time order. Those of one instant may come in any order.

    Args:
        verdicts: Any that there are already, as `detect` takes them. `review` adds more.
        **settings: Those of the model, such as `ttl="60d"`. An engine has no data to choose from,
            so an `auto` from `cotiles.toml` or a variable gives the default, with a warning.

    Raises:
        InputError: A setting is wrong, or `auto` is given as an argument.

    Example:
        >>> import cotiles
        >>> engine = cotiles.Engine(ttl="60d", window="1d")
        >>> for source, target in [("ann", "bob"), ("bob", "cy"), ("cy", "ann")]:
        ...     closed = engine.update(source, target, "2024-01-01", ["sql"])
        >>> len(engine.snapshot().communities)
        1
    """

    def __init__(self, *, verdicts: Any = None, **settings: Any) -> None:
        model = load(ModelSettings, **settings)
        for key in left_to_choose(model):
            if settings.get(key) is not None:
                raise InputError(
                    f"{key}: an Engine has no data yet, so it cannot choose. Give a length such "
                    'as "60d". `cotiles sweep FILE` suggests one from a sample of the stream.'
                )
        self._model = Model(with_defaults(model, "an Engine has no data to choose from"))
        self._now: int | None = None
        self._verdicts = read_verdict_table(verdicts)
        # The model takes whole instants, and batches are cheaper than rows.
        self._waiting: list[Interaction] = []

    def update(
        self, source: Any, target: Any, timestamp: Any, labels: Any = None, amount: Any = None
    ) -> list[Window]:
        """Add an interaction.

        Args:
            source: The id of the actor that it came from, as text or a whole number.
            target: The id of the actor that it went to.
            timestamp: When it happened, as a datetime, ISO text or an epoch number.
            labels: What it was about, as one label or several.
            amount: A number, such as money or seconds, that sets the strength of the tie.

        Returns:
            The windows that closed before it, the oldest first.

        Raises:
            InputError: It is earlier than the engine's clock, or a value cannot be read.

        Example:
            >>> import cotiles
            >>> engine = cotiles.Engine(window="1d")
            >>> engine.update("ann", "bob", "2024-01-01", ["sql"])
            []
            >>> engine.update("bob", "cy", "2024-01-02")
            [<Window 0 from 2024-01-01 00:00: 2 actors, 0 communities>]
        """
        row = Interaction(
            read_actor(source),
            read_actor(target),
            read_time(timestamp),
            read_labels(labels),
            amount=read_amount(amount),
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
        """Move the clock forward with no interaction, so that windows close and old edges expire.

        Args:
            timestamp: The new time. One that is not after the clock does nothing.

        Returns:
            The windows that closed, the oldest first.

        Example:
            >>> import cotiles
            >>> engine = cotiles.Engine(window="1d")
            >>> closed = engine.update("ann", "bob", "2024-01-01")
            >>> [window.index for window in engine.advance("2024-01-03")]
            [0, 1]
        """
        return self._move_to(read_time(timestamp))

    def review(self, actor: Any, verdict: str | None) -> None:
        """Confirm or dismiss an actor as of now. The ranking in `snapshot` learns from it.

        Args:
            actor: Its id.
            verdict: `confirmed` or `dismissed`, or None to take a verdict back.

        Raises:
            InputError: The verdict is none of those.

        Example:
            >>> import cotiles
            >>> engine = cotiles.Engine()
            >>> closed = engine.update("ann", "bob", "2024-01-01")
            >>> engine.review("ann", "dismissed")
            >>> engine.snapshot().actors["verdict"][0]
            'dismissed'
        """
        actor = read_actor(actor)
        given = None if verdict is None else ActorVerdict(require_verdict(verdict), at=self._now)
        self._verdicts.pop(str(actor), None)  # A file spells every id as text.
        self._verdicts.pop(actor, None)
        if given:
            self._verdicts[actor] = given

    def snapshot(self) -> Window:
        """Look at the open window as it stands. Looking changes no later result.

        Returns:
            A provisional `Window`.

        Example:
            >>> import cotiles
            >>> engine = cotiles.Engine()
            >>> closed = engine.update("ann", "bob", "2024-01-01")
            >>> engine.snapshot().counts["actors"]
            2
        """
        if self._now is None:
            return Window(self._model.snapshot())
        self._apply_before(self._now)
        model = self._model.copy()
        list(model.feed(Interactions.from_rows(self._waiting), self._now))
        return Window(model.snapshot().with_verdicts(self._verdicts))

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
        closed = self._model.feed_before(past, now)
        return [Window(snapshot.with_verdicts(self._verdicts)) for snapshot in closed]
