"""Counts the separate pieces of evidence behind a sign.

Rows are not independent: one mail has a row for each receiver, and one thread has many rows with
the same labels. An actor must not stand out for what it did once.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import xlogy

from cotiles.attention.behaviour import Ends
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs
from cotiles.scores.rows import look_up
from cotiles.stream.interactions import Interactions, ranges, starts

_DAYS_IN_WINDOW = 30
"""A stream with short windows has a faster pace, and so has shorter days."""
_DAYS_IN_WEEK = 7
_MOST_JOINED = 5
"""Joining answers divides a count by this at most, so that a flood is not taken for a thread."""
_SHARE_OF_TYPICAL = 0.4
_FEWEST_NEEDED = 2
_MOST_NEEDED = 5
"""The exchanges needed are that share of the typical number, within these limits."""


def count_exchanges(snapshot: Snapshot, ends: Ends, after: int) -> NDArray[np.int64]:
    """Count each actor's exchanges: all that passes between it and one contact on one day is one.

    So is one mail to twenty people, which counts as an exchange with the first of them. And so is a
    question that a few people answer: all that an actor receives in one conversation.

    Args:
        snapshot: The window to judge.
        ends: Its interactions, by actor.
        after: Only what is later than this instant counts.
    """
    instants = np.flatnonzero(ends.changes(ends.time))
    contact = np.minimum.reduceat(ends.contact, instants)
    is_counted = ends.time[instants] > after
    instants, contact = instants[is_counted], contact[is_counted]
    actor, day = ends.actor[instants], ends.time[instants] // _day_length(snapshot)
    exchanges = _count_pairs(actor, day, contact, len(ends.counts))
    if not len(snapshot.interactions.label_codes):
        return exchanges
    week, weekday = np.divmod(day, _DAYS_IN_WEEK)
    label_set = _mark_label_sets(snapshot.interactions)[ends.row[instants]]
    is_answer = (label_set > 0) & ~ends.is_sent[instants]
    kind = np.where(is_answer, label_set, contact * _DAYS_IN_WEEK + weekday)
    answers_joined = _count_pairs(actor, week, kind, len(ends.counts))
    return np.clip(answers_joined, exchanges // _MOST_JOINED, exchanges)


def exchanges_needed(exchanges: NDArray[np.int64]) -> int:
    """Return how many exchanges are enough evidence in a stream whose actors have had these.

    Three are little where the work is done by actors with thirty, and ample where all have four.
    The typical number is a geometric mean in which each actor weighs as much as it has exchanges,
    so that neither a crowd of passers-by nor one hub decides it.
    """
    typical = np.exp(xlogy(exchanges, exchanges).sum() / max(exchanges.sum(), 1))
    return int(np.clip(round(_SHARE_OF_TYPICAL * typical), _FEWEST_NEEDED, _MOST_NEEDED))


def weigh_contacts(snapshot: Snapshot, ends: Ends, is_counted: NDArray[np.bool_]) -> csr_array:
    """Say how far each contact counts as one: a mail to twenty people is a twentieth of a contact.

    Args:
        snapshot: The window to judge.
        ends: Its interactions, by actor.
        is_counted: The actors to weigh the contacts of. The others get none.

    Returns:
        Actors by actors, with an entry of at most 1 for each contact.
    """
    occasion = np.cumsum(ends.changes(ends.time))[ends.is_sent]
    share = np.empty(len(snapshot.interactions))
    share[ends.row[ends.is_sent]] = 1 / np.bincount(occasion)[occasion]
    chosen = np.flatnonzero(is_counted[ends.actor])
    shape = snapshot.graph.adjacency.shape
    shares = from_pairs(ends.actor[chosen], ends.contact[chosen], shape, share[ends.row[chosen]])
    return shares.minimum(1)


def count_conversations(
    snapshot: Snapshot, ends: Ends, is_counted: NDArray[np.bool_], marked: csr_array
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Count conversations: an actor's rows of one week with the same labels are probably one.

    Args:
        snapshot: The window to judge.
        ends: Its interactions, by actor.
        is_counted: The actors to count. The others get 0.
        marked: Actors by labels, with an entry for each label to look out for.

    Returns:
        Each actor's conversations that have any label, and those that have a marked one.
    """
    rows = snapshot.interactions
    chosen = np.flatnonzero(is_counted[ends.actor])
    first = rows.label_start[ends.row[chosen]]
    sizes = rows.label_start[ends.row[chosen] + 1] - first
    place, label = np.repeat(np.arange(len(chosen)), sizes), rows.label_codes[ranges(first, sizes)]
    label_set = _mark_label_sets(rows)[ends.row[chosen[place]]]
    actor, time = ends.actor[chosen[place]], ends.time[chosen[place]]
    week = time // (_DAYS_IN_WEEK * _day_length(snapshot))
    is_marked = look_up(marked, actor, label) > 0
    return (
        _count_pairs(actor, week, label_set, len(is_counted)),
        _count_pairs(actor[is_marked], week[is_marked], label_set[is_marked], len(is_counted)),
    )


def _mark_label_sets(rows: Interactions) -> NDArray[np.int64]:
    """Give each row a number that tells its set of labels from any other, or 0 if it has none."""
    marks = np.random.default_rng(0).integers(1, 2**32, size=len(rows.labels))
    return np.diff(starts(marks[rows.label_codes])[rows.label_start])


def _day_length(snapshot: Snapshot) -> int:
    return max((snapshot.end - snapshot.start) // _DAYS_IN_WINDOW, 1)


def _count_pairs(actor: NDArray, period: NDArray, kind: NDArray, actors: int) -> NDArray[np.int64]:
    """Count each actor's distinct pairs of period and kind. Entries are by actor, then period."""
    begins = np.ones(len(actor), bool)
    begins[1:] = (actor[1:] != actor[:-1]) | (period[1:] != period[:-1])
    keys = np.sort((np.cumsum(begins) - 1) << 32 | kind & 0xFFFFFFFF)
    # Sorting moves an entry only within its own actor and period.
    return np.bincount(actor[np.diff(keys, prepend=-1) > 0], minlength=actors)
