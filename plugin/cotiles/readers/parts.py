"""Interactions on their way out of a source.

Their ids stay in Arrow until the end: making Python objects of each part's ids, only to merge
them with the next part's, would take longer than all the rest of reading.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from cotiles.readers.values.cells import as_text, to_numpy
from cotiles.readers.values.distinct import encode_many
from cotiles.stream.interactions import Interactions, join_optional, starts


@dataclass(frozen=True, eq=False)
class ConvertedPart:
    actors: pa.Array
    rows: Interactions
    """Coded by `actors`, with its own `actors` left empty."""
    extra: pa.Array | None = None
    """Each row's item, or its cell in a column that was asked for."""

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, rows: NDArray[np.int64]) -> Self:
        extra = None if self.extra is None else self.extra.take(rows)
        return replace(self, rows=self.rows.take(rows), extra=extra)

    def whole(self) -> Interactions:
        return replace(self.rows, actors=to_numpy(self.actors).astype(object, copy=False))

    def batch(self, first: int, count: int) -> Interactions:
        """Some of the rows, holding only their own actors and labels."""
        rows = self.rows.take(slice(first, first + count))
        actors, ends = np.unique(np.concatenate([rows.source, rows.target]), return_inverse=True)
        labels, label_codes = np.unique(rows.label_codes, return_inverse=True)
        source, target = np.split(ends.astype(np.int32), 2)
        rows = replace(rows, source=source, target=target, labels=rows.labels[labels])
        rows = replace(rows, label_codes=label_codes.astype(np.int32))
        return ConvertedPart(self.actors.take(actors), rows).whole()


def join(parts: Sequence[ConvertedPart]) -> ConvertedPart:
    """The rows of all in turn. If any has text for ids, all do."""
    if len(parts) < 2:
        return (
            parts[0]
            if parts
            else ConvertedPart(pa.array([], pa.string()), Interactions.from_rows())
        )
    batches = [part.rows for part in parts]
    with ThreadPoolExecutor(1, "cotiles") as pool:
        joining = pool.submit(_join_labels, batches)
        actors, source, target = _join_actors(parts)
        time = np.concatenate([rows.time for rows in batches])
        removal = np.concatenate([rows.removal for rows in batches])
        optional = join_optional([(len(rows), rows.optional) for rows in batches])
    labels, label_start, label_codes = joining.result()
    joined = Interactions(
        np.empty(0, object),
        labels,
        source,
        target,
        time,
        label_start,
        label_codes,
        removal,
        **optional,
    )
    extras = [part.extra for part in parts if part.extra is not None]
    return ConvertedPart(actors, joined, pa.concat_arrays(extras) if extras else None)


def _join_actors(
    parts: Sequence[ConvertedPart],
) -> tuple[pa.Array, NDArray[np.int32], NDArray[np.int32]]:
    names = [part.actors for part in parts]
    if len({column.type for column in names}) > 1:
        names = [as_text(column) for column in names]
    actors, codes = encode_many(pa.concat_arrays(names))
    recodings = np.split(codes, np.cumsum([len(column) for column in names[:-1]]))
    source = _recoded([part.rows.source for part in parts], recodings)
    return actors, source, _recoded([part.rows.target for part in parts], recodings)


def _join_labels(
    batches: list[Interactions],
) -> tuple[NDArray[np.object_], NDArray[np.int64], NDArray[np.int32]]:
    labels = np.array(sorted({label for rows in batches for label in rows.labels}), object)
    recodings = [labels.searchsorted(rows.labels).astype(np.int32) for rows in batches]
    start = _continued([rows.label_start for rows in batches])
    return labels, start, _recoded([rows.label_codes for rows in batches], recodings)


def _recoded(columns: list[NDArray], recodings: list[NDArray[np.int32]]) -> NDArray[np.int32]:
    """The columns end to end, each in its new codes, with no second copy of them all."""
    bounds = starts(np.array([len(column) for column in columns]))
    joined = np.empty(bounds[-1], np.int32)
    for share, column, new in zip(np.split(joined, bounds[1:-1]), columns, recodings, strict=True):
        new.take(column, out=share, mode="clip")  # In its default mode, `take` makes a copy.
    return joined


def _continued(columns: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    """Columns of starts, each going on from where the last ends."""
    joined, at = np.zeros(1 + sum(len(column) - 1 for column in columns), np.int64), 0
    for column in columns:
        np.add(column, joined[at], out=joined[at : at + len(column)])
        at += len(column) - 1
    return joined
