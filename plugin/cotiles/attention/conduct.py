"""What each active actor did in the length of the last window, and in the six windows before."""

from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.past import WINDOWS_RECALLED
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, inverse
from cotiles.stream.interactions import Interactions, join_optional, ranges, starts
from cotiles.stream.time import DAY, SECOND, span_micros

FEWEST_OCCASIONS = 3
"""An actor has a past to be judged against once it was active on so many earlier occasions."""
_FEW_RECEIVERS = 3
"""A mail to so many is still personal. Each of 30 receivers has had a tenth of such a mail."""


@dataclass(frozen=True, eq=False)
class Conduct:
    """An entry for each part that a judged actor had in an interaction, in time order.

    An occasion is an instant at which the actor was active, so a mail to twenty people is one.

    Attributes:
        judged: The positions in the live graph of the lately active actors that have a past.
        rows: The past and live interactions. Live actors and labels keep the graph's codes.
        row: Each entry's interaction.
        side: Each entry's actor as a position in `judged`, plus their number if it is recent.
        contact: The other actor, as a code of `rows`.
        sent: Whether the actor was the source.
        weight: The entry's share of its occasion.
        personal_weight: The same, but less if it was received along with many others.
        homes: The primary community of each actor of `rows`, or -1 if it has none or is not live.
        recent_span: The length of the recent period, in microseconds.
        boundary: The last instant of the earlier period.
    """

    judged: NDArray[np.intp]
    rows: Interactions
    row: NDArray[np.intp]
    side: NDArray[np.int32]
    contact: NDArray[np.int32]
    sent: NDArray[np.bool_]
    weight: NDArray[np.float64]
    personal_weight: NDArray[np.float64]
    homes: NDArray[np.int32]
    recent_span: int
    boundary: int

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        """Gather the conduct up to a snapshot's clock, wherever in its window that stands."""
        window = span_micros(snapshot.settings.window)
        boundary = snapshot.clock - window
        rows = _rows_after(snapshot, snapshot.clock - WINDOWS_RECALLED * window)
        actor = np.stack([rows.source, rows.target], axis=1).ravel()
        weight = _shares_of_occasions(actor, rows.time)
        first_recent = 2 * np.searchsorted(rows.time, boundary, "right")

        everyone, live = len(rows.actors), len(snapshot.graph.actors)
        earlier = np.bincount(actor[:first_recent], weight[:first_recent], everyone)
        recent = np.bincount(actor[first_recent:], weight[first_recent:], everyone)
        judged = np.flatnonzero((earlier[:live].round() >= FEWEST_OCCASIONS) & (recent[:live] > 0))

        place = inverse(judged, everyone).take(actor)
        entries = np.flatnonzero(place >= 0)
        side = place[entries]
        side[np.searchsorted(entries, first_recent) :] += len(judged)
        weight_at_source = weight[entries & ~1]
        return cls(
            judged=judged,
            rows=rows,
            row=entries >> 1,
            side=side,
            contact=actor[entries ^ 1],  # The two parts of an interaction stand side by side.
            sent=entries & 1 == 0,
            weight=weight[entries],
            personal_weight=np.minimum(weight[entries], _FEW_RECEIVERS * weight_at_source),
            homes=np.pad(snapshot.primary, (0, everyone - live), constant_values=-1),
            recent_span=window,
            boundary=boundary,
        )

    @cached_property
    def time(self) -> NDArray[np.int64]:
        """The time of each entry."""
        return self.rows.time[self.row]

    @cached_property
    def hour(self) -> NDArray[np.int64]:
        """The hour of the day of each entry, in UTC."""
        return self.time // (3600 * SECOND) % 24

    @cached_property
    def occasions(self) -> NDArray[np.float64]:
        """Each judged actor's number of occasions: in the earlier period, and in the recent."""
        return self.total(self.weight)

    @cached_property
    def personal_occasions(self) -> NDArray[np.float64]:
        """The same, where a mail to many counts for little among those who only received it."""
        return self.total(self.personal_weight)

    @cached_property
    def well_known(self) -> NDArray[np.intp]:
        """The positions in `judged` of those with enough recent occasions to show what is usual."""
        return np.flatnonzero(self.occasions[1].round() >= FEWEST_OCCASIONS)

    @cached_property
    def share_of_day(self) -> NDArray[np.float64]:
        """Each entry's share of what its actor sent, or else received, on that day in UTC."""
        order = self._order
        side, day = self.side[order], self.time[order] // DAY
        group = np.empty(len(order), np.int64)
        group[order] = starts((side[1:] != side[:-1]) | (day[1:] != day[:-1]))
        group = 2 * group + self.sent
        return self.weight / np.bincount(group, self.weight)[group]

    @cached_property
    def amount(self) -> NDArray[np.float64]:
        """The amount of each entry, or NaN. Ask only if the rows have amounts."""
        return self.rows.optional["amount"][self.row]

    @property
    def latest(self) -> NDArray[np.int64]:
        """The time of each judged actor's last entry."""
        return self.time[self._order[self._side_starts[len(self.judged) + 1 :] - 1]]

    @cached_property
    def earlier_spans(self) -> NDArray[np.int64]:
        """The length of each judged actor's earlier period: whole windows, back to its first entry.

        The windows before an actor arrived would make it seem to have been quieter than it was.
        """
        first = self.time[self._order[self._side_starts[: len(self.judged)]]]
        return ((self.boundary - first) // self.recent_span + 1) * self.recent_span

    def entries_of(self, place: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """Return the earlier and the recent entries of the actor at a position in `judged`."""
        start, recent = self._side_starts, place + len(self.judged)
        return (
            self._order[start[place] : start[place + 1]],
            self._order[start[recent] : start[recent + 1]],
        )

    def total(self, values: NDArray) -> NDArray[np.float64]:
        """Sum a value of each entry for each judged actor: the earlier period, then the recent."""
        totals: NDArray = np.bincount(self.side, values, 2 * len(self.judged))
        return totals.reshape(2, -1)

    def by_hour(self) -> NDArray[np.float64]:
        """Count each side's days by their hours: a table for receiving, and one for sending."""
        sides = 2 * len(self.judged)
        cells = (self.sent * sides + self.side) * 24 + self.hour
        days: NDArray = np.bincount(cells, self.share_of_day, 2 * sides * 24)
        return days.reshape(2, sides, 24)

    def by_contact(self) -> csr_array:
        """Count each side's occasions with each contact."""
        # Converting to columns and back sorts the entries in linear time.
        entries = self._order
        shape = (2 * len(self.judged), len(self.rows.actors))
        table = csr_array((self.weight[entries], self.contact[entries], self._side_starts), shape)
        by_contact = table.tocsc()
        by_contact.sum_duplicates()
        return by_contact.tocsr()

    def by_label(self) -> csr_array:
        """Count each side's occasions with each label. An entry's labels share its weight."""
        shape = (2 * len(self.judged), len(self.rows.labels))
        if not len(self.rows.label_codes):
            return csr_array(shape)
        first = self.rows.label_start[self.row]
        counts = self.rows.label_start[self.row + 1] - first
        labels = self.rows.label_codes[ranges(first, counts)]
        weights = np.repeat(self.weight / np.maximum(counts, 1), counts)
        return from_pairs(np.repeat(self.side, counts), labels, shape, weights)

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        """The entries by side, and then by time. NumPy sorts narrow integers in linear time."""
        return np.argsort(self.side.astype(np.min_scalar_type(2 * len(self.judged))), kind="stable")

    @cached_property
    def _side_starts(self) -> NDArray[np.int64]:
        return starts(np.bincount(self.side, minlength=2 * len(self.judged)))


def _rows_after(snapshot: Snapshot, instant: int) -> Interactions:
    """Join the past and the live interactions that are later than an instant."""
    past, live = (
        rows.take(slice(np.searchsorted(rows.time, instant, "right"), None))
        for rows in (snapshot.past, snapshot.interactions)
    )
    label_position = {label: code for code, label in enumerate(live.labels.tolist())}
    actors, actor_code = _appended(live.actors, snapshot.graph.position, past.actors)
    labels, label_code = _appended(live.labels, label_position, past.labels)
    return Interactions(
        actors=actors,
        labels=labels,
        source=np.concatenate([actor_code.take(past.source), live.source]),
        target=np.concatenate([actor_code.take(past.target), live.target]),
        time=np.concatenate([past.time, live.time]),
        label_start=np.concatenate([past.label_start, past.label_start[-1] + live.label_start[1:]]),
        label_codes=np.concatenate([label_code.take(past.label_codes), live.label_codes]),
        removal=np.concatenate([past.removal, live.removal]),
        **join_optional([(len(past), past.optional), (len(live), live.optional)]),
    )


def _appended(names: NDArray, position: dict, others: NDArray) -> tuple[NDArray, NDArray[np.int32]]:
    """Append to some names the others that they lack, and give the code of each of the others."""
    code = np.fromiter(map(position.get, others.tolist(), repeat(-1)), np.int32, len(others))
    is_new = code < 0
    code[is_new] = len(names) + np.arange(is_new.sum())
    return np.concatenate([names, others[is_new]]), code


def _shares_of_occasions(actor: NDArray[np.int32], time: NDArray[np.int64]) -> NDArray[np.float64]:
    """Divide 1 among the parts that an actor has at one instant. Each row has two parts."""
    weight = np.ones(len(actor))
    is_repeat = time[1:] == time[:-1]
    tied = np.flatnonzero(np.append(is_repeat, False) | np.append(False, is_repeat))
    instant = starts(~is_repeat)[tied]
    parts = np.concatenate([2 * tied, 2 * tied + 1])
    occasions = np.tile(instant, 2) << 32 | actor[parts]
    _, occasion, sizes = np.unique(occasions, return_inverse=True, return_counts=True)
    weight[parts] = 1 / sizes[occasion]
    return weight
