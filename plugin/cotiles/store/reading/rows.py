"""Relationships as they were read, and the sums by which a later change in them is noticed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from pandas.util import hash_array

from cotiles.errors import InputError
from cotiles.readers.row import read_labels
from cotiles.readers.values.amounts import LARGEST, amount_of
from cotiles.stream.interactions import Interactions

_MODULUS = 2**63


class Tally(NamedTuple):
    """Sums over relationships, none of which depends on their order."""

    rows: int = 0
    times: int = 0
    contents: int = 0
    without_actor: int = 0

    def plus(self, other: Self, sign: int = 1) -> Self:
        return type(self)(*((a + sign * b) % _MODULUS for a, b in zip(self, other, strict=True)))

    def minus(self, other: Self) -> Self:
        return self.plus(other, -1)

    @classmethod
    def of_times(cls, times: NDArray[np.int64]) -> Self:
        return cls(len(times), _checksum(times))


@dataclass(frozen=True, eq=False)
class StreamRows:
    interactions: Interactions
    strays: NDArray[np.int64]
    """The times of the relationships with an end that is no actor, or has no usable id."""

    @classmethod
    def concat(cls, parts: Sequence[Self]) -> Self:
        strays = np.concatenate([np.zeros(0, np.int64), *(part.strays for part in parts)])
        return cls(Interactions.concat(part.interactions for part in parts), strays)

    @classmethod
    def from_columns(
        cls,
        columns: dict[str, list],
        times: NDArray[np.int64],
        wanted: NDArray[np.bool_],
        *,
        removal: bool,
        delimiter: str | None,
    ) -> Self:
        """From the `sources`, `targets`, `labels` and `amounts` of a query, whatever they hold.

        An amount that cannot be read counts as missing. The interaction is real all the same.
        """
        source, target, labels = columns["sources"], columns["targets"], columns["labels"]
        usable = wanted & _are_ids(source) & _are_ids(target)
        if not usable.all():
            source, target, labels = (list(compress(c, usable)) for c in (source, target, labels))
        interactions = Interactions.from_columns(
            source,
            target,
            times[usable],
            label_lists(labels, delimiter),
            np.full(len(source), removal),
            amount=_amounts(columns["amounts"])[usable] if columns.get("amounts") else None,
        )
        return cls(interactions, times[wanted & ~usable])

    def tally(self, after: int, until: int) -> Tally:
        time = self.interactions.time
        inside = (after < time) & (time <= until)
        strays = self.strays[(after < self.strays) & (self.strays <= until)]
        rows, times, *_ = Tally.of_times(np.concatenate([time[inside], strays]))
        return Tally(rows, times, _checksum(self._hashes[inside]), len(strays))

    @cached_property
    def _hashes(self) -> NDArray[np.uint64]:
        return row_hashes(self.interactions)


def row_hashes(batch: Interactions) -> NDArray[np.uint64]:
    """For each row, 64 bits that depend on all that it says, and not on the batch around it."""
    actors = _name_hashes(batch.actors)
    running = np.zeros(len(batch.label_codes) + 1, np.uint64)
    np.cumsum(_name_hashes(batch.labels)[batch.label_codes], out=running[1:])
    hashes = hash_array(batch.time * 2 + batch.removal)
    for part in (actors[batch.source], actors[batch.target], np.diff(running[batch.label_start])):
        hashes = hash_array(hashes + part)
    for values in batch.optional.values():
        # A row without a value keeps the hash that it had before there were such columns.
        hashes = np.where(np.isnan(values), hashes, hash_array(hashes + values.view(np.uint64)))
    return hashes


def _name_hashes(names: NDArray[np.object_]) -> NDArray[np.uint64]:
    # By repr, since the text 7 is not the number 7.
    return hash_array(np.array(list(map(repr, names.tolist())), dtype=object), categorize=False)


def _checksum(values: NDArray) -> int:
    return int(hash_array(values).sum()) % _MODULUS


def _are_ids(values: list) -> NDArray[np.bool_]:
    if set(map(type, values)) <= {str, int}:
        return np.ones(len(values), bool)
    return np.array([type(value) in (str, int) for value in values])


def label_lists(values: list, delimiter: str | None) -> list[list[str]]:
    """The labels that each stored value holds, whatever its type."""
    if set(map(type, values)) <= {list} and set(map(type, chain.from_iterable(values))) <= {str}:
        return values
    return [_labels_of(value, delimiter) for value in values]


def _amounts(values: list) -> NDArray[np.float64]:
    if set(map(type, values)) <= {float, int}:
        amounts = np.array(values, np.float64)
        return np.where(np.abs(amounts) > LARGEST, np.nan, amounts)
    return np.array(list(map(amount_of, values)), np.float64)


def _labels_of(value: Any, delimiter: str | None) -> list[str]:
    if isinstance(value, str) and delimiter:
        return value.split(delimiter)
    try:
        return list(read_labels(value))
    except InputError:
        return []  # Such as a point. The edge is real all the same.
