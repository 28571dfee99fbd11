"""An answer as a DataFrame."""

from datetime import datetime
from typing import Any

import pandas as pd

from cotiles.store.answer import Answer


def to_frame(answer: Answer) -> pd.DataFrame:
    return pd.DataFrame({key: _series([row[key] for row in answer.rows]) for key in answer.columns})


def _series(values: list[Any]) -> pd.Series:
    """Whole numbers stay whole beside a gap, and instants of several zones share a column."""
    column = pd.Series(values, dtype=object)
    present = [value for value in values if value is not None]
    kinds = set(map(type, present))
    if kinds == {int} and len(present) < len(values):
        return column.astype("Int64")
    if kinds == {datetime} and all(value.tzinfo for value in present):
        return column.astype("datetime64[us, UTC]")
    return column.infer_objects()
