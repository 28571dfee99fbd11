"""Says how well the ranking has learned from the verdicts, in figures and in a sentence."""

from cotiles.attention.assessment import judge_actors
from cotiles.attention.learning import FEWEST_VERDICTS
from cotiles.engine.snapshot import Snapshot

_FEWEST_TO_TRUST = 10
"""With fewer verdicts of either kind, chance alone moves a ROC AUC by more than 0.1."""


def measure_learning(snapshot: Snapshot) -> dict[str, float | None]:
    """Count the verdicts that are learned from, and rank each by a model that has not seen it.

    Returns:
        The counts `confirmed` and `dismissed`, and the ROC AUCs `learned` and `unlearned`, which
        are None while the verdicts are too few.
    """
    if snapshot.graph.position.keys().isdisjoint(snapshot.verdicts):
        return {"confirmed": 0, "dismissed": 0, "learned": None, "unlearned": None}
    judgement = judge_actors(snapshot)
    is_confirmed = judgement.is_confirmed[judgement.judged]
    quality = None
    if len(is_confirmed) > FEWEST_VERDICTS:
        quality = judgement.learner.measure_quality(judgement.judged, is_confirmed)
    return {
        "confirmed": int(is_confirmed.sum()),
        "dismissed": int((~is_confirmed).sum()),
        "learned": round(quality.learned, 3) if quality else None,
        "unlearned": round(quality.unlearned, 3) if quality else None,
    }


def explain_quality(figures: dict) -> str:
    """Put what `measure_learning` returned into words."""
    confirmed, dismissed = figures["confirmed"], figures["dismissed"]
    judged = f"{confirmed:,} confirmed and {dismissed:,} dismissed actors"
    if confirmed + dismissed < FEWEST_VERDICTS:
        return (
            f"Nothing is learned yet from {judged}. It takes {FEWEST_VERDICTS} verdicts on actors "
            "that are still active."
        )
    if figures["learned"] is None:
        return f"The ranking learns from {judged}. To say how well takes more of each kind."
    caution = " So few make these figures rough." * (min(confirmed, dismissed) < _FEWEST_TO_TRUST)
    return (
        f"The ranking learns from {judged}. On verdicts held out, a confirmed actor stands above "
        f"a dismissed one {figures['learned']:.0%} of the time, against "
        f"{figures['unlearned']:.0%} without learning.{caution}"
    )
