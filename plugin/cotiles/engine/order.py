"""The canonical order, which makes results independent of the order of the input."""

import numpy as np
from numpy.typing import NDArray

from cotiles.stream.interactions import ActorId, Interactions


def as_text(name: ActorId) -> str:
    """Ids sort as text, so that a number and its spelling in a file give the same result."""
    return name if isinstance(name, str) else f"{name}\0"


def canonical(batch: Interactions) -> Interactions:
    """Sort by time; then by the pair's lower id, its higher id, the labels and the source.

    Rows that agree in all of those are sorted by their optional columns.
    """
    time = batch.time
    if (time[1:] > time[:-1]).all():
        return batch
    order = np.argsort(time, kind="stable")
    tied = _in_runs(time[order])
    rows = order[tied]
    source, target = _ranks(batch.actors, np.stack([batch.source[rows], batch.target[rows]]))
    low, high = np.minimum(source, target), np.maximum(source, target)
    pair = low << 32 | high
    optional = [values[rows] for values in batch.optional.values()]
    # Each of these two sorts only has to order short runs, and so is much quicker than one of all.
    keys = _run_numbers(time[rows]) << 32 | low
    by_low = np.argsort(keys, kind="stable")
    keys = _run_numbers(keys[by_low]) << 32 | (2 * high + (source == high))[by_low]
    by_pair = by_low[np.lexsort((*(values[by_low] for values in optional), keys))]
    rows, pair = rows[by_pair], pair[by_pair]
    repeated = _in_runs(time[rows], pair)
    if len(batch.label_codes) and repeated.any():
        repeats = rows[repeated]
        keys = zip(
            time[repeats].tolist(),
            pair[repeated].tolist(),
            batch.take(repeats).label_lists(),
            strict=True,
        )
        rows[repeated] = repeats[sorted(range(len(repeats)), key=list(keys).__getitem__)]
    order[tied] = rows
    return batch.take(order)


def _run_numbers(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """Number the runs of equal values."""
    return np.cumsum(np.diff(values, prepend=values[:1]) != 0, dtype=np.int64)


def _in_runs(*columns: NDArray) -> NDArray[np.bool_]:
    """Which rows equal a neighbouring row in every column."""
    same = np.logical_and.reduce([column[1:] == column[:-1] for column in columns])
    tied = np.zeros(len(columns[0]), bool)
    tied[1:] |= same
    tied[:-1] |= same
    return tied


def _ranks(names: NDArray[np.object_], codes: NDArray[np.int32]) -> NDArray[np.int64]:
    used = np.flatnonzero(np.bincount(codes.ravel(), minlength=len(names)))
    texts = [as_text(name) for name in names[used]]
    rank = np.zeros(len(names), np.int64)
    rank[used[sorted(range(len(used)), key=texts.__getitem__)]] = np.arange(len(used))
    return rank[codes]
