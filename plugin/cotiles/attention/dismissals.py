"""Tells a change that came after a dismissal from the one that the analyst has already seen."""

import numpy as np
from numpy.typing import NDArray

from cotiles.attention.conduct import Conduct
from cotiles.attention.sign import Sign
from cotiles.engine.snapshot import Snapshot

_LEAST_CHANGE = 1.0
"""The surprise of change below which a dismissed actor stays out: nine in ten have less."""
_SURGE = 4
"""An actor that is so many times as busy as before its dismissal has changed again."""
_WINDOWS_TO_SETTLE = 4
"""After so many windows, most of the past that a change is measured from is after the verdict."""


def find_changed_again(
    snapshot: Snapshot, is_dismissed: NDArray[np.bool_], change: Sign
) -> NDArray[np.bool_]:
    """Mark the dismissed actors that have changed since their verdict.

    Args:
        snapshot: The open window, with its verdicts.
        is_dismissed: Which of its actors are dismissed.
        change: The sign of change.
    """
    changed = np.zeros(len(is_dismissed), bool)
    conduct = None
    for actor in np.flatnonzero(is_dismissed & (change.surprise >= _LEAST_CHANGE)):
        at = snapshot.verdicts[snapshot.graph.actors[actor]].at
        if at is not None and change.latest[actor] > at:
            conduct = conduct or Conduct.of(snapshot)
            changed[actor] = _is_new(conduct, int(np.searchsorted(conduct.judged, actor)), at)
    return changed


def _is_new(conduct: Conduct, place: int, at: int) -> bool:
    """Whether most of an actor's recent conduct is after an instant, and unlike what was before."""
    earlier, recent = conduct.entries_of(place)
    entries = np.r_[earlier, recent]
    seen, unseen = entries[conduct.time[entries] <= at], recent[conduct.time[recent] > at]
    occasions = conduct.weight[unseen].sum()
    if occasions <= conduct.weight[recent].sum() / 2:
        return False
    window = conduct.recent_span
    if not len(seen) or conduct.boundary + window - at >= _WINDOWS_TO_SETTLE * window:
        return True
    occasions_before = conduct.weight[seen[conduct.time[seen] > at - window]].sum()
    # Contacts that were met only once show how many new ones are usual for this actor.
    known, meetings = np.unique(conduct.contact[seen], return_counts=True)
    usual_turnover = (meetings == 1).sum() / len(seen)
    turnover = np.isin(conduct.contact[unseen], known, invert=True).mean()
    has_other_contacts = turnover >= (1 + usual_turnover) / 2
    return bool(has_other_contacts or occasions >= _SURGE * max(occasions_before, 1))
