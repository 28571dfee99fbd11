"""The three findings with which the demo shows what the scores are for."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from cotiles.attention.change import measure_change
from cotiles.engine.snapshot import Snapshot
from cotiles.output.columns import community_columns
from cotiles.stream.time import to_datetime


def findings(windows: Sequence[Snapshot], silence: pd.DataFrame) -> list[str]:
    """Tell who changed the most, whose silence would matter most, and of the largest merge.

    Args:
        windows: Consecutive windows of any stream, the present one last.
        silence: The forecast of silence, with the actor whose loss would matter most first.

    Returns:
        A paragraph for each of the three that there is.
    """
    told = [_most_changed(windows[-1]), _most_missed(silence), _largest_merge(windows)]
    return [paragraph for paragraph in told if paragraph]


def _most_changed(snapshot: Snapshot) -> str:
    change = measure_change(snapshot)
    if change.score.max(initial=0) <= 0.5:
        return ""
    actor = int(np.argmax(change.score))
    return (
        f"The account {snapshot.actor_names[actor]} may have changed hands (changeScore "
        f"{change.score[actor]:.2f}): {change.describe(actor)}."
    )


def _most_missed(silence: pd.DataFrame) -> str:
    if silence.empty:
        return ""
    actor = silence.iloc[0]
    return (
        f"The regular {actor['id']} is fading (silenceRisk {actor['silenceRisk']:.2f}). "
        f"{actor['silenceReason']}"
    )


def _largest_merge(windows: Sequence[Snapshot]) -> str:
    """Name the two communities as they were called in the window before they merged."""
    merges = [
        (event, before)
        for before, window in pairwise(windows)
        for event in window.events
        if event.kind == "merge"
    ]
    if not merges:
        return ""
    merge, before = max(merges, key=lambda pair: pair[0].size_before)
    columns = community_columns(before)
    names = dict(zip(columns["id"], columns["name"], strict=True))
    into = f" ({names[merge.other]})" if merge.other in names else ""
    return (
        f"Two communities merged on {to_datetime(merge.at):%Y-%m-%d}: "
        f"{merge.community} ({names[merge.community]}) joined {merge.other}{into}."
    )
