"""The aspects in which an actor can change. Each says how far recent conduct is from a past."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.conduct import Conduct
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
"""However busy an actor is, a distance counts as that of so many typical occasions."""


def distances_by_aspect(conduct: Conduct) -> dict[str, Distance]:
    """Return the distance for each aspect that the stream has."""
    receiving, sending = conduct.by_hour()
    contacts = conduct.by_contact()
    counts = {
        "contacts": contacts,
        "communities": _by_community(contacts, conduct.homes),
        "labels": conduct.by_label(),
        "hours of sending": _blurred(sending),
        "hours of receiving": _blurred(receiving),
    }
    distances = {name: _unfamiliarity(table) for name, table in counts.items() if table.sum() > 0}
    distances["mix of contacts"] = _mix_distance(contacts, conduct.occasions)
    distances["direction"] = _direction_distance(conduct)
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
    evidence.
    """
    actors = counts.shape[0] // 2
    damped = counts.log1p() if isinstance(counts, csr_array) else np.log1p(counts)
    totals = damped.sum(axis=1)
    trust = MOST_TRUST * totals / (totals + HALF_TRUST)
    # An actor's habit is `trust * own share + (1 - trust) * everyone's share`.
    odds_per_count = MOST_TRUST / (totals + HALF_TRUST) / (1 - trust)
    rarity = totals.sum() / np.maximum(damped.sum(axis=0), np.finfo(float).eps)
    familiarity = _log_lift(damped[:actors], odds_per_count[:actors], rarity)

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


def _mix_distance(counts: csr_array, occasions: NDArray[np.float64]) -> Distance:
    """Compare the contacts' shares by their overlap, which is Bhattacharyya's coefficient.

    Unlike `_unfamiliarity`, this notices old contacts that are missing, and so it tells two
    colleagues apart who know the same people.
    """
    actors = counts.shape[0] // 2
    roots, (before, now) = counts.sqrt(), np.sqrt(occasions)

    def distance(recent: NDArray[np.intp], earlier: NDArray[np.intp]) -> NDArray[np.float64]:
        common = (roots[actors + recent] * roots[earlier]).sum(axis=1)
        return MOST_EVIDENCE * (1 - common / (now[recent] * before[earlier]))

    return distance


def _direction_distance(conduct: Conduct) -> Distance:
    """Compare the shares sent, on the arcsine scale, where chance moves every share as much."""
    sent = conduct.total(conduct.weight * conduct.sent)
    angles = np.arcsin(np.sqrt((sent + 1) / (conduct.occasions + 2)))
    return _difference(MOST_EVIDENCE * angles, conduct.occasions)


def _volume_distance(conduct: Conduct) -> Distance:
    """Compare the rates of occasions, apart from what the whole stream has gained or lost."""
    before, now = conduct.occasions
    expected = before * conduct.recent_span / conduct.earlier_spans
    expected *= np.median((now / expected)[conduct.well_known])
    level_before, level_now = np.log(expected + HALF_TRUST), np.log(now + HALF_TRUST)
    return lambda recent, earlier: np.abs(level_now[recent] - level_before[earlier])


def _amount_distance(conduct: Conduct) -> Distance:
    """Compare the typical sizes of amounts, on a logarithmic scale that has no unit."""
    size = np.abs(conduct.amount)
    is_known = size > 0
    weight = conduct.weight * is_known
    counts = conduct.total(weight)
    sums = conduct.total(weight * np.log(np.where(is_known, size, 1)))
    return _difference(sums / np.where(counts > 0, counts, 1), counts)


def _difference(levels: NDArray[np.float64], counts: NDArray[np.float64]) -> Distance:
    """Compare the earlier and recent levels of something, trusting less what few occasions show."""
    level_before, level_now = levels

    def distance(recent: NDArray[np.intp], earlier: NDArray[np.intp]) -> NDArray[np.float64]:
        evidence = np.minimum(counts[1, recent], counts[0, earlier])
        return (
            np.abs(level_now[recent] - level_before[earlier]) * evidence / (evidence + HALF_TRUST)
        )

    return distance
