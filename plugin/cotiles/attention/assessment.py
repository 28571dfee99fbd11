"""Every score of every live actor, with the one ranking, its reasons and the queue."""

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.misfit import measure_misfit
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
        sign = measure_misfit(snapshot, np.asarray(scores["misfitScore"]), scores["outlierReason"])
        score = np.round(sign.surprise / (sign.surprise + 2), 3)
        reasons = scores["outlierReason"]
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
