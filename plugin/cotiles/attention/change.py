"""`changeScore`: how unlike its own past an actor now is. `docs/change.md` has the method."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, logsumexp

from cotiles.attention.aspects import distances_by_aspect
from cotiles.attention.change_reasons import describe_change
from cotiles.attention.conduct import Conduct
from cotiles.attention.sign import Sign
from cotiles.engine.snapshot import Snapshot

FEWEST_JUDGED = 5
"""With fewer well-known actors, the stream cannot show what is usual, and nobody has changed."""
SINGLE_ASPECT = 0.01
"""How much a change in one aspect alone counts, beside a change of the whole conduct."""
NARROWEST_SPREAD = 0.4
"""However steady an aspect is, a distance smaller than this is not remarkable."""
MOST_ODDS_PER_OCCASION = 8
"""Each recent occasion multiplies the odds by this at most, so one or two cannot score 0.5."""
_ENOUGH_OCCASIONS = 5
"""With fewer recent ones, a change counts towards `attentionScore` only in proportion."""
_FIRM_OCCASIONS = np.array([[10], [7]])
"""With fewer personal ones in the earlier or the recent period, it is firm only in proportion."""
_STRANGERS = 500  # A small stream pairs each actor with several others, to have about so many.
_USUAL = 0.85  # This share of the actors is taken not to have changed.


def measure_change(snapshot: Snapshot, conduct: Conduct | None = None) -> Sign:
    """Compare each live actor's last window of conduct with the six windows before.

    The last window is the one that ends at the snapshot's clock, so it is as long in the middle of
    a window as at a close. An actor with too short a past, or no recent occasion, scores 0.

    Args:
        snapshot: A closed window, or the open one.
        conduct: Its actors' conduct, if the caller has gathered it already.

    Returns:
        The sign of change. Its score is 0.5 where about one unchanged actor in 100 looks as odd.
    """
    actors = len(snapshot.graph.actors)
    score, surprise, firm = np.zeros((3, actors))
    latest = np.zeros(actors, np.int64)
    conduct = conduct or Conduct.of(snapshot)
    judged, known = conduct.judged, conduct.well_known
    if len(known) < FEWEST_JUDGED:
        return Sign(score, surprise, firm, latest, lambda _: "")

    aspects = distances_by_aspect(conduct)
    everyone = np.arange(len(judged))
    recent, earlier = (np.r_[everyone, known[side]] for side in _strangers(len(known)))
    distances = np.array([distance(recent, earlier) for distance in aspects.values()])
    own, of_strangers = np.split(distances, [len(judged)], axis=1)
    weights = _telling_weights(np.c_[own[:, known], of_strangers], len(known))
    alone, together = _log_odds(own, known), _log_odds(weights @ own, known)
    log_odds = logsumexp([together, *(alone + np.log(SINGLE_ASPECT))], axis=0)
    log_odds = np.minimum(log_odds, conduct.occasions[1] * np.log(MOST_ODDS_PER_OCCASION))

    score[judged] = expit(log_odds / np.log(10) - 2)
    evidence = np.minimum(conduct.occasions[1] / _ENOUGH_OCCASIONS, 1)
    surprise[judged] = evidence * np.logaddexp(0, log_odds) / np.log(10)
    firmness = np.minimum(conduct.personal_occasions / _FIRM_OCCASIONS, 1).prod(axis=0)
    firm[judged] = firmness * surprise[judged]
    latest[judged] = conduct.latest

    def describe(position: int) -> str:
        if not score[position]:
            return ""
        place = int(np.searchsorted(judged, position))
        oddities = dict(zip(aspects, alone[:, place].tolist(), strict=True))
        return describe_change(conduct, snapshot, place, oddities)

    return Sign(score, surprise, firm, latest, describe)


def _strangers(actors: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Pair each actor's recent conduct with the pasts of one or more others."""
    rounds = min(actors - 1, max(1, _STRANGERS // actors))
    recent = np.tile(np.arange(actors), rounds)
    shifts = np.arange(1, rounds + 1) * actors // (rounds + 1)
    return recent, (recent + np.repeat(shifts, actors)) % actors


def _telling_weights(distances: NDArray[np.float64], actors: int) -> NDArray[np.float64]:
    """Weigh the aspects by how well they tell an actor's own past from a stranger's.

    This is a logistic regression with a ridge, by Newton's method. Aspects that say the same, such
    as contacts and their communities, share one weight. No weight is below 0.
    """
    spread = np.maximum(distances.std(axis=1), NARROWEST_SPREAD)
    standard = (distances.T - distances.mean(axis=1)) / spread
    table = np.column_stack([standard, np.ones(len(standard))])
    is_stranger = np.arange(len(table)) >= actors
    importance = np.where(is_stranger, actors / is_stranger.sum(), 1)
    weights = np.zeros(table.shape[1])
    for _ in range(6):
        chance = expit(table @ weights)
        slope = table.T @ (importance * (chance - is_stranger)) + weights
        curvature = (table.T * importance * chance * (1 - chance)) @ table + np.eye(len(weights))
        weights -= np.linalg.solve(curvature, slope)
    return np.maximum(weights[:-1], 0) / spread


def _log_odds(distances: NDArray[np.float64], known: NDArray[np.intp]) -> NDArray[np.float64]:
    """Estimate the odds against an unchanged actor being so far from its past, along the last axis.

    A logistic distribution is fitted to two quantiles among the well-known actors, which a few
    changed ones hardly move.
    """
    middle, high = np.quantile(distances[..., known], [0.5, _USUAL], axis=-1, keepdims=True)
    spread = np.maximum(high - middle, NARROWEST_SPREAD)
    return (distances - middle) / spread * np.log(_USUAL / (1 - _USUAL))
