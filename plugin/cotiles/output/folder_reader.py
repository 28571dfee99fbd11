"""The tables of the folder that `cotiles analyze` wrote, with their types back."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from cotiles.errors import InputError

_LISTS = {
    "communityIds": int,
    "coreCommunityIds": int,
    "topLabels": str,
    "labels": str,
    "topLabelNames": str,
    "labelNames": str,
}
_TIMES = ("bornAt", "endedAt", "latestAt", "at", "end", "lastSeenAt", "attentionSince")
_FRACTIONS = (
    *("outlierScore", "communityFocus", "labelSetMatch", "misfitScore"),
    *("changeScore", "attentionScore", "strength"),
)
"""These would be read as integers if every value were 0 or 1."""
_TEXT = {
    "actors": (
        *("id", "name", "verdict"),
        *("outlierReason", "attentionReason", "dropoutReason", "silenceReason"),
    ),
    "communities": ("name", "strengthLevel"),
    "edges": ("source", "target"),
    "events": (),
    "windows": (),
}
_GUARD = re.compile(r"^'(?=\s*[=+\-@]|[\t\r])")
"""What `csv_cell` puts before text that a spreadsheet would take for a formula."""
_ROWS_AT_ONCE = 200_000


def folder_table(folder: Path, table: str) -> pd.DataFrame:
    """The active `actors`, the living `communities` or the live `edges`."""
    with explaining_damage(folder):
        last = int(table_since(folder, "windows")["window"].iloc[-1])
        return table_since(folder, table, last).drop(columns="window")


def table_since(folder: Path, table: str, window: int = 0) -> pd.DataFrame:
    """The rows of this window and of all later ones."""
    return _typed(_rows_since(folder / f"{table}.csv", window, _TEXT[table]), _TEXT[table])


@contextmanager
def explaining_damage(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{error.filename}: {error.strerror}. Name a folder that `cotiles analyze` wrote."
        ) from error
    except (ValueError, TypeError, LookupError) as error:
        raise InputError(
            f"{folder} is not as `cotiles analyze` wrote it ({error}). Run that again."
        ) from error


def _rows_since(path: Path, window: int, text: tuple[str, ...]) -> pd.DataFrame:
    as_text = {*text, *_LISTS}
    with pd.read_csv(
        path,
        dtype=dict.fromkeys(as_text, str)
        | dict.fromkeys(("communityId", "otherId"), "Int64")
        | dict.fromkeys(_FRACTIONS, float),
        keep_default_na=False,
        na_values={name: [""] for name in pd.read_csv(path, nrows=0) if name not in as_text},
        chunksize=_ROWS_AT_ONCE,
    ) as chunks:
        rows = pd.concat(chunk[chunk["window"] >= window] for chunk in chunks)
    return rows.reset_index(drop=True)


def _typed(rows: pd.DataFrame, text: tuple[str, ...]) -> pd.DataFrame:
    # A folder of the first release has no strengths.
    for name in rows.columns.intersection(text):
        rows[name] = rows[name].str.replace(_GUARD, "", regex=True)
    if "verdict" in rows:
        rows["verdict"] = pd.Series([verdict or None for verdict in rows["verdict"]], dtype=object)
    for name, kind in _LISTS.items():
        if name in rows:
            cells = (_GUARD.sub("", cell).split(";") for cell in rows[name])
            rows[name] = pd.Series([[kind(x) for x in cell if x] for cell in cells], dtype=object)
    for name in rows.columns.intersection(_TIMES):
        rows[name] = pd.to_datetime(rows[name], utc=True, format="ISO8601").dt.as_unit("us")
    return rows
