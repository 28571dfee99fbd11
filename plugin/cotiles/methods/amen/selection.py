"""How many circles an ego has (section 4.2.2).

The paper charges `log(the ego's degree)` for each focus weight (Equation 15). Set against a mean
of normalised scores, which is at most 1, that always leaves one circle. Here it is set against the
normality of Equation 7, which grows with the circle. A pair of actors earns only for the first
circle that holds it, so that a near copy of a circle is not worth its charge.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from cotiles.methods.amen.ego import CircleSums, EgoNetwork
from cotiles.methods.amen.normality import PLACES, Floats, Norm, Terms, terms_of


def select(
    network: EgoNetwork, circles: list[NDArray], norm: Norm, count: int | None
) -> list[NDArray]:
    """Choose circles greedily, each time the one that adds most to those already chosen.

    Args:
        network: The ego network that the circles are in.
        circles: The candidates, each an array of alters.
        norm: The constraint on the focus weights.
        count: The most to choose. If None, the best circle is taken, and then every other
            that earns more than its charge.
    """
    waiting = [
        _Candidate.of(network, members, terms, norm)
        for members, terms in zip(
            circles, terms_of(network.graph, network.groups(circles)), strict=True
        )
        if len(terms.attributes)
    ]
    chosen: list[NDArray] = []
    while waiting and len(chosen) != count:
        best = max(waiting, key=_Candidate.gain)
        if count is None and chosen and best.gain() <= 0:
            break
        chosen.append(best.members)
        waiting.remove(best)
        held = np.zeros(len(network.alters), bool)
        held[best.members] = True
        for candidate in waiting:
            candidate.forfeit(held)
    return chosen


@dataclass(eq=False)
class _Candidate:
    members: NDArray
    earnings: Floats
    """What each pair of members adds to the internal consistency."""
    costs: float

    @classmethod
    def of(cls, network: EgoNetwork, members: NDArray, terms: Terms, norm: Norm) -> Self:
        graph, rows = network.graph, network.alters[members]
        chosen, weights = terms.best_focus(norm)
        focus = terms.attributes[chosen]
        chance = np.outer(graph.degrees[rows], graph.degrees[rows]) / graph.volume
        values = graph.attributes.values[rows][:, focus].toarray()
        similarity = (values * weights) @ values.T
        earnings = (graph.adjacency[rows][:, rows].toarray() - chance) * similarity
        np.fill_diagonal(earnings, 0)
        cut = float(CircleSums(network, focus, members).sums.cut @ weights)
        return cls(members, earnings, cut + len(focus) * math.log(len(network.alters)))

    def gain(self) -> float:
        return round(self.earnings.sum() - self.costs, PLACES)

    def forfeit(self, held: NDArray[np.bool_]) -> None:
        """Give up the pairs that another circle, with these alters, holds."""
        overlap = np.flatnonzero(held[self.members])
        self.earnings[overlap[:, np.newaxis], overlap] = 0
