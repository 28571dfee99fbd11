"""Files that were joined end to end, as by `cat`, so that their header comes again and again."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from cotiles.readers.table import Chunk
from cotiles.readers.values.cells import to_numpy

_PADDING = " \t\ufeff"


def without_repeated_header(
    chunks: Callable[[], Iterator[Chunk]], header: list[str]
) -> Iterator[Chunk]:
    """Leave out, and count, each row in which every cell is the name of its column."""
    for chunk in chunks():
        repeats = np.ones(len(chunk), bool)
        for position, name in enumerate(header):
            if repeats.any():
                cells = pc.utf8_trim(chunk.column(position), _PADDING).fill_null("")
                repeats &= to_numpy(pc.equal(cells, name))
        if repeats.any():
            skipped = chunk.skipped + Counter({"the row repeats the header": int(repeats.sum())})
            cells, lines = chunk.cells.filter(~repeats), chunk.lines[~repeats]
            chunk = replace(chunk, cells=cells, lines=lines, skipped=skipped)
        yield chunk
