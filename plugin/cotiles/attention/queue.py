"""Who is in the queue, and since when. `docs/attention.md` has the rules."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.ranking import STANDS_OUT, Ranking
from cotiles.engine.shortlists import Candidate, Shortlist, shortlist_without
from cotiles.engine.snapshot import Snapshot
from cotiles.settings.model import LARGEST_QUEUE
from cotiles.stream.interactions import ActorId

LOWEST_TO_STAY = 0.3
"""What an actor that stood out at a close must score to stay in the queue until the next."""
HEAD_START = 0.25
"""By how much another actor must beat one who was in the queue at that close to take its place.

With less, a dip in a member's score evicts it, and it is back with the next rise.
"""


def is_filled_anew(snapshot: Snapshot) -> bool:
    """Whether the queue is simply the top of the ranking: at a close, and before the first."""
    return snapshot.closed or not snapshot.closes


def list_candidates(ranking: Ranking, score: NDArray[np.float64]) -> Shortlist:
    """List the actors with recent evidence and enough score to be queued, the highest first.

    Args:
        ranking: The window's ranking.
        score: Its scores, after any verdicts.
    """
    snapshot, behaviour = ranking.snapshot, ranking.behaviour
    # An actor that verdicts have lifted may have no sign at all.
    latest = np.where(ranking.score < LOWEST_TO_STAY, behaviour.latest, ranking.latest)
    is_recent = latest > snapshot.clock - (snapshot.end - snapshot.start)
    lowest = STANDS_OUT if is_filled_anew(snapshot) else LOWEST_TO_STAY
    rows = np.flatnonzero(is_recent & (score >= lowest))
    rows = rows[np.argsort(-score[rows], kind="stable")[:LARGEST_QUEUE]]
    since = np.maximum(behaviour.earliest[rows], snapshot.start)
    columns = snapshot.graph.actors[rows], score[rows], since
    return list(map(Candidate, *(column.tolist() for column in columns)))


def fill_queue(shortlists: Sequence[Shortlist], size: int) -> dict[ActorId, int]:
    """Return the queue of a close: each actor, with the time at which its unbroken stay began.

    Args:
        shortlists: Those of the closes before it, the oldest first, and then its own.
        size: How many the queue holds at most.
    """
    queue: dict[ActorId, int] = {}
    for shortlist in shortlists:
        queue = {one.actor: queue.get(one.actor, one.since) for one in shortlist[:size]}
    return queue


def update_queue(
    closes: Sequence[Shortlist], now: Shortlist, size: int, held_back: Collection[ActorId] = ()
) -> dict[ActorId, int]:
    """Return the queue of the open window, in the form that `fill_queue` gives.

    Nothing remembers who entered since the last close, so an actor near the last place of a full
    queue would come and go with each small move of a score. It waits for the close.

    Args:
        closes: The shortlists of the closes so far, the oldest first. There is at least one.
        now: That of the open window.
        size: How many the queue holds at most.
        held_back: The dismissed actors, who make room for those that came after them.
    """
    members = fill_queue(closes, size)
    in_line = shortlist_without(closes[-1], held_back)
    last_place = in_line[size - 1].score if len(in_line) >= size else 0
    entry_score = max(last_place, STANDS_OUT)
    admitted = [one for one in now if one.actor in members or one.score >= entry_score]
    admitted.sort(key=lambda one: one.score + HEAD_START * (one.actor in members), reverse=True)
    return {one.actor: members.get(one.actor, one.since) for one in admitted[:size]}
