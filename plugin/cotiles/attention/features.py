"""The numbers from which verdicts are learned: an actor's own, and the mean of its contacts'."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.oddness import list_habits
from cotiles.engine.snapshot import LiveGraph, Snapshot
from cotiles.engine.sparse import from_pairs, refilled, row_of_entries, row_sizes
from cotiles.scores.rows import pattern, row_sums
from cotiles.stream.time import DAY, SECOND

_COMMON_LABELS = 5
"""So many of the most widely used labels each give a feature."""


def list_features(
    snapshot: Snapshot, behaviour: Behaviour, scores: Iterable[NDArray]
) -> NDArray[np.float32]:
    """Describe each live actor by a row of ranks from 0 to 1, which need no further scaling.

    No verdict goes into them, so they can be shared by fits that hold different verdicts out.

    Args:
        snapshot: The model at one moment.
        behaviour: Its actors' behaviour.
        scores: Any scores that the actors already have.
    """
    columns = [
        *scores,
        *(np.nan_to_num(habit.values) for habit in list_habits(behaviour)),
        *_volume(behaviour),
        *_timing(behaviour),
        *_company(snapshot, behaviour),
        *_topics(snapshot.graph, behaviour),
    ]
    own = [share_below(column) for column in columns if np.ptp(column) > 0]
    averaging = averaging_over_contacts(snapshot.graph)
    around = [share_below(averaging @ column) for column in own]
    # The constant column keeps the table from being empty when all actors are alike.
    return np.stack([np.zeros(len(behaviour.contacts)), *own, *around], axis=1, dtype=np.float32)


def share_below(values: NDArray) -> NDArray[np.float64]:
    """Give each value the share of all that are smaller, counting half of those that are equal."""
    _, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts / 2)[place] / len(values)


def averaging_over_contacts(graph: LiveGraph) -> csr_array:
    """Return the matrix that turns a value of each actor into the mean over its contacts."""
    return refilled(graph.adjacency, 1 / graph.degrees[row_of_entries(graph.adjacency)])


def count_triangles(graph: LiveGraph) -> NDArray[np.float64]:
    """Count, for each actor, the pairs of its contacts who are in contact themselves.

    Each edge points to its busier end, which keeps the products small even around a hub.
    """
    lower, higher = graph.ends.T
    is_upward = graph.degrees[lower] <= graph.degrees[higher]
    tails, heads = np.where(is_upward, lower, higher), np.where(is_upward, higher, lower)
    upward = from_pairs(tails, heads, graph.adjacency.shape)
    by_first_and_last = (upward @ upward) * upward
    by_middle_and_last = (upward.T @ upward) * upward
    first, last = by_first_and_last.sum(axis=1), by_first_and_last.sum(axis=0)
    return (first + by_middle_and_last.sum(axis=1) + last).astype(np.float64)


def _volume(behaviour: Behaviour) -> list[NDArray]:
    ends = behaviour.ends
    return [
        ends.counts,
        behaviour.sent,
        ends.counts - behaviour.sent,
        behaviour.contacts,
        behaviour.occasions,
        behaviour.active_days,
        ends.counts / behaviour.active_days,
    ]


def _timing(behaviour: Behaviour) -> list[NDArray]:
    ends = behaviour.ends
    span = behaviour.latest - behaviour.earliest
    gaps = np.diff(ends.time, prepend=0) / SECOND
    gaps[ends.first] = 0
    day_starts = np.flatnonzero(ends.changes(ends.time // DAY))
    day_sizes = np.diff(day_starts, append=len(ends.time))
    busiest_day = np.maximum.reduceat(day_sizes, np.searchsorted(day_starts, ends.first))
    place = (np.arange(len(ends.time)) - ends.first[ends.actor] + 0.5) / ends.counts[ends.actor]
    angle = ends.time % DAY / DAY * 2 * np.pi
    return [
        behaviour.earliest,
        behaviour.latest,
        span,
        span / np.maximum(behaviour.occasions - 1, 1),
        ends.total(np.log1p(gaps)) / np.maximum(ends.counts - 1, 1),
        busiest_day / ends.counts,
        # This is above 0 if it first receives and later sends.
        ends.total(ends.is_sent * (place - 0.5)) / np.maximum(behaviour.sent, 1),
        # These two place its usual time of day on the clock's face.
        ends.mean(np.sin(angle)).round(6),
        ends.mean(np.cos(angle)).round(6),
    ]


def _company(snapshot: Snapshot, behaviour: Behaviour) -> list[NDArray]:
    ends, contacts = behaviour.ends, behaviour.contacts
    age_of_contact = (ends.time - behaviour.earliest[ends.contact]) / DAY
    time_left_to_contact = (behaviour.latest[ends.contact] - ends.time) / DAY
    return [
        ends.mean(np.log1p(age_of_contact)),
        ends.mean(age_of_contact < 1),
        ends.mean(np.log1p(time_left_to_contact)),
        ends.mean(np.log(contacts)[ends.contact]),
        count_triangles(snapshot.graph) / np.maximum(contacts * (contacts - 1), 1),
    ]


def _topics(graph: LiveGraph, behaviour: Behaviour) -> list[NDArray]:
    bags, interactions = graph.actor_labels, behaviour.ends.counts
    users = pattern(bags).sum(axis=0)
    common = np.argsort(-users, kind="stable")[:_COMMON_LABELS]
    uses = np.maximum(row_sums(bags, bags.data), 1)
    return [
        row_sizes(bags),
        row_sums(bags, bags.data * np.log(users[bags.indices])) / uses,
        *(bags[:, common].toarray().T / interactions),
    ]
