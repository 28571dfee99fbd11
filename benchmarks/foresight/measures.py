"""Foresight, steadiness and the largest share, as docs/quality.md defines them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, inverse, row_of_entries
from cotiles.stream.interactions import Interactions

_SHUFFLES = 5
_FEWEST_PAIRS = 30
_FEWEST_CONTACTS = 5


class ClosedWindow(NamedTuple):
    """A window's live graph, and who newly meets in the next one.

    Attributes:
        actors: Each live actor's code in the whole stream.
        ends: The two ends of each live edge, as positions in `actors`.
        counts: The live interactions on each edge.
        meetings: The pairs of live actors that have no edge now, and interact in the next window.
    """

    actors: NDArray
    ends: NDArray
    counts: NDArray
    meetings: NDArray


class Division(NamedTuple):
    """A method's communities in one window.

    Attributes:
        members: Actors by communities, with 1 where the actor counts in the community.
        primary: Each actor's primary community, or -1.
    """

    members: csr_array
    primary: NDArray


def closed_window(snapshot: Snapshot, stream: Interactions) -> ClosedWindow:
    """Take the live graph from a snapshot of `stream`, and look ahead one window."""
    graph = snapshot.graph
    code = {actor: at for at, actor in enumerate(stream.actors.tolist())}
    actors = np.array([code[actor] for actor in graph.actors.tolist()], np.int64)
    coming = (snapshot.end <= stream.time) & (stream.time < 2 * snapshot.end - snapshot.start)
    pairs = inverse(actors, len(code))[np.stack([stream.source, stream.target], axis=1)[coming]]
    pairs = np.unique(np.sort(pairs[(pairs >= 0).all(axis=1)], axis=1), axis=0)
    return ClosedWindow(actors, graph.ends, graph.counts, _strangers(pairs, graph.ends))


def division_of(snapshot: Snapshot) -> Division:
    """An actor counts in its cores and in its primary community."""
    cores, primary = snapshot.cores, snapshot.primary
    placed = np.flatnonzero(primary >= 0)
    actors = np.r_[row_of_entries(cores), placed]
    return Division(from_pairs(actors, np.r_[cores.indices, primary[placed]], cores.shape), primary)


def partition(part: NDArray) -> Division:
    """The division in which each actor is in the one community that `part` gives it."""
    shape = (len(part), int(part.max(initial=0)) + 1)
    return Division(from_pairs(np.arange(len(part)), part, shape), part)


def foresight(windows: Sequence[ClosedWindow], divisions: Sequence[Division]) -> float:
    """The share of new pairs with a community in common, less that share after a shuffle."""
    draw = np.random.default_rng(0)
    gains, weights = [], []
    for window, division in zip(windows, divisions, strict=True):
        if len(window.meetings) < _FEWEST_PAIRS:
            continue
        shuffles = [draw.permutation(window.meetings.ravel()) for _ in range(_SHUFFLES)]
        by_chance = _strangers(np.concatenate(shuffles).reshape(-1, 2), window.ends)
        gains.append(_together(window.meetings, division) - _together(by_chance, division))
        weights.append(len(window.meetings))
    return float(np.average(gains, weights=weights))


def steadiness(windows: Sequence[ClosedWindow], divisions: Sequence[Division]) -> float:
    """The share of actors with five contacts who stay with their primary community's heir."""
    stayed = regulars = 0
    for (earlier, before), (later, after) in pairwise(zip(windows, divisions, strict=True)):
        _, then, now = np.intersect1d(earlier.actors, later.actors, return_indices=True)
        moves = np.stack([before.primary[then], after.primary[now]], axis=1)
        busy = _contacts(earlier)[then] >= _FEWEST_CONTACTS
        moves = moves[busy & (moves >= 0).all(axis=1)]
        stayed += _with_heirs(moves)
        regulars += len(moves)
    return stayed / regulars


def largest_share(divisions: Sequence[Division]) -> float:
    """The share of members, over all windows, whose primary community is their window's largest."""
    sizes = [np.bincount(division.primary[division.primary >= 0]) for division in divisions]
    return sum(size.max(initial=0) for size in sizes) / sum(size.sum() for size in sizes)


def _strangers(pairs: NDArray, ends: NDArray) -> NDArray:
    """The pairs that are neither a loop nor a live edge."""
    low, high = np.sort(pairs, axis=1).astype(np.int64).T
    is_live = np.isin(low << 32 | high, ends[:, 0].astype(np.int64) << 32 | ends[:, 1])
    return pairs[(low != high) & ~is_live]


def _together(pairs: NDArray, division: Division) -> float:
    shared = division.members[pairs[:, 0]].multiply(division.members[pairs[:, 1]])
    return float(np.mean(shared.sum(axis=1) > 0))


def _contacts(window: ClosedWindow) -> NDArray:
    return np.bincount(window.ends.ravel(), minlength=len(window.actors))


def _with_heirs(moves: NDArray) -> int:
    """Match old and new communities one to one, the largest overlap first, and add the overlaps."""
    pairs, overlaps = np.unique(moves, axis=0, return_counts=True)
    elders, heirs, stayed = set(), set(), 0
    for at in np.argsort(-overlaps, kind="stable"):
        elder, heir = pairs[at]
        if elder not in elders and heir not in heirs:
            elders.add(elder)
            heirs.add(heir)
            stayed += int(overlaps[at])
    return stayed
