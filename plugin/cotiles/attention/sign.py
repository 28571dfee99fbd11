"""The form in which each kind of evidence reaches the ranking."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Sign:
    """One kind of evidence about every live actor, in the order of `snapshot.graph.actors`.

    Attributes:
        score: From 0 to 1, and never NaN. It is 0 where there is too little to judge by.
        surprise: How far the actor stands out in this stream, on a scale that all signs share:
            about minus the logarithm to base 10 of the share of actors that would look as odd if
            nothing were amiss. It is at least 0, and unlike a rank it can show that nobody is odd.
        firm: The part of that surprise which rests on enough evidence. Only this can make an actor
            stand out, or be given as a reason.
        latest: The time of the newest interaction on which the evidence rests.
        describe: Gives the evidence of the actor at a position as a clause in the user's words,
            with its numbers, such as "9 of its 10 contacts in the last 30 days are new".
    """

    score: NDArray[np.float64]
    surprise: NDArray[np.float64]
    firm: NDArray[np.float64]
    latest: NDArray[np.int64]
    describe: Callable[[int], str]
