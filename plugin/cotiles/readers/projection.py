"""Actors and items as pairs of actors: co-taggers, co-authors, co-buyers.

An actor's rows on one item within a UTC day are one visit, at the time of the last. A visit is
paired with each other actor among the item's `max_partners` visits before it, so a popular item
costs pairs in proportion to its visits and not to their square. A pair happens at the later
visit and carries the labels of both. Visits at the same instant go in the order of actor id.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.readers.parts import ConvertedPart
from cotiles.readers.report import Report
from cotiles.readers.values.actors import encode_tidied
from cotiles.readers.values.cells import as_text, to_numpy
from cotiles.readers.values.labels import Labels
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import Interactions, ranges
from cotiles.stream.time import DAY

_PAIRS_AT_ONCE = 200_000
_PAPER_MIN_COUNT, _PAPER_PAIRS = 50, 111_621
"""The paper keeps the labels with 50 appearances in a network of this size."""


def project(
    part: ConvertedPart, settings: InputSettings, free_tags: bool, report: Report
) -> Iterator[ConvertedPart]:
    """`part` has each row's actor as its source and its item as its extra."""
    if not len(part):
        return
    # Until they are paired, rows have their item for a target.
    rows = replace(part.rows, target=encode_tidied(part.extra)[1])
    visits = visits_of(_by_roots(rows) if free_tags else rows, part.actors)
    earlier = earlier_visits(visits)
    alone = (earlier == 0) & np.append(earlier[1:] == 0, True)
    report.skipped += Counter({"nobody else has the item": int(alone.sum())})
    report.facts["pairs"] = f"each actor with up to {settings.max_partners} before it on an item"

    def pairs(among: Interactions) -> Iterator[Interactions]:
        return _pairs(among, np.minimum(earlier, settings.max_partners))

    if free_tags or settings.min_label_count:
        visits, least = _without_rare_labels(visits, pairs, settings.min_label_count)
        report.facts["minimum label count"] = f"{least:,}"
    for batch in pairs(visits):
        if free_tags:
            labelled = np.diff(batch.label_start) > 0
            report.skipped += Counter({"the pair has no label left": int((~labelled).sum())})
            batch = batch.take(labelled)
        yield ConvertedPart(part.actors, batch)


def _labels_of(rows: Interactions) -> Labels:
    return Labels(rows.labels.tolist(), np.diff(rows.label_start), rows.label_codes)


def _relabelled(rows: Interactions, new_labels: list[list[str]]) -> Interactions:
    """The rows with each label replaced by its entry in `new_labels`."""
    labels = Labels.of_lists(new_labels).take(rows.label_codes).merged(rows.label_start)
    return Interactions.from_codes(rows.actors, rows.source, rows.target, rows.time, *labels)


def _by_roots(rows: Interactions) -> Interactions:
    from cotiles.readers.text.words import stem, usual_spellings, words

    tags = [words(tag) for tag in rows.labels]
    counts: Counter[str] = Counter()
    for tag, uses in zip(tags, np.bincount(rows.label_codes).tolist(), strict=False):
        counts.update(dict.fromkeys(tag, uses))
    spellings = usual_spellings(counts)
    return _relabelled(rows, [[spellings.get(stem(word), word) for word in tag] for tag in tags])


def visits_of(rows: Interactions, actors: pa.Array) -> Interactions:
    """Merge rows whose target is an item into visits, in the order of item, time and actor."""
    rows = rows.take(np.lexsort((rows.time, rows.source, rows.target)))
    keys = np.stack([rows.target, rows.source, rows.time // DAY])
    bounds = np.flatnonzero(np.r_[True, (keys[:, 1:] != keys[:, :-1]).any(axis=0), True])
    last = bounds[1:] - 1
    labels = _labels_of(rows).merged(bounds)
    visits = Interactions.from_codes(
        rows.actors, rows.source[last], rows.target[last], rows.time[last], *labels
    )
    rank = to_numpy(pc.rank(as_text(actors)))
    return visits.take(np.lexsort((rank[visits.source], visits.time, visits.target)))


def earlier_visits(visits: Interactions) -> NDArray[np.int64]:
    """How many visits to the same item come before each."""
    return np.arange(len(visits)) - np.searchsorted(visits.target, visits.target)


def partners_of(
    visits: Interactions, chosen: NDArray[np.int64], counts: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The positions of each pair's two visits, when the chosen ones look `counts` visits back."""
    later = np.repeat(chosen, counts)
    before = later - ranges(np.ones_like(counts), counts)
    # An actor who came back is met once, at its latest visit.
    _, once = np.unique(later << 32 | visits.source[before], return_index=True)
    once = once[visits.source[later[once]] != visits.source[before[once]]]
    return later[once], before[once]


def pairs_of_visits(
    visits: Interactions, later: NDArray[np.int64], before: NDArray[np.int64]
) -> Interactions:
    """An interaction for each two positions, at the later visit and with the labels of both."""
    both = _labels_of(visits.take(np.stack([later, before], axis=1).ravel()))
    return Interactions.from_codes(
        visits.actors,
        visits.source[later],
        visits.source[before],
        visits.time[later],
        *both.merged(np.arange(0, 2 * len(later) + 1, 2)),
    )


def _pairs(visits: Interactions, partners: NDArray[np.int64]) -> Iterator[Interactions]:
    step = max(1, _PAIRS_AT_ONCE // max(1, int(partners.max())))
    for first in range(0, len(visits), step):
        chosen = np.arange(first, min(first + step, len(visits)))
        yield pairs_of_visits(visits, *partners_of(visits, chosen, partners[chosen]))


def _without_rare_labels(
    visits: Interactions, pairs: Callable[[Interactions], Iterator[Interactions]], least: int | None
) -> tuple[Interactions, int]:
    """By default the paper's count, scaled down for a network smaller than the paper's."""
    appearances, total = np.zeros(len(visits.labels), np.int64), 0
    for batch in pairs(visits):
        appearances += np.bincount(batch.label_codes, minlength=len(appearances))
        total += len(batch)
    least = least or min(_PAPER_MIN_COUNT, 1 + _PAPER_MIN_COUNT * total // _PAPER_PAIRS)
    counted = zip(visits.labels, appearances, strict=True)
    return _relabelled(visits, [[label] if n >= least else [] for label, n in counted]), least
