"""Strange events: first contacts between communities that rarely meet.

This is the idea of `methods/anomalies`, asked of one snapshot. There, samples of the edges divide
the actors into parts. Here the primary communities do, so nothing is kept between windows.

    rarity of a tie = (expected + SMOOTHING) / (joining + SMOOTHING) / (1 + common contacts)

`joining` counts the ties between the two communities that involve neither of the two actors, and
`expected` is what that count would be if the communities made no difference to who meets whom.

A tie counts once, at its first live interaction, so a standing tie is not news each time that it
is used. The ties that one actor opens in one instant are one event. An actor's evidence is the mean
rarity of its events. If nothing is amiss, that mean is about 1 at most, however many events there
are, so by Markov's inequality about one actor in x at most has a mean of x.
"""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.behaviour import Behaviour
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot
from cotiles.methods.anomalies.likelihood import SMOOTHING
from cotiles.scores.misfit import primary_members
from cotiles.scores.rows import blocks, look_up, pattern
from cotiles.stream.time import to_datetime


class _Openings(NamedTuple):
    """The first live interaction of each tie, in the order of `graph.ends`."""

    sender: NDArray[np.int32]
    receiver: NDArray[np.int32]
    time: NDArray[np.int64]
    event: NDArray[np.intp]
    """A number that the ties with one sender and one instant share."""


class _Meetings(NamedTuple):
    """For each tie, how often the others in its ends' two communities meet."""

    joining: NDArray[np.int64]
    expected: NDArray[np.float64]
    rarity: NDArray[np.float64]


def measure_strange_events(snapshot: Snapshot, behaviour: Behaviour) -> Sign:
    """Measure how unlikely each live actor's first contacts were.

    Args:
        snapshot: The window to judge.
        behaviour: What its actors did.

    Returns:
        The sign, whose `latest` and `describe` are of the actor's strangest event. The `latest`
        of an actor with nothing strange is when it was last seen.
    """
    actors = len(snapshot.graph.actors)
    openings, meetings = _open_ties(snapshot), _count_meetings(snapshot)
    sizes = np.bincount(openings.event)[openings.event]

    # Each tie is listed for its sender and then for its receiver. The sender's ties make up one
    # event together. A receiver, who did nothing, has only its share of the event's evidence.
    actor = np.concatenate([openings.sender, openings.receiver])
    shares = np.tile(meetings.rarity / sizes, 2)
    events = np.bincount(actor, np.concatenate([1 / sizes, np.ones(len(sizes))]), actors)
    evidence = np.maximum(np.bincount(actor, shares, actors) / events, 1)

    strange = np.flatnonzero(evidence[actor] > 1)
    tie = strange % max(len(sizes), 1)
    of_event = np.bincount(openings.event, meetings.rarity / sizes)[openings.event[tie]]
    weight = np.where(strange < len(sizes), of_event, shares[strange])
    keys = weight, meetings.rarity[tie], openings.time[tie], strange
    best = _find_highest(actor[strange], keys, actors)
    marked = actor[strange[best]]
    strangest = np.full(actors, -1)
    strangest[marked] = tie[best]

    latest = behaviour.latest.copy()
    latest[marked] = openings.time[strangest[marked]]
    describe = partial(_describe, snapshot, openings, meetings, strangest)
    surprise = np.log10(evidence)
    return Sign(1 - 1 / evidence, surprise, surprise, latest, describe)


def _find_highest(actor: NDArray, keys: Iterable[NDArray], actors: int) -> NDArray[np.intp]:
    """Find each actor's entry with the highest first key. Each further key breaks the ties left."""
    entries = np.arange(len(actor))
    for key in keys:
        highest = np.full(actors, key.min(initial=0))
        np.maximum.at(highest, actor[entries], key[entries])
        entries = entries[key[entries] == highest[actor[entries]]]
    return entries


def _open_ties(snapshot: Snapshot) -> _Openings:
    rows, actors = snapshot.interactions, np.int64(len(snapshot.graph.actors))
    pairs = np.minimum(rows.source, rows.target) * actors + np.maximum(rows.source, rows.target)
    _, first = np.unique(pairs, return_index=True)
    sender, time = rows.source[first], rows.time[first]
    instant = np.cumsum(np.diff(rows.time, prepend=rows.time[:1]) > 0)[first]
    _, event = np.unique(instant * actors + sender, return_inverse=True)
    return _Openings(sender, rows.target[first], time, event)


def _count_meetings(snapshot: Snapshot) -> _Meetings:
    """Judge each tie across two communities. Any other tie has a rarity of 1."""
    graph, primary = snapshot.graph, snapshot.primary
    ties = len(graph.ends)
    joining, expected, rarity = np.zeros(ties, np.int64), np.zeros(ties), np.ones(ties)
    homes = primary[graph.ends]
    across = np.flatnonzero((homes >= 0).all(axis=1) & (homes[:, 0] != homes[:, 1]))
    if not len(across):
        return _Meetings(joining, expected, rarity)
    (one, other), (home, away) = graph.ends[across].T, homes[across].T

    contacts, members = pattern(graph.adjacency), primary_members(snapshot)
    reach = (contacts @ members).sorted_indices()
    between = csr_array(members.T @ reach).sorted_indices()
    own = look_up(reach, one, away) + look_up(reach, other, home) - 1
    joining[across] = look_up(between, home, away) - own

    degrees = reach.sum(axis=1)
    volumes = between.sum(axis=1).astype(np.float64)
    rest = (volumes[home] - degrees[one]) * (volumes[away] - degrees[other])
    expected[across] = rest / volumes.sum()
    rarity[across] = (expected[across] + SMOOTHING) / (joining[across] + SMOOTHING)

    # A contact in common explains a meeting. It is looked for only where one needs explaining.
    rare = np.flatnonzero(rarity > 1)
    for block in blocks(graph.degrees[graph.ends[rare]].sum(axis=1)):
        one, other = graph.ends[rare[block]].T
        common = contacts[one].multiply(contacts[other]).sum(axis=1)
        rarity[rare[block]] = np.maximum(rarity[rare[block]] / (1 + common), 1)
    return _Meetings(joining, expected, rarity)


def _describe(
    snapshot: Snapshot, openings: _Openings, meetings: _Meetings, strangest: NDArray, actor: int
) -> str:
    tie = strangest[actor]
    if tie < 0:
        return "none of its contacts is unlikely"
    sent = openings.sender[tie] == actor
    contact = openings.receiver[tie] if sent else openings.sender[tie]
    home, away = snapshot.community_ids[snapshot.primary[[actor, contact]]]
    whom = f"{snapshot.actor_names[contact]} of community {away}"
    others = int(np.count_nonzero(openings.event == openings.event[tie])) - 1
    if sent and others:
        whom += f" and {counted(others, 'other')} at once"
    joining = int(meetings.joining[tie])
    ties = f"only {counted(joining, 'tie')}" if joining else "no tie"
    return (
        f"on {to_datetime(openings.time[tie]):%Y-%m-%d} it "
        f"{'contacted' if sent else 'was contacted by'} {whom}, though the others in "
        f"communities {home} and {away} have {ties} between them, where chance would give "
        f"{meetings.expected[tie]:,.{0 if meetings.expected[tie] >= 10 else 1}f}"
    )
