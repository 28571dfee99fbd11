"""Who is in the queue, and since when. `docs/attention.md` has the rules."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.ranking import Ranking
from cotiles.engine.shortlists import Candidate, Shortlist
from cotiles.settings.model import LARGEST_QUEUE
from cotiles.stream.interactions import ActorId

LOWEST_SCORE = 0.35
FEWEST_OCCASIONS = 3
HEAD_START = 0.05
"""What a leader of the last close adds to its score, so that a near tie cannot evict it."""


def list_candidates(ranking: Ranking, score: NDArray[np.float64]) -> Shortlist:
    """List the actors with enough recent evidence and nearly enough score, the highest first.

    Args:
        ranking: The window's ranking.
        score: Its scores, after any verdicts.
    """
    snapshot, behaviour = ranking.snapshot, ranking.behaviour
    # An actor that verdicts have lifted may have no sign at all.
    latest = np.where(ranking.score < LOWEST_SCORE - HEAD_START, behaviour.latest, ranking.latest)
    is_recent = latest > snapshot.clock - (snapshot.end - snapshot.start)
    has_evidence = is_recent & (behaviour.occasions >= FEWEST_OCCASIONS)
    rows = np.flatnonzero(has_evidence & (score >= LOWEST_SCORE - HEAD_START))
    rows = rows[np.argsort(-score[rows], kind="stable")[:LARGEST_QUEUE]]
    since = np.maximum(behaviour.earliest[rows], snapshot.start)
    columns = snapshot.graph.actors[rows], score[rows], since
    return list(map(Candidate, *(column.tolist() for column in columns)))


def fill_queue(shortlists: Sequence[Shortlist], size: int) -> dict[ActorId, int]:
    """Return the actors in the queue, each with the time at which its unbroken stay began.

    Args:
        shortlists: Those of the closes before a window, the oldest first, and then its own.
        size: How many the queue holds at most.
    """
    queue: dict[ActorId, int] = {}
    leaders: set[ActorId] = set()
    for shortlist in shortlists:
        standing = {one: one.score + HEAD_START * (one.actor in leaders) for one in shortlist}
        admitted = [one for one in shortlist if standing[one] >= LOWEST_SCORE]
        admitted.sort(key=standing.__getitem__, reverse=True)
        queue = {one.actor: queue.get(one.actor, one.since) for one in admitted[:size]}
        # A head start is earned by the score alone. So a queue depends on one earlier close only,
        # and is the same however many of them are still recalled.
        leaders = {one.actor for one in shortlist[:size] if one.score >= LOWEST_SCORE}
    return queue
