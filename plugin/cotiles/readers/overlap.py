"""Rows that several sources share, as when one export overlaps the last."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from cotiles.readers.parts import ConvertedPart
from cotiles.readers.report import Report
from cotiles.stream.interactions import Interactions


def without_overlap(part: ConvertedPart, reports: list[Report]) -> ConvertedPart:
    """`part` has the rows of each source in turn. Their reports are told what was left out."""
    origins = np.repeat(np.arange(len(reports)), [report.rows for report in reports])
    repeated = _in_an_earlier_source(part.whole(), origins)
    for number, count in Counter(origins[repeated].tolist()).items():
        reports[number].rows -= count
        reports[number].skipped["the row is in an earlier source too"] = count
    return part.take(np.flatnonzero(~repeated)) if repeated.any() else part


def _in_an_earlier_source(rows: Interactions, origins: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which rows an earlier source already gave. `origins` numbers each row's source, rising.

    Repeats within one source are real, so a row counts as often as in the source that has it most.
    """
    order = np.argsort(rows.time, kind="stable")
    times = rows.time[order]
    shared_times = times[1:][(np.diff(times) == 0) & (np.diff(origins[order]) != 0)]
    suspects = np.flatnonzero(np.isin(rows.time, shared_times))
    repeated = np.zeros(len(rows), bool)
    most: dict[tuple, int] = {}
    so_far: dict[tuple, int] = {}
    for at, origin, row in zip(suspects, origins[suspects], rows.take(suspects), strict=True):
        key = row._replace(labels=tuple(row.labels))
        count = so_far[origin, key] = so_far.get((origin, key), 0) + 1
        repeated[at] = count <= most.get(key, 0)
        most[key] = max(count, most.get(key, 0))
    return repeated
