"""Pairs the actors who share an item, by the very rules that `--item` applies to a file."""

import numpy as np
import pyarrow as pa

from cotiles.readers.projection import earlier_visits, pairs_of_visits, partners_of, visits_of
from cotiles.store.patterns.derived import DerivedRow
from cotiles.stream.interactions import Interactions


class ItemVisits:
    """The visits to some items, from which the pairs of any span of time can be made.

    Args:
        rows: Matches whose `target` names an item. An item's earlier rows must all be there.
        max_partners: How many of an item's latest visits a new one is paired with.
    """

    def __init__(self, rows: list[DerivedRow], max_partners: int) -> None:
        # Of several events at one instant, the same one must stand for the visit in every step.
        ordered = sorted(rows, key=lambda row: repr(row.event_id))
        self._rows = {(row.source, row.target, row.time): row for row in ordered}
        if rows:
            batch = Interactions.from_rows(row[:4] for row in rows)
            self._visits = visits_of(batch, pa.array(list(map(str, batch.actors))))
            self._partners = np.minimum(earlier_visits(self._visits), max_partners)

    def pairs(self, after: int, until: int) -> list[DerivedRow]:
        """The pairs with `after < time <= until`. Each has the event of its later visit."""
        if not self._rows:
            return []
        visits = self._visits
        chosen = np.flatnonzero((after < visits.time) & (visits.time <= until))
        later, before = partners_of(visits, chosen, self._partners[chosen])
        items = visits.actors[visits.target[later]].tolist()
        found = []
        for pair, item in zip(pairs_of_visits(visits, later, before), items, strict=True):
            row = self._rows[pair.source, item, pair.time]
            found.append(row._replace(target=pair.target, labels=tuple(pair.labels)))
        return found
