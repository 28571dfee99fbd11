"""The circles of an ego network (section 4).

The aim is the set of circles, each with its own focus, that has the greatest mean normality
(Equation 13). Circles are grown from seeds (Algorithm 2), refined by alternating between focus and
members (Algorithm 1), and then thinned out by `selection.py`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.sparse import row_sizes
from cotiles.methods.amen.ego import CircleSums, EgoNetwork
from cotiles.methods.amen.normality import PLACES, Assessment, Norm, assess, terms_of
from cotiles.methods.amen.selection import select
from cotiles.stream.interactions import ActorId

GREEDINESS = 0.85
"""The paper's alpha: how close to the best gain a randomly chosen newcomer must be."""

_MOST_SEEDS = 400
_MOST_SEED_ATTRIBUTES = 32
_LEAST_GAIN = 10.0**-PLACES
_SMALLEST = 2
"""The fewest alters in a circle. With the ego they are the three that the paper asks for."""


@dataclass(frozen=True)
class Circle:
    """A group of actors, with its normality and focus."""

    members: tuple[ActorId, ...]
    """The actors in the group. A circle around an ego does not list the ego."""
    assessment: Assessment


def extract(network: EgoNetwork, norm: Norm = "l1", count: int | None = None) -> list[Circle]:
    """Find the ego's circles, which may overlap and may leave alters out.

    Circles start in both ways that the paper offers: grown on attributes, and grown on structure
    alone, which gets past the two or three friends who happen to share a rare attribute.

    Args:
        network: The ego network to search.
        norm: The constraint on each circle's focus weights.
        count: The most circles to return. By default, as many as are worth their parameters.

    Returns:
        The circles, the most normal first. The same network always gives the same circles.
    """
    random = np.random.default_rng(0)
    grown = [*_grow(network.unattributed(), random), *_grow(network, random)]
    distinct = {circle.tobytes(): circle for circle in _refine(network, grown, norm)}
    found = select(network, list(distinct.values()), norm, count)
    actors = network.graph.actors[network.alters]
    assessments = assess(network.graph, network.groups(found), norm)
    circles = [
        Circle(tuple(actors[members].tolist()), assessment)
        for members, assessment in zip(found, assessments, strict=True)
    ]
    return sorted(circles, key=lambda circle: -circle.assessment.normality)


def ego_normality(circles: Sequence[Circle]) -> float | None:
    """Return an ego's normality, which is the mean over its circles (section 7.4).

    Scoring a whole neighbourhood as one group is unfair to an actor with several separate
    circles, since no one focus fits them all. An ego with no circle has no normality.

    >>> friends = Circle(("a", "b"), Assessment(internal=0.75, external=0.0))
    >>> colleagues = Circle(("c", "d"), Assessment(internal=0.5, external=-0.25))
    >>> ego_normality([friends, colleagues])
    0.5
    """
    if not circles:
        return None
    return round(fmean(circle.assessment.normality for circle in circles), PLACES)


def _refine(network: EgoNetwork, circles: list[NDArray], norm: Norm) -> list[NDArray]:
    """Algorithm 1: infer each circle's focus, move actors in and out under it, and repeat.

    The paper sweeps over the actors and takes every move that gains. Taking the best move each
    time ends in the same kind of optimum, and does not depend on the order of the actors.
    """
    best = list(circles)
    normality = [-math.inf] * len(circles)
    trials = dict(enumerate(circles))
    while trials:
        tried, trials = trials, {}
        groups = network.groups(list(tried.values()))
        for place, terms in zip(tried, terms_of(network.graph, groups), strict=True):
            reached = terms.assessment(network.graph.attributes.names, norm).normality
            if reached > normality[place]:
                best[place], normality[place] = tried[place], reached
                chosen, weights = terms.best_focus(norm)
                moved = _climb(network, best[place], terms.attributes[chosen], weights)
                if not np.array_equal(moved, best[place]):
                    trials[place] = moved
    return best


def _grow(network: EgoNetwork, random: np.random.Generator) -> list[NDArray]:
    """Grow circles from random seeds, each an alter that no earlier circle has taken in."""
    taken = row_sizes(network.surprise) == 0
    grown: list[NDArray] = []
    for alter in random.permutation(len(network.alters)):
        if not taken[alter] and len(grown) < _MOST_SEEDS:
            grown.append(_construct(network, alter, random))
            taken[grown[-1]] = True
    return [circle for circle in grown if len(circle) >= _SMALLEST]


def _construct(network: EgoNetwork, seed: int, random: np.random.Generator) -> NDArray:
    """Algorithm 2: grow a circle from the seed, on the attributes it shares with most others."""
    values = network.graph.attributes.values
    own = values[network.alters[[seed]]].toarray()[0]
    shared = own * values[network.alters[network.edges(seed)[0]]].sum(axis=0)
    attributes = np.argsort(-shared, kind="stable")[:_MOST_SEED_ATTRIBUTES]
    tally = CircleSums(network, attributes[shared[attributes] > 0], [seed])
    normality = -math.inf
    while shared.any() and len(boundary := np.flatnonzero((tally.links > 0) & ~tally.is_member)):
        scores = tally.scores_after(boundary).max(axis=1)
        gaining = scores[scores > normality + _LEAST_GAIN]
        if not len(gaining):
            break
        bar = gaining.min() + GREEDINESS * np.ptp(gaining)
        pick = random.choice(np.flatnonzero(scores >= bar - _LEAST_GAIN / 2))
        tally.move(boundary[pick])
        normality = scores[pick]
    return np.flatnonzero(tally.is_member)


def _climb(network: EgoNetwork, members: NDArray, focus: NDArray, weights: NDArray) -> NDArray:
    """Make the best single move under a fixed focus until none gains, and return the members."""
    tally = CircleSums(network, focus, members)
    while True:
        may_leave = tally.is_member.sum() > _SMALLEST
        movers = np.flatnonzero(np.where(tally.is_member, may_leave, tally.links > 0))
        gains = np.round((tally.scores_after(movers) - tally.scores()) @ weights, PLACES)
        if not len(movers) or gains.max() <= _LEAST_GAIN:
            return np.flatnonzero(tally.is_member)
        tally.move(movers[gains.argmax()])
