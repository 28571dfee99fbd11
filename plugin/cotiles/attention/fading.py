"""The sign that a regular is fading.

The other signs rest on what an actor did lately, and so have least to say about one that did
almost nothing. Here the evidence is what it used to do.
"""

import numpy as np

from cotiles.attention.change_reasons import spelled_span
from cotiles.attention.conduct import Conduct
from cotiles.attention.sign import Sign
from cotiles.display.words import counted
from cotiles.engine.snapshot import Snapshot

_BY_CHANCE = 3
"""So many occasions are added to both sides, so that a fall from a handful is no surprise."""
_TAIL_POWER = 2
"""A fall to a tenth is taken to be as rare as one actor in 100."""


def measure_fading(snapshot: Snapshot, conduct: Conduct) -> Sign:
    """Compare each actor's occasions in the length of the last window with the two before it.

    An actor with no recent occasion has gone already, and is not judged.

    Args:
        snapshot: The window to judge.
        conduct: Its actors' conduct.
    """
    actors, judged = len(snapshot.graph.actors), conduct.judged
    surprise, latest = np.zeros(actors), np.zeros(actors, np.int64)
    windows_back = (conduct.boundary - conduct.time) // conduct.recent_span
    previous, oldest = (conduct.total(conduct.weight * (windows_back == n))[0] for n in (0, 1))
    now = conduct.occasions[1]
    # The geometric mean is low unless both windows were busy, so one burst makes no regular.
    expected = np.sqrt(previous * oldest)
    # A holiday, on which everyone does less, is nobody's own fall.
    if now.sum() < expected.sum():
        expected *= now.sum() / expected.sum()
    fall = (expected + _BY_CHANCE) / (now + _BY_CHANCE)
    surprise[judged] = _TAIL_POWER * np.log10(np.maximum(fall, 1))
    latest[judged] = conduct.latest

    def describe(actor: int) -> str:
        place = int(np.searchsorted(judged, actor))
        return (
            f"it is fading: it had {counted(round(now[place]), 'occasion')} of activity in the "
            f"last {spelled_span(conduct.recent_span)}, after {oldest[place]:,.0f} and then "
            f"{previous[place]:,.0f} in the two such periods before"
        )

    return Sign(1 - 10.0**-surprise, surprise, surprise, latest, describe)
