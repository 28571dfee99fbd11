"""Reads when the graph's interactions happened, without reading the interactions themselves."""

from functools import partial

import numpy as np

from cotiles.store.reading.interactions import StreamReader, read_interactions
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.timescales.timeline import StreamTimes


def read_stream_times(store: Store, until: int) -> StreamTimes:
    """Read all times up to an instant from the index. Rows are fetched only when asked for."""
    pages = [np.empty(0, np.int64), *StreamReader(store).times(EARLIEST, until)]
    return StreamTimes(np.sort(np.concatenate(pages)), partial(read_interactions, store))
