"""Settles `auto` for a model in the graph, from the interactions that are there."""

import time

from cotiles.settings.model import ModelSettings
from cotiles.store.loading import is_loading
from cotiles.store.reading.interactions import StreamReader
from cotiles.store.reading.stream_times import read_stream_times
from cotiles.store.store import Store
from cotiles.stream.time import CLOCK_SKEW, DAY, now
from cotiles.timescales.auto import filled_from, left_to_choose, settled, with_defaults

_POLL_SECONDS = 0.5


def rows_to_choose_from(store: Store) -> int:
    """Count the graph's interactions. While a file is loading, none of them count."""
    total = StreamReader(store).total
    return 0 if is_loading(store) else total


def settled_in_graph(store: Store, settings: ModelSettings, *, service: bool) -> ModelSettings:
    """Return the settings with nothing left at `auto`.

    A graph with nothing to choose from gets the defaults. They do not bind it, since settings
    may change until the first interaction has been applied.
    """
    if not left_to_choose(settings):
        return settings
    while not service and is_loading(store):
        time.sleep(_POLL_SECONDS)
    if not rows_to_choose_from(store):
        return filled_from(settings, ModelSettings())
    # Interactions that are dated in the future wait for their time, so they have no say yet.
    stream = read_stream_times(store, now() + CLOCK_SKEW)
    if service and stream.span < DAY:
        # The first minutes of a live stream would give it a window of seconds for good.
        return with_defaults(
            settings,
            "the graph has less than a day of interactions. Choose again later with "
            "`cotiles rebuild --ttl auto --window auto`",
        )
    return settled(settings, stream)
