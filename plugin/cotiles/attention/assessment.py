"""Every score of every live actor, with the one ranking, its reasons and the queue."""

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.change import measure_change
from cotiles.attention.judging import Judgement
from cotiles.attention.misfit import measure_misfit
from cotiles.attention.oddness import measure_oddness
from cotiles.engine.snapshot import Snapshot
from cotiles.scores.actors import score_actors
from cotiles.scores.recency import last_seen


def assess_actors(snapshot: Snapshot) -> dict[str, NDArray | list]:
    """Return each score as a column, under the graph's name for it.

    The rows are in the order of `snapshot.graph.actors`, and times are `datetime64[us]` in UTC.
    """
    scores = score_actors(snapshot)
    seen = last_seen(snapshot.graph)
    score, reasons = np.zeros(0), []
    if len(seen):
        judgement = _judge(snapshot, scores)
        score = judgement.score
        reasons = judgement.reword(list(scores["outlierReason"]))
    is_recent = seen > snapshot.clock - (snapshot.end - snapshot.start)
    candidates = np.flatnonzero(is_recent & (score >= 0.4))
    queue = candidates[
        np.argsort(-score[candidates], kind="stable")[: snapshot.settings.queue_size]
    ]
    since = np.full(len(seen), "NaT", "datetime64[us]")
    since[queue] = np.datetime64(snapshot.start, "us")
    return {
        **scores,
        "changeScore": np.zeros(len(seen)),
        "attentionScore": score,
        "attentionReason": reasons,
        "needsAttention": ~np.isnat(since),
        "attentionSince": since,
        "lastSeenAt": seen.astype("datetime64[us]"),
    }


def judge_actors(snapshot: Snapshot) -> Judgement:
    """Rank the live actors, of whom there must be some, and apply the snapshot's verdicts."""
    return _judge(snapshot, score_actors(snapshot))


def _judge(snapshot: Snapshot, scores: dict) -> Judgement:
    signs = {
        "misfit": measure_misfit(snapshot, scores["misfitScore"], scores["outlierReason"]),
        "change": measure_change(snapshot),
        "oddness": measure_oddness(snapshot),
    }
    surprise = np.max([sign.surprise for sign in signs.values()], axis=0)
    return Judgement(snapshot, np.round(surprise / (surprise + 2), 4), signs)
