"""What each actor did, a window's length at a time, and the features of that for `silenceRisk`.

Only the times and the two ends of the interactions are used, so the ttl has no say in them.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.stream.interactions import Interactions

LOOKBACK = 24
"""How many windows of an actor's past its features describe, the latest included."""
_COUNTED_SINGLY = 4
"""So many of the latest windows each give a count of their own."""
_PARTS = 30
"""A window is cut into so many parts, which are days under the default window."""
_FRESH_PARTS = 5
"""In `freshParts`, an active part counts half as much for each so many parts that have passed."""
_QUIET_PARTS = 3
"""A spell of sending begins after so many parts without any, or with the window."""
_HALF_LIVES = {"lately": 5, "for a while": 30, "for long": 180}
"""The rhythm is counted three times, with a part's weight halving after so many parts."""
_RHYTHM = {
    f"{kind} {span}": half_life
    for kind in ("sending", "receiving", "spells")
    for span, half_life in _HALF_LIVES.items()
}


def summarise(rows: Interactions, until: int, window: int) -> pd.DataFrame:
    """Sum up each actor's part in the interactions of one window's length.

    Args:
        rows: The interactions after `until - window`, and up to `until`.
        until: The last instant of the span, in microseconds.
        window: Its length, in microseconds.

    Returns:
        A row for each actor that took part, by id, in an order that depends only on the ids.
        Times are in windows before `until`. An actor with only self-loops has a rhythm, and 0 in
        the other columns.
    """
    counted = (rows.source != rows.target) & ~rows.removal
    source, target, time = rows.source[counted], rows.target[counted], rows.time[counted]
    ends = pd.DataFrame(
        {
            "actor": np.r_[source, target],
            "contact": np.r_[target, source],
            "time": np.r_[time, time],
            "sent": np.arange(2 * len(time)) < len(time),
        }
    )
    ends["ago"] = (until - ends["time"]) / window
    ends["part"] = (ends["ago"] * _PARTS).astype(int)
    ends["sentAgo"] = ends["ago"].where(ends["sent"])
    ends["sentPart"] = ends["part"].where(ends["sent"])
    is_first_in_part = ~ends.duplicated(["actor", "part"])
    ends["freshness"] = is_first_in_part * 0.5 ** (ends["part"] // _FRESH_PARTS)
    ends["isLate"] = ends["ago"] < 0.25
    summary = ends.groupby("actor").agg(
        interactions=("time", "size"),
        sent=("sent", "sum"),
        late=("isLate", "sum"),
        contacts=("contact", "nunique"),
        activeParts=("part", "nunique"),
        sendingParts=("sentPart", "nunique"),
        freshParts=("freshness", "sum"),
        idle=("ago", "min"),
        idleAsSender=("sentAgo", "min"),
        first=("ago", "max"),
    )
    summary = pd.concat([summary, _rhythm(rows, until, window)], axis=1)
    summary["idleAsSender"] = summary["idleAsSender"].fillna(1)
    ids = rows.actors[summary.index.to_numpy()]
    # A graph and a file code the same actors differently, and must give the same model.
    order = sorted(range(len(ids)), key=lambda at: (str(ids[at]), isinstance(ids[at], str)))
    values = summary.to_numpy(np.float64, na_value=0)
    return pd.DataFrame(values[order], pd.Index(ids[order], dtype=object), summary.columns)


def _rhythm(rows: Interactions, until: int, window: int) -> pd.DataFrame:
    """Count the parts in which each actor sent, received, and began a spell, with fading weights.

    A self-loop counts as sending here: whoever comments on their own post is still around.
    """
    rows = rows.take(~rows.removal)
    part = ((until - rows.time) / window * _PARTS).astype(int)
    actors, place = np.unique(np.r_[rows.source, rows.target], return_inverse=True)
    source, target = np.split(place, 2)
    sending, receiving = np.zeros((2, len(actors), _PARTS), bool)
    sending[source, part] = True
    receiving[target[source != target], part[source != target]] = True
    spells = sending.copy()
    for back in range(1, _QUIET_PARTS + 1):
        spells[:, :-back] &= ~sending[:, back:]
    counts = [
        (table * 0.5 ** (np.arange(_PARTS) / half_life)).sum(axis=1)
        for table in (sending, receiving, spells)
        for half_life in _HALF_LIVES.values()
    ]
    return pd.DataFrame(dict(zip(_RHYTHM, counts, strict=True)), actors)


def describe(summaries: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Return the features of the actors that had an interaction in the first summary.

    Args:
        summaries: What `summarise` gave for consecutive windows, the latest first.
    """
    now = summaries[0][summaries[0]["interactions"] > 0]
    counts = np.zeros((len(now), LOOKBACK))
    sent, parts = np.zeros_like(counts), np.zeros_like(counts)
    age = np.zeros(len(now))
    rhythm = np.zeros((len(now), len(_RHYTHM)))
    fading_per_window = 0.5 ** (_PARTS / np.array(list(_RHYTHM.values())))
    for back, summary in enumerate(summaries[:LOOKBACK]):
        found = summary.index.get_indexer(now.index)
        seen = found >= 0
        then = dict(zip(summary.columns, summary.to_numpy()[found[seen]].T, strict=True))
        counts[seen, back] = then["interactions"]
        sent[seen, back] = then["sent"]
        parts[seen, back] = then["activeParts"]
        age[seen] = np.where(then["interactions"] > 0, back + then["first"], age[seen])
        rhythm[seen] += np.transpose([then[name] for name in _RHYTHM]) * fading_per_window**back
    windows_seen = (counts > 0).sum(axis=1)
    columns = {
        "idle": now["idle"],
        "idleAsSender": now["idleAsSender"],
        "late": now["late"],
        "contacts": now["contacts"],
        "activeParts": now["activeParts"],
        "sendingParts": now["sendingParts"],
        "freshParts": now["freshParts"],
        "spread": now["first"] - now["idle"],
        "shareSent": now["sent"] / now["interactions"],
        "interactions": now["interactions"],
        **{f"interactions-{back}": counts[:, back] for back in range(1, _COUNTED_SINGLY)},
        "usualInteractions": _fading_mean(counts, half_life=3),
        "usualParts": _fading_mean(parts, half_life=1),
        "longUsualParts": _fading_mean(parts, half_life=6),
        "usualShareSent": sent.sum(axis=1) / counts.sum(axis=1),
        "presence": _fading_mean(counts > 0, half_life=3),
        "windowsSeen": windows_seen,
        "shareOfWindowsSeen": windows_seen / (np.floor(age) + 1),
        "age": age,
        **dict(zip(_RHYTHM, rhythm.T, strict=True)),
    }
    return pd.DataFrame(columns, now.index, dtype=np.float32)


def _fading_mean(by_window: NDArray, half_life: float) -> NDArray[np.float64]:
    """Average each row, with weights that halve every `half_life` windows into the past."""
    weights = 0.5 ** (np.arange(by_window.shape[1]) / half_life)
    return (by_window * weights).sum(axis=1) / weights.sum()
