"""Reads interactions with the objects that they belong to, and writes the `Anomaly` nodes."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.store import times
from cotiles.store.names import NODE_PROPERTIES, REMOVAL_TYPE
from cotiles.store.reading.interactions import PAGE_ROWS, StreamReader
from cotiles.store.writeback.features import FeatureWriter
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import to_micros

_BATCH = 5000


class ObjectReader(StreamReader):
    def named(
        self, key: str | None, after: int = times.EARLIEST, until: int = times.LATEST
    ) -> tuple[Interactions, NDArray[np.object_] | None]:
        """The interactions of a span, and each one's property `key` as text."""
        if key is None:
            return self.rows(after, until).interactions, None
        rows = list(chain.from_iterable(self._named_pages(key, after, until)))
        names = np.array([row[3].strip() or None for row in rows], dtype=object)
        return Interactions.from_rows(row[:3] for row in rows), names

    def _named_pages(self, key: str, after: int, until: int) -> Iterator[list[tuple]]:
        while after < until:
            end = self._page_end(after, until, PAGE_ROWS)
            for name, columns in self._columns("analyses/anomalies/rows", after, end, key=key):
                if name != REMOVAL_TYPE:
                    found = times.decode(columns["kind"], columns["times"]).tolist()
                    ends, objects = (columns["sources"], columns["targets"]), columns["objects"]
                    rows = zip(*ends, found, objects, strict=True)
                    yield [row for row in rows if after < row[2] <= end]
            after = end


def write_anomalies(writer: FeatureWriter, table: pd.DataFrame, *, replace: bool) -> None:
    """A node for each row, and with `replace` no others. The old ones go last, leaving no gap."""
    nodes = {}
    for row in table.to_dict("records"):
        moment, actors, name = row.pop("timestamp"), row.pop("actors"), row.pop("object")
        name = name if isinstance(name, str) else None
        key = f"{moment.isoformat()} {name or actors}"
        properties = {**row, "id": key, "object": name}
        del properties["isAnomaly"]
        nodes[key] = {"properties": properties, "micros": to_micros(moment), "actors": actors}
    keys = list(nodes)
    for first in range(0, len(keys), _BATCH):
        ids = keys[first : first + _BATCH]
        writer.write("analyses/anomalies/put", ids=ids, rows=[nodes[key] for key in ids])
    if replace:
        writer.write("analyses/anomalies/keep_only", ids=keys, keys=NODE_PROPERTIES["Anomaly"])
