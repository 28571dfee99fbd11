"""Turning a row that lists several actors into one row for each pair."""

import logging
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product

import numpy as np
import pyarrow as pa

from cotiles.readers.table import Chunk
from cotiles.readers.values.cells import as_text

Split = Callable[[str], list[str]]

_NOBODY = "the row names nobody else"
_MASS_MAIL = "the row lists more than {:,} actors"

log = logging.getLogger(__name__)


def warn_of_mass_mails(name: str, skipped: Counter[str], most: int) -> None:
    """Say how many rows of the source called `name` were left out for listing over `most`."""
    if count := skipped[_MASS_MAIL.format(most)]:
        log.warning(
            "%s: rows that list more than %d actors were left out, as mass mails: %d. To read "
            "them, raise --max-recipients.",
            name,
            most,
            count,
        )


@dataclass(frozen=True)
class Pairing:
    """Which columns hold the actors of a row, and how to find them in a cell.

    Attributes:
        source: The position of the source column.
        targets: The columns of the targets, of which the first receives the result. With none,
            each source gets a row to itself, to be paired through its item.
        split_source: Gives the actors in a source cell.
        split_target: Gives the actors in a target cell.
        most: A row with more targets than this is skipped.
        is_group: Everybody in the source cell interacts with everybody else in it.
    """

    source: int
    targets: tuple[int, ...]
    split_source: Split
    split_target: Split
    most: int
    is_group: bool = False

    def spread(self, chunk: Chunk) -> Chunk:
        """Repeat each row for each of its pairs, with one actor in the cell of each end."""
        split_source, split_target = cache(self.split_source), cache(self.split_target)
        positions = (self.source, *self.targets)
        columns = [as_text(chunk.column(at)).to_pylist() for at in positions]
        skipped = Counter(chunk.skipped)
        rows: list[int] = []
        pairs: list[tuple[str, str]] = []
        for row, (source_cell, *target_cells) in enumerate(zip(*columns, strict=True)):
            sources = _once(split_source(source_cell))
            targets = _once(actor for cell in target_cells for actor in split_target(cell))
            if self.targets and max(len(sources), len(targets)) > self.most:
                skipped[_MASS_MAIL.format(self.most)] += 1
            elif found := self._pairs(sources, targets):
                pairs += found
                rows += [row] * len(found)
            else:
                skipped[_NOBODY] += 1
        taken = np.array(rows, np.int64)
        cells = chunk.cells.take(taken)
        for end, at in enumerate(positions[:2]):
            actors = pa.array([pair[end] for pair in pairs], pa.string())
            cells = cells.set_column(at, cells.column_names[at], actors)
        return Chunk(cells, chunk.lines[taken], chunk.unreadable, skipped)

    def _pairs(self, sources: list[str], targets: list[str]) -> list[tuple[str, str]]:
        if self.is_group:
            return list(combinations(sources, 2))
        if not self.targets:
            return [(source, "") for source in sources]
        # A missing source stays a blank cell, which makes the row a bad one.
        return list(product(sources or [""], targets))


def _once(actors: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(actors))
