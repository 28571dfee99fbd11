"""Labels and node properties as AMEN's attribute vectors."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

_COLLECTIONS = (list, tuple, set, frozenset, np.ndarray)


@dataclass(frozen=True, eq=False)
class Attributes:
    """The attribute vector of every actor, with the attributes in text order of their names."""

    names: NDArray[np.object_]
    values: csr_array
    """A row for each actor and a column for each attribute, with values from 0 to 1."""
    binary: NDArray[np.bool_]
    """Whether an attribute is had or lacked, rather than measured."""

    @classmethod
    def alike(cls, actors: int) -> Self:
        """Give all actors one nameless attribute, so that structure alone decides."""
        return cls(np.array([""], object), csr_array(np.ones((actors, 1))), np.ones(1, bool))

    @classmethod
    def from_labels(cls, labels: NDArray[np.object_], counts: csr_array) -> Self:
        """Give each actor the labels that it has used. If nobody has any, all are `alike`."""
        if not counts.count_nonzero():
            return cls.alike(counts.shape[0])
        return cls(labels, csr_array(counts != 0, dtype=np.float64), np.ones(len(labels), bool))

    @classmethod
    def from_properties(cls, properties: Mapping[str, Sequence[object]]) -> Self:
        """Encode node properties, each given as a value for every actor, or None where it has none.

        Text, whole numbers and the items of a list are categories, each a binary attribute
        `name=value`. A property that is only ever true or false, or 0 or 1, is one binary
        attribute. One that holds fractions is measured, and is scaled to run from 0 to 1.
        """
        columns: dict[str, dict[int, float]] = defaultdict(dict)
        for name, values in properties.items():
            for attribute, row, value in _encode(name, values):
                columns[attribute][row] = value
        names = sorted(columns)
        actors = max(map(len, properties.values()))
        matrix = csr_array(
            (
                [value for name in names for value in columns[name].values()],
                [row for name in names for row in columns[name]],
                np.cumsum([0, *(len(columns[name]) for name in names)]),
            ),
            shape=(len(names), actors),
            dtype=np.float64,
        )
        binary = [set(columns[name].values()) == {1} for name in names]
        return cls(np.array(names, object), matrix.T.tocsr(), np.array(binary, bool))


def _encode(name: str, values: Sequence[object]) -> Iterator[tuple[str, int, float]]:
    """Yield the attribute, the row and the value of each entry that is not zero."""
    known = {row: value for row, value in enumerate(values) if not _is_missing(value)}
    numbers = {row: float(value) for row, value in known.items() if isinstance(value, Real)}
    if numbers and len(numbers) == len(known):
        distinct = set(numbers.values())
        if distinct <= {0, 1}:
            return ((name, row, 1.0) for row, value in numbers.items() if value)
        if len(distinct) > 1 and not all(value.is_integer() for value in distinct):
            low, span = min(distinct), max(distinct) - min(distinct)
            return ((name, row, (x - low) / span) for row, x in numbers.items() if x > low)
    return (
        (f"{name}={_spell(item)}", row, 1.0)
        for row, value in known.items()
        for item in (value if isinstance(value, _COLLECTIONS) else [value])
        if not _is_missing(item)
    )


def _is_missing(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def _spell(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
