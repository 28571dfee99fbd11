"""How each live actor behaves: a few plain numbers about its live interactions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, row_sizes
from cotiles.stream.interactions import starts
from cotiles.stream.time import DAY


@dataclass(frozen=True, eq=False)
class Ends:
    """Every live interaction twice, once for each of its actors, by actor and then by time.

    Attributes:
        actor: The position of the actor whose end this is.
        contact: The position of the actor at the other end.
        row: The interaction's position in `snapshot.interactions`.
        time: When it happened.
        is_sent: Whether the actor is its source.
        first: Where each actor's ends begin. Every live actor has at least one.
        counts: How many ends each actor has.
    """

    actor: NDArray[np.intp]
    contact: NDArray[np.intp]
    row: NDArray[np.intp]
    time: NDArray[np.int64]
    is_sent: NDArray[np.bool_]
    first: NDArray[np.intp]
    counts: NDArray[np.intp]

    def total(self, values: NDArray) -> NDArray[np.float64]:
        """Add up a value of each end for each actor."""
        return np.add.reduceat(values, self.first, dtype=np.float64)

    def mean(self, values: NDArray) -> NDArray[np.float64]:
        """Average a value of each end for each actor."""
        return self.total(values) / self.counts

    def changes(self, values: NDArray) -> NDArray[np.bool_]:
        """Mark each actor's first end, and each end whose value is not that of the one before."""
        differs = np.ones(len(values), bool)
        differs[1:] = values[1:] != values[:-1]
        differs[self.first] = True
        return differs


def list_ends(snapshot: Snapshot) -> Ends:
    """Arrange the live interactions by actor."""
    rows = snapshot.interactions
    # The source of row `i` is at `2 * i`, and its target follows it.
    actors = np.column_stack([rows.source, rows.target]).ravel().astype(np.int64)
    keys = np.sort(actors << 32 | np.arange(len(actors)))
    actor, place = keys >> 32, keys & 0xFFFFFFFF
    counts = np.bincount(actors, minlength=len(snapshot.graph.actors))
    return Ends(
        actor=actor,
        contact=actors[place ^ 1],
        row=place >> 1,
        time=rows.time[place >> 1],
        is_sent=place & 1 == 0,
        first=starts(counts)[:-1],
        counts=counts,
    )


@dataclass(frozen=True, eq=False)
class Behaviour:
    """The habits of every live actor, in the order of `snapshot.graph.actors`.

    Attributes:
        ends: The interactions that these numbers come from.
        contacts: How many actors it interacts with.
        mutual_contacts: With how many of them interactions go both ways.
        sent: How many of its interactions it is the source of.
        occasions: At how many instants it interacts, so that one mail to twenty counts once.
        active_days: On how many days, in UTC, it interacts.
        mean_amount: The mean size of its amounts, or NaN if it has none.
        earliest: The time of its first live interaction.
        latest: The time of its last.
    """

    ends: Ends
    contacts: NDArray[np.float64]
    mutual_contacts: NDArray[np.float64]
    sent: NDArray[np.float64]
    occasions: NDArray[np.float64]
    active_days: NDArray[np.float64]
    mean_amount: NDArray[np.float64]
    earliest: NDArray[np.int64]
    latest: NDArray[np.int64]


def measure_behaviour(snapshot: Snapshot) -> Behaviour:
    """Sum up the live interactions of each actor."""
    ends = list_ends(snapshot)
    rows, count = snapshot.interactions, len(snapshot.graph.actors)
    arrows = from_pairs(rows.source, rows.target, (count, count))
    contacts = snapshot.graph.degrees.astype(np.float64)
    # A contact that is both written to and heard from is counted on both sides.
    sides = row_sizes(arrows) + np.bincount(arrows.indices, minlength=count)
    return Behaviour(
        ends=ends,
        contacts=contacts,
        mutual_contacts=sides - contacts,
        sent=ends.total(ends.is_sent),
        occasions=ends.total(ends.changes(ends.time)),
        active_days=ends.total(ends.changes(ends.time // DAY)),
        mean_amount=_mean_amount(ends, rows.amount),
        earliest=ends.time[ends.first],
        latest=ends.time[ends.first + ends.counts - 1],
    )


def _mean_amount(ends: Ends, amounts: NDArray[np.float64] | None) -> NDArray[np.float64]:
    if amounts is None:
        return np.full(len(ends.counts), np.nan)
    sizes = np.abs(amounts[ends.row])
    known = ends.total(~np.isnan(sizes))
    # Dividing first keeps the sum of huge amounts finite.
    means = ends.total(np.nan_to_num(sizes) / np.maximum(known, 1)[ends.actor])
    return np.where(known > 0, means, np.nan)
