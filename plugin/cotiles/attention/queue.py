"""Who is in the queue, and since when. `docs/attention.md` has the rules."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.ranking import FEW_EXCHANGES, Ranking
from cotiles.engine.shortlists import Candidate, Shortlist
from cotiles.settings.model import LARGEST_QUEUE
from cotiles.stream.interactions import ActorId

LOWEST_SCORE = 0.35
LOWEST_TO_STAY = 0.3
HEAD_START = 0.1
"""What a leader of the last close adds to its score, so that a near tie cannot evict it."""
CLEAR_LEAD = 0.05


def list_candidates(ranking: Ranking, score: NDArray[np.float64]) -> Shortlist:
    """List the actors with enough recent evidence and nearly enough score, the highest first.

    Args:
        ranking: The window's ranking.
        score: Its scores, after any verdicts.
    """
    snapshot, behaviour = ranking.snapshot, ranking.behaviour
    # An actor that verdicts have lifted may have no sign at all.
    latest = np.where(ranking.score < LOWEST_TO_STAY, behaviour.latest, ranking.latest)
    is_recent = latest > snapshot.clock - (snapshot.end - snapshot.start)
    has_evidence = is_recent & (ranking.exchanges > FEW_EXCHANGES)
    rows = np.flatnonzero(has_evidence & (score >= LOWEST_TO_STAY))
    rows = rows[np.argsort(-score[rows], kind="stable")[:LARGEST_QUEUE]]
    since = np.maximum(behaviour.earliest[rows], snapshot.start)
    columns = snapshot.graph.actors[rows], score[rows], since
    return list(map(Candidate, *(column.tolist() for column in columns)))


def fill_queue(
    shortlists: Sequence[Shortlist], size: int, entry_score: float = LOWEST_SCORE
) -> dict[ActorId, int]:
    """Return the actors in the queue, each with the time at which its unbroken stay began.

    Args:
        shortlists: Those of the closes before a window, the oldest first, and then its own.
        size: How many the queue holds at most.
        entry_score: What an actor must score in that window, unless it led at the last close.
    """
    queue: dict[ActorId, int] = {}
    leaders: set[ActorId] = set()
    for place, shortlist in enumerate(shortlists, 1):
        least = entry_score if place == len(shortlists) else LOWEST_SCORE
        admitted = [one for one in shortlist if one.actor in leaders or one.score >= least]
        admitted.sort(key=lambda one: -one.score - HEAD_START * (one.actor in leaders))
        queue = {one.actor: queue.get(one.actor, one.since) for one in admitted[:size]}
        # A head start is earned by the score alone. So a queue depends on one earlier close only,
        # and is the same however many of them are still recalled.
        leaders = {one.actor for one in shortlist[:size] if one.score >= LOWEST_SCORE}
    return queue


def score_to_enter(last_close: Shortlist, size: int) -> float:
    """Return what an actor must score to enter the queue between two closes.

    Nothing remembers who entered since the last close, so an actor near the last place would come
    and go with each small move of its score. It waits for the close, unless it is clearly ahead.

    Args:
        last_close: The shortlist of that close, without the actors that are now held back.
        size: How many the queue holds at most.
    """
    last_place = last_close[size - 1].score if len(last_close) >= size else LOWEST_SCORE
    return round(max(last_place, LOWEST_SCORE) + CLEAR_LEAD, 3)
