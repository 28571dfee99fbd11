"""Every score of every live actor, with the one ranking, its reasons and the queue."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.judging import Judgement
from cotiles.attention.queue import fill_queue, is_filled_anew, list_candidates, update_queue
from cotiles.attention.ranking import STANDS_OUT, Ranking
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.shortlists import CLOSES_RECALLED, Shortlist
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.actors import score_actors

REASONS_IN_FULL = 20
"""So many of those that stand out have their evidence in their reason, as all in the queue do."""
_STAYING = "It stood out at the last close, and stays in the queue until the next."

_OF_NOBODY: dict[str, NDArray | list] = {
    "changeScore": np.zeros(0),
    "attentionScore": np.zeros(0),
    "attentionReason": [],
    "needsAttention": np.zeros(0, bool),
    "attentionSince": np.zeros(0, "datetime64[us]"),
    "lastSeenAt": np.zeros(0, "datetime64[us]"),
}


def assess_actors(snapshot: Snapshot) -> dict[str, NDArray | list]:
    """Return each score as a column, under the graph's name for it.

    The rows are in the order of `snapshot.graph.actors`, and times are `datetime64[us]` in UTC.
    """
    if not len(snapshot.graph.actors):
        return score_actors(snapshot) | _OF_NOBODY
    ranking = Ranking(snapshot)
    judgement = Judgement(snapshot, ranking.score, ranking.signs)
    since = _queued_since(ranking, judgement)
    is_queued = ~np.isnat(since)
    highest = np.argsort(-judgement.score, kind="stable")[:REASONS_IN_FULL]
    stands_out = judgement.score >= STANDS_OUT
    in_full = np.union1d(highest[stands_out[highest]], np.flatnonzero(is_queued))
    reasons = judgement.reword(ranking.reasons(in_full))
    for actor in np.flatnonzero(is_queued & ~stands_out).tolist():
        reasons[actor] = f"{_STAYING} {reasons[actor]}"
    return {
        **ranking.scores,
        "changeScore": np.round(ranking.signs["change"].score, 2),
        "attentionScore": judgement.score,
        "attentionReason": reasons,
        "needsAttention": is_queued,
        "attentionSince": since,
        "lastSeenAt": ranking.behaviour.latest.astype("datetime64[us]"),
    }


def judge_actors(snapshot: Snapshot) -> Judgement:
    """Rank the live actors, of whom there must be some, and apply the snapshot's verdicts."""
    ranking = Ranking(snapshot)
    return Judgement(snapshot, ranking.score, ranking.signs)


def checkpoint_to_store(snapshot: Snapshot) -> Checkpoint:
    """Return a closed window's checkpoint with the shortlists that later queues look back on."""
    assert snapshot.checkpoint is not None
    shortlists = [close.shortlist(_draw_up) for close in snapshot.closes[-CLOSES_RECALLED:]]
    return replace(snapshot.checkpoint, shortlists=shortlists)


def _queued_since(ranking: Ranking, judgement: Judgement) -> NDArray[np.datetime64]:
    """Return when each actor's stay in the queue began, or NaT if it is not there."""
    snapshot, score = ranking.snapshot, judgement.score
    own = list_candidates(ranking, score)
    earlier = list(snapshot.closes)
    if snapshot.closed and earlier:
        # The last close is this window itself, which thus need not be scored again.
        earlier.pop().shortlist(lambda _: own)
    closes = [close.shortlist(_draw_up) for close in earlier]
    size = snapshot.settings.queue_size
    if is_filled_anew(snapshot):
        queue = fill_queue([*closes, own], size)
    else:
        held_back = set(snapshot.graph.actors[judgement.is_held_back].tolist())
        queue = update_queue(closes, own, size, held_back)
    since = np.full(len(score), "NaT", "datetime64[us]")
    for actor, time in queue.items():
        since[snapshot.graph.position[actor]] = np.datetime64(time, "us")
    return since


def _draw_up(snapshot: Snapshot) -> Shortlist:
    if not len(snapshot.graph.actors):
        return []
    ranking = Ranking(snapshot)
    return list_candidates(ranking, ranking.score)
