"""A batch of interactions, held as columns."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cotiles.stream.labels import normalise_label

ActorId = str | int

OPTIONAL_COLUMNS = ("amount",)
"""The numbers that an interaction may have. Each is a field of `Interaction` and `Interactions`.

Whatever picks, joins, orders, hashes or queues rows does so for every column that is named here.
"""
OptionalColumns = dict[str, NDArray[np.float64]]


class Interaction(NamedTuple):
    source: ActorId
    target: ActorId
    time: int
    labels: Sequence[str] = ()
    removal: bool = False
    amount: float | None = None


@dataclass(frozen=True, eq=False)
class Interactions:
    """Rows in any order, with actors and labels coded as positions in `actors` and `labels`.

    Row `i` carries the labels `label_codes[label_start[i]:label_start[i + 1]]`, which are
    normalised, distinct and in text order. A `removal` row is a `-` of TILES or COTILES: with
    labels it ends the oldest live interaction of its pair that has just those, and without any it
    ends all of the pair's. `actors` and `labels` may hold names that no row uses.

    An optional column, such as `amount`, is NaN in a row that lacks it, and may be None if all do.
    """

    actors: NDArray[np.object_]
    labels: NDArray[np.object_]
    source: NDArray[np.int32]
    target: NDArray[np.int32]
    time: NDArray[np.int64]
    label_start: NDArray[np.int64]
    label_codes: NDArray[np.int32]
    removal: NDArray[np.bool_]
    amount: NDArray[np.float64] | None = None

    @classmethod
    def from_codes(
        cls,
        actors: Sequence[ActorId] | NDArray[np.object_],
        source: ArrayLike,
        target: ArrayLike,
        time: ArrayLike,
        labels: Iterable[str] = (),
        label_counts: ArrayLike | None = None,
        label_codes: ArrayLike = (),
        removal: ArrayLike | None = None,
        **optional: ArrayLike | Sequence[float | None] | None,
    ) -> Self:
        """Build from coded columns. `actors` are distinct; `labels` are as the user wrote them.

        Row `i` has the next `label_counts[i]` entries of `label_codes`. `optional` has any of
        the optional columns, such as `amount=[9.5, None]`.
        """
        times = np.asarray(time, np.int64)
        counts = np.zeros(len(times), np.int64) if label_counts is None else label_counts
        names, start, codes = _tidy_labels(
            labels, np.asarray(counts, np.int64), np.asarray(label_codes, np.int32)
        )
        return cls(
            actors=np.array(actors, dtype=object),
            labels=names,
            source=np.asarray(source, np.int32),
            target=np.asarray(target, np.int32),
            time=times,
            label_start=start,
            label_codes=codes,
            removal=np.zeros(len(times), bool) if removal is None else np.asarray(removal, bool),
            **{name: _optional_column(values) for name, values in optional.items()},
        )

    @classmethod
    def from_columns(
        cls,
        source: Sequence[ActorId],
        target: Sequence[ActorId],
        time: ArrayLike,
        labels: Sequence[Sequence[str]] | None = None,
        removal: ArrayLike | None = None,
        **optional: ArrayLike | Sequence[float | None] | None,
    ) -> Self:
        """Build from plain lists, with a list of labels for each row."""
        actors, ends = _encode([*source, *target])
        names, codes = _encode(list(chain.from_iterable(labels or ())))
        counts = np.fromiter(map(len, labels), np.int64) if labels else None
        sources, targets = np.split(ends, 2)
        return cls.from_codes(
            actors, sources, targets, time, names, counts, codes, removal, **optional
        )

    @classmethod
    def from_rows(cls, rows: Iterable[tuple] = ()) -> Self:
        """Build from tuples shaped like `Interaction`; with none, the empty batch."""
        columns = list(zip(*(Interaction(*row) for row in rows), strict=True))
        if not columns:
            return cls.from_columns([], [], [])
        return cls.from_columns(**dict(zip(Interaction._fields, columns, strict=True)))

    @classmethod
    def concat(cls, batches: Iterable[Self]) -> Self:
        parts = list(batches)
        if len(parts) < 2:
            return parts[0] if parts else cls.from_rows()
        actors, actor_codes = _encode(np.concatenate([part.actors for part in parts]).tolist())
        recodings = np.split(actor_codes, np.cumsum([len(part.actors) for part in parts]))
        recoded = list(zip(parts, recodings, strict=False))
        labels = sorted({label for part in parts for label in part.labels})
        position = {label: code for code, label in enumerate(labels)}
        label_codes = [
            np.array([position[label] for label in part.labels], np.int32)[part.label_codes]
            for part in parts
        ]
        return cls(
            actors=np.fromiter(actors, object, len(actors)),
            labels=np.array(labels, dtype=object),
            source=np.concatenate([codes.take(part.source) for part, codes in recoded]),
            target=np.concatenate([codes.take(part.target) for part, codes in recoded]),
            time=np.concatenate([part.time for part in parts]),
            label_start=starts(np.concatenate([np.diff(part.label_start) for part in parts])),
            label_codes=np.concatenate(label_codes),
            removal=np.concatenate([part.removal for part in parts]),
            **join_optional([(len(part), part.optional) for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.time)

    def __iter__(self) -> Iterator[Interaction]:
        return map(
            Interaction,
            self.actors[self.source].tolist(),
            self.actors[self.target].tolist(),
            self.time.tolist(),
            self.label_lists(),
            self.removal.tolist(),
            *map(self.optional_list, OPTIONAL_COLUMNS),
        )

    @property
    def optional(self) -> OptionalColumns:
        """The optional columns that this batch has, by name."""
        columns = {name: getattr(self, name) for name in OPTIONAL_COLUMNS}
        return {name: values for name, values in columns.items() if values is not None}

    def optional_list(self, name: str) -> list[float | None]:
        """Return an optional column as a list, with None for each row that lacks it."""
        values = self.optional.get(name)
        if values is None:
            return [None] * len(self)
        return np.where(np.isnan(values), np.array(None), values).tolist()

    def label_lists(self) -> list[list[str]]:
        names, start = self.labels[self.label_codes].tolist(), self.label_start.tolist()
        return [names[start[row] : start[row + 1]] for row in range(len(self))]

    def between(self, after: int, until: int) -> Self:
        """Return the rows later than the first instant, and no later than the second."""
        return self.take((after < self.time) & (self.time <= until))

    def take(self, rows: NDArray | slice) -> Self:
        """The rows picked by positions, a mask or a slice."""
        first, end = self.label_start[:-1][rows], self.label_start[1:][rows]
        if len(self.label_codes):
            label_start, places = starts(end - first), ranges(first, end - first)
        else:
            label_start, places = np.zeros(len(first) + 1, np.int64), first[:0]
        optional: dict[str, Any] = {name: values[rows] for name, values in self.optional.items()}
        return replace(
            self,
            source=self.source[rows],
            target=self.target[rows],
            time=self.time[rows],
            label_start=label_start,
            label_codes=self.label_codes.take(places),
            removal=self.removal[rows],
            **optional,
        )


def join_optional(parts: Sequence[tuple[int, OptionalColumns]]) -> OptionalColumns:
    """Join the optional columns of parts, each given with its number of rows."""
    joined = {}
    for name in OPTIONAL_COLUMNS:
        if any(name in columns for _, columns in parts):
            pieces = [
                columns[name] if name in columns else np.full(rows, np.nan)
                for rows, columns in parts
            ]
            joined[name] = np.concatenate(pieces)
    return joined


def starts(counts: NDArray) -> NDArray[np.int64]:
    """Where each of consecutive runs of these lengths starts, and last where they end."""
    start = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=start[1:])
    return start


def ranges(first: NDArray, counts: NDArray) -> NDArray[np.int64]:
    """`first[i], first[i] + 1, ...`, `counts[i]` of them, for each `i` in turn."""
    start = starts(counts)
    return np.repeat(first - start[:-1], counts) + np.arange(start[-1])


def _optional_column(
    values: ArrayLike | Sequence[float | None] | None,
) -> NDArray[np.float64] | None:
    if values is None:
        return None
    column = np.asarray(values, np.float64) + 0.0  # Adding zero turns -0.0 into 0.0.
    return None if np.isnan(column).all() else column


def _encode(values: list) -> tuple[list, NDArray[np.int32]]:
    """Return the distinct values in order of appearance, and the position of each among them."""
    position: dict[Any, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(position.__getitem__, values), np.int32, len(values))
    return list(position), codes


def _tidy_labels(
    labels: Iterable[str], counts: NDArray[np.int64], codes: NDArray[np.int32]
) -> tuple[NDArray[np.object_], NDArray[np.int64], NDArray[np.int32]]:
    """Normalise the names, then sort each row's labels and drop its blanks and repeats."""
    spelled = [normalise_label(label) for label in labels]
    names = sorted(set(spelled) - {""})
    position = {name: code for code, name in enumerate(names)}
    # A key is a row and then a label, in the narrowest type. Blanks go last.
    bits = len(names).bit_length()
    blank, kind = (1 << bits) - 1, np.min_scalar_type((len(counts) + 1) << bits)
    keys = np.repeat(np.arange(len(counts), dtype=kind) << bits, counts)
    keys |= np.array([position.get(name, blank) for name in spelled], kind).take(codes)
    keys.sort(kind="stable")  # Several times quicker on keys that are nearly in order.
    dropped = keys & blank == blank
    dropped[1:] |= keys[1:] == keys[:-1]
    lost = np.bincount((keys.compress(dropped) >> bits).astype(np.int64), minlength=len(counts))
    kept = (keys.compress(~dropped) & blank).astype(np.int32)
    return np.array(names, dtype=object), starts(counts - lost), kept
