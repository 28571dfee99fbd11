"""Ids that differ only in case: two actors with a warning, or one under `--ignore-case`."""

import logging
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cotiles.readers.table import Columns, Table, shown
from cotiles.readers.values.cells import encode, is_text

log = logging.getLogger(__name__)


def with_lower_case_ids(table: Table, columns: Columns) -> Table:
    """Put the ids of both ends in lower case."""
    ends = [at for at in (columns.source, columns.target) if at is not None]
    facts = table.facts | {"ids": "in lower case"}
    return replace(table.with_cells_changed(ends, _lowered), facts=facts)


def warn_of_case(name: str, actors: pa.Array) -> None:
    """Warn if two of the distinct ids of the source called `name` differ only in case."""
    lowered = _lowered(actors)
    if lowered.equals(actors):
        return
    distinct, codes = encode(lowered)
    if len(distinct) == len(actors):
        return
    first, second = actors.filter(codes == np.bincount(codes).argmax())[:2].to_pylist()
    log.warning(
        "%s: ids such as '%s' and '%s' differ only in case, and are read as two actors. If they "
        "are one, give --ignore-case.",
        name,
        shown(first),
        shown(second),
    )


def _lowered(cells: pa.Array) -> pa.Array:
    return pc.utf8_lower(cells) if is_text(cells) else cells
