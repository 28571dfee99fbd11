"""Result columns as a pandas DataFrame."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cotiles.output.columns import Columns


def as_frame(table: Columns) -> pd.DataFrame:
    return pd.DataFrame({name: _as_series(column) for name, column in table.items()})


def _as_series(column: NDArray | list) -> Any:
    if isinstance(column, np.ma.MaskedArray):
        return pd.arrays.IntegerArray(column.data, np.ma.getmaskarray(column))
    if isinstance(column, list) or column.dtype == object:
        return pd.Series(column, dtype=None if len(column) else object).infer_objects()
    if column.dtype.kind == "M":
        return pd.Series(column).dt.tz_localize("UTC")
    return column
