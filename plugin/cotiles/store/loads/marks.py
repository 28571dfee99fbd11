"""Reads interactions together with what tells which load, if any, wrote each."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.store import times
from cotiles.store.names import REMOVAL_TYPE
from cotiles.store.reading.interactions import PAGE_ROWS, StreamReader
from cotiles.store.reading.rows import StreamRows
from cotiles.stream.interactions import Interactions

UNMARKED = 0
"""In place of a load's number, for a relationship that no recorded load wrote."""


class MarkedRows(NamedTuple):
    """Relationships of one type. Each array has an entry for each of `interactions`."""

    interactions: Interactions
    elements: NDArray[np.object_]
    loads: NDArray[np.int64]
    bare: NDArray[np.bool_]
    """It has a time, labels and no other property, as loads wrote them before they marked them."""


class MarkReader(StreamReader):
    """Slower than its parent, so it is used only where rows have to be told apart."""

    def marked_pages(self, after: int, until: int) -> Iterator[MarkedRows]:
        """The relationships with `after < time <= until`, in pages of whole instants."""
        for start, end in self._spans(after, until, PAGE_ROWS):
            for name, columns in self._columns("store/loads/marked_rows", start, end):
                found = times.decode(columns["kind"], columns["times"])
                inside = (start < found) & (found <= end)
                rows = StreamRows.from_columns(
                    columns,
                    found,
                    inside,
                    removal=name == REMOVAL_TYPE,
                    delimiter=self._mapping.labels_delimiter,
                )
                yield MarkedRows(
                    rows.interactions,
                    np.array(columns["elements"], object)[inside],
                    np.array(columns["loads"], np.int64)[inside],
                    np.array(columns["bare"], bool)[inside],
                )
