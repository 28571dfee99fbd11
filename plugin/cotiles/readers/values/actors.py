"""Actor ids: text as written, or a DataFrame's integers."""

from typing import NamedTuple
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.readers import limits
from cotiles.readers.values.cells import (
    EXACT_FLOAT,
    Fault,
    as_text,
    cast_or_none,
    is_text,
    lengths,
    matches,
    to_numpy,
)
from cotiles.readers.values.distinct import encode_many

_SPOILT = r"^(?:\d(?:[.,]\d+)?E\+[01]\d|#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!))$"
_SEVERAL = r"""^\[["'{].*\]$|^[^@]+@\S+\s*[,;][^@]+@"""
_WHOLE_FLOAT = r"^\s*(-?\d+)\.0\s*$"


class Ids(NamedTuple):
    """Columns of ids coded together: `codes` and `faults` have an entry for each column."""

    names: pa.Array
    codes: list[NDArray[np.int32]]
    faults: list[list[Fault]]


def read_ids(columns: list[pa.Array], integers: bool, tidy: bool) -> Ids:
    if integers:
        ids = _read_integers([column.cast(pa.int64()) for column in columns])
    else:
        ids = _read_text([as_text(column) for column in columns], tidy)
    for column, faults in zip(columns, ids.faults, strict=True):
        if pa.types.is_floating(column.type):
            faults.append(_rounded(column))
    return ids


def encode_tidied(text: pa.Array) -> tuple[pa.Array, NDArray[np.int32]]:
    """Texts coded as one if they differ only in padding, or in how their accents are stored."""
    names, codes = encode_many(text)
    tidied = pc.utf8_trim_whitespace(names)
    if not pc.all(pc.string_is_ascii(tidied), min_count=0).as_py():
        tidied = pa.array([normalize("NFC", name) for name in tidied.to_pylist()], pa.string())
    if tidied.equals(names):
        return names, codes
    names, recoding = encode_many(tidied)
    return names, recoding[codes]


def are_whole_floats(column: pa.Array) -> bool:
    """Whether each id is like `12.0`, as pandas writes integers once one has been missing."""
    if not is_text(column):
        return False
    pattern = f"{_WHOLE_FLOAT}|^$"
    return all(matches(as_text(cells), pattern).all() for cells in (column[:20], column))


def without_fraction(column: pa.Array) -> pa.Array:
    return pc.replace_substring_regex(column, _WHOLE_FLOAT, r"\1")


def are_integers(column: pa.Array) -> bool:
    # One missing value is enough for pandas to make floats of a column of integers.
    is_number = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    return is_number and cast_or_none(column, pa.int64()) is not None


def _read_integers(columns: list[pa.Array]) -> Ids:
    names, codes = encode_many(pa.concat_arrays(columns).fill_null(0))
    faults = [[_missing(to_numpy(column.is_null()))] for column in columns]
    return Ids(names, np.split(codes, len(columns)), faults)


def _read_text(columns: list[pa.Array], tidy: bool) -> Ids:
    names, codes = (encode_tidied if tidy else encode_many)(pa.concat_arrays(columns))
    spoilt, several = _matching(names, _SPOILT, _SEVERAL)
    too_long = f"the id is longer than {limits.ID_LENGTH:,} characters"
    of_names = [
        _missing(lengths(pc.utf8_trim_whitespace(names)) == 0),
        Fault(lengths(names) > limits.ID_LENGTH, too_long, "Check that the column holds ids"),
        Fault(spoilt, "the id was spoilt by a spreadsheet", "Export it as text"),
        Fault(several, "the cell holds several ids", "Give --id-separator or --participants"),
    ]
    parts = np.split(codes, len(columns))
    faults = [
        [fault._replace(rows=fault.rows[part]) for fault in of_names if fault.rows.any()]
        for part in parts
    ]
    return Ids(names, parts, faults)


def _matching(names: pa.Array, *patterns: str) -> NDArray[np.bool_]:
    """Which names match each of the patterns, which all need punctuation. Most ids have none."""
    punctuated = ~to_numpy(pc.ascii_is_alnum(names))
    suspects = names.filter(punctuated)
    found = np.zeros((len(patterns), len(names)), bool)
    found[:, punctuated] = [matches(suspects, pattern) for pattern in patterns]
    return found


def _missing(rows: NDArray[np.bool_]) -> Fault:
    return Fault(rows, "the id is missing", "Fill it in")


def _rounded(column: pa.Array) -> Fault:
    exact = EXACT_FLOAT if pa.types.is_float64(column.type) else 2**24
    rows = np.abs(to_numpy(column.cast(pa.float64()))) >= exact
    return Fault(rows, "the id is a float that has lost digits", "Keep the column as text")
