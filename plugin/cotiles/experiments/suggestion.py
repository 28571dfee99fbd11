"""Says which pair a sweep suggests, and what the replays showed of it."""

from collections.abc import Sequence
from typing import NamedTuple

from cotiles.experiments.grid import Pair
from cotiles.experiments.trial import Trial


class Suggestion(NamedTuple):
    trial: Trial | None
    reason: str


def suggest(trials: Sequence[Trial], pair: Pair, why: str) -> Suggestion:
    """Suggest the pair that the rule of `auto` chose, with what its replay gave.

    Args:
        trials: The replays, among which is that of the pair.
        pair: The choice.
        why: The reason for its ttl, as a clause.
    """
    if not any(trial.communities for trial in trials):
        return Suggestion(
            None,
            "No pair gives a community, which takes three actors who have all interacted, on a "
            "shared label if they use labels. Try --ttls inf, or --alpha 1 to waive the label.",
        )
    chosen = next(trial for trial in trials if trial.pair == pair)
    best = max(trial.lasting_share for trial in trials)
    return Suggestion(
        chosen,
        f"The rule of --ttl auto picks this ttl: {why}. The pair gives {chosen.windows:,} windows "
        f"with {chosen.per_window:,.1f} communities on average. {chosen.lasting_share:.1%} of "
        f"active actors stay in a community into the next window, and the most under any pair is "
        f"{best:.1%}.",
    )
