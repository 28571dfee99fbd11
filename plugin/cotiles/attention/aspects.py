"""The aspects in which an actor can change. Each says how far recent conduct is from a past."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.conduct import Conduct
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, row_of_entries

Table: TypeAlias = csr_array | NDArray[np.float64]
"""Occasions by side and kind. A table of few kinds is dense, which is several times quicker."""
Distance = Callable[[NDArray[np.intp], NDArray[np.intp]], NDArray[np.float64]]
"""Measures the recent conduct of some judged actors against the pasts of as many, pair by pair."""

MOST_TRUST = 0.8
"""However long its past, an actor is expected to act like anyone else the rest of the time."""
HALF_TRUST = 3
"""A past of this weight earns half of that trust. A difference in so few counts half, too."""
MOST_EVIDENCE = 4


def distances_by_aspect(conduct: Conduct, snapshot: Snapshot) -> dict[str, Distance]:
    """Return the distance for each aspect that the stream has."""
    hours = conduct.by_kind(conduct.hour + 24 * conduct.sent, 48)
    contacts = conduct.by_contact()
    counts = {
        "contacts": contacts,
        "communities": _by_community(contacts, conduct.homes(snapshot.primary)),
        "labels": conduct.by_label(),
        "direction": hours.reshape(-1, 2, 24).sum(axis=2),
        "hours of sending": _blurred(hours[:, 24:]),
        "hours of receiving": _blurred(hours[:, :24]),
    }
    distances = {name: _unfamiliarity(table) for name, table in counts.items() if table.sum() > 0}
    distances["volume"] = _volume_distance(conduct)
    if conduct.rows.amount is not None:
        distances["amounts"] = _amount_distance(conduct)
    return distances


def _by_community(contacts: csr_array, homes: NDArray[np.int32]) -> csr_array:
    """Add up the contacts that now have the same primary community."""
    members = np.flatnonzero(homes >= 0)
    return contacts @ from_pairs(members, homes[members], (len(homes), int(homes.max()) + 1))


def _blurred(hours: NDArray[np.float64]) -> NDArray[np.float64]:
    """Give a quarter of each hour's count to each neighbour, since 9:59 is much like 10:00."""
    return hours / 2 + (np.roll(hours, 1, axis=1) + np.roll(hours, -1, axis=1)) / 4


def _unfamiliarity(counts: Table) -> Distance:
    """Compare how well everyone's habits, and how well the actor's own, foretell its recent ones.

    This is a log-likelihood ratio, so a rare contact that is kept says more than a popular one.
    Counts are damped, because one conversation brings many interactions that are no independent
    evidence. However busy the actor is, the ratio is that of `MOST_EVIDENCE` typical occasions.
    """
    actors = counts.shape[0] // 2
    damped = counts.log1p() if isinstance(counts, csr_array) else np.log1p(counts)
    totals = damped.sum(axis=1)
    trust = MOST_TRUST * totals / (totals + HALF_TRUST)
    # An actor's habit is `trust * own share + (1 - trust) * everyone's share`.
    odds_per_count = MOST_TRUST / (totals + HALF_TRUST) / (1 - trust)
    rarity = totals.sum() / np.maximum(damped.sum(axis=0), np.finfo(float).eps)
    familiarity = _log_lift(damped, odds_per_count, rarity)

    def distance(recent: NDArray[np.intp], earlier: NDArray[np.intp]) -> NDArray[np.float64]:
        evidence = totals[actors + recent]
        familiar = (damped[actors + recent] * familiarity[earlier]).sum(axis=1)
        log_ratio = -evidence * np.log1p(-trust[earlier]) - familiar
        return log_ratio * MOST_EVIDENCE / (evidence + HALF_TRUST)

    return distance


def _log_lift(counts: Table, by_row: NDArray, by_column: NDArray) -> Table:
    """Scale each count by its row's and its column's factor, and take the logarithm of 1 more."""
    if not isinstance(counts, csr_array):
        return np.log1p(counts * by_row[:, None] * by_column)
    lift = counts.data * by_row[row_of_entries(counts)] * by_column[counts.indices]
    return csr_array((np.log1p(lift), counts.indices, counts.indptr), counts.shape)


def _volume_distance(conduct: Conduct) -> Distance:
    """Compare the rates of occasions, apart from what the whole stream has gained or lost."""
    before, now = conduct.total(conduct.weight)
    expected = before * conduct.recent_span / conduct.earlier_spans
    expected *= np.median(now / expected)
    level_before, level_now = np.log(expected + HALF_TRUST), np.log(now + HALF_TRUST)
    return lambda recent, earlier: np.abs(level_now[recent] - level_before[earlier])


def _amount_distance(conduct: Conduct) -> Distance:
    """Compare the typical sizes of amounts, on a logarithmic scale that has no unit."""
    size = np.abs(conduct.amount)
    is_known = size > 0
    weight = conduct.weight * is_known
    counts = conduct.total(weight)
    sums = conduct.total(weight * np.log(np.where(is_known, size, 1)))
    level_before, level_now = sums / np.where(counts > 0, counts, 1)

    def distance(recent: NDArray[np.intp], earlier: NDArray[np.intp]) -> NDArray[np.float64]:
        evidence = np.minimum(counts[1, recent], counts[0, earlier])
        return (
            np.abs(level_now[recent] - level_before[earlier]) * evidence / (evidence + HALF_TRUST)
        )

    return distance
