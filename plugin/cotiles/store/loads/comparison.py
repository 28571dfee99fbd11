"""Compares the rows of a load's sources with those of the graph, in bounded memory.

Rows are counted by a hash of all that they say. The graph *holds* each row some number of times,
and the sources *want* it as often as the source that has it most. What is wanted more often than
it is held is *missing*. A *clash* pairs a missing row with a relationship that is held but not
wanted, and has the same ends and time: the two differ only in their labels or amounts.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.readers import Batches
from cotiles.store.loads.marks import UNMARKED, MarkedRows, MarkReader
from cotiles.store.reading.rows import row_hashes
from cotiles.stream.interactions import Interaction, Interactions

# `place` is a hash of the ends and the time. `seen` counts a row within the latest `source`.
_TABLES = """
CREATE TABLE counts (
  hash INTEGER PRIMARY KEY, place INTEGER, time INTEGER, held INTEGER DEFAULT 0,
  wanted INTEGER DEFAULT 0, source INTEGER, seen INTEGER);
CREATE TABLE unwanted (hash INTEGER, element TEXT, load INTEGER);
CREATE TABLE clashes (hash INTEGER, held_hash INTEGER, time INTEGER, element TEXT, load INTEGER);
CREATE INDEX clashes_by_hash ON clashes (hash);
"""
_HOLD = """
INSERT INTO counts (hash, place, time, held) VALUES (?, ?, ?, ?)
ON CONFLICT (hash) DO UPDATE SET held = held + ?4
"""
_WANT = """
INSERT INTO counts (hash, place, time, wanted, seen, source) VALUES (?, ?, ?, ?4, ?4, ?5)
ON CONFLICT (hash) DO UPDATE SET
  wanted = max(wanted, iif(source = ?5, seen, 0) + ?4),
  seen = iif(source = ?5, seen, 0) + ?4,
  source = ?5
"""
_SPAN_OF_CLASHES = """
SELECT min(time), max(time) FROM counts
WHERE held > wanted AND place IN (SELECT place FROM counts WHERE wanted > held)
"""
# Where several relationships could pair with a row, those of a load come before the application's,
# and first of all those of the load that differs most: it is the one that is being read again.
_PAIR = """
WITH copies AS (
  SELECT *, row_number() OVER (PARTITION BY hash ORDER BY load DESC) AS copy,
         count(*) OVER (PARTITION BY load) AS of_its_load
  FROM unwanted
), spare AS (
  SELECT hash, place, time, element, load, row_number() OVER (
    PARTITION BY place ORDER BY load = :unmarked, of_its_load DESC, load, hash) AS turn
  FROM copies JOIN counts USING (hash) WHERE copy <= held - wanted
), missing AS (
  SELECT hash, place, wanted - held AS turns,
         sum(wanted - held) OVER (PARTITION BY place ORDER BY hash) AS last_turn
  FROM counts WHERE wanted > held
)
INSERT INTO clashes
SELECT missing.hash, spare.hash, time, element, load FROM spare JOIN missing USING (place)
WHERE turn > last_turn - turns AND turn <= last_turn
"""
_AMONG = "hash IN (SELECT value FROM json_each(?))"


class Clashes(NamedTuple):
    """The clashes with the relationships of one load, or with the unmarked ones."""

    load: int
    rows: int
    first: int
    last: int


class Replacement(NamedTuple):
    """The relationship that is to take the labels of the row at `position` in a batch."""

    position: int
    element: str
    load: int


class Comparison:
    """Close it to delete the temporary file in which it counts."""

    def __init__(self, reader: MarkReader) -> None:
        self._reader = reader
        self._scratch = sqlite3.connect("")
        self._scratch.executescript(_TABLES)

    def close(self) -> None:
        """Delete the temporary file."""
        self._scratch.close()

    def count(self, batches: Batches, spans: Iterable[tuple[int, int]]) -> None:
        """Count the sources' rows and the graph's. `spans` are disjoint, and cover the sources."""
        for first, last in spans:
            for page in self._reader.pages(first - 1, last):
                self._scratch.executemany(_HOLD, _distinct(page.rows.interactions))
        for source, (_, parts) in enumerate(batches.by_source()):
            for part in parts:
                self._scratch.executemany(_WANT, ((*row, source) for row in _distinct(part)))

    def missing(self) -> int:
        """How many rows the sources have and the graph lacks."""
        return self._sum("SELECT sum(wanted - held) FROM counts WHERE wanted > held")

    def unwanted(self) -> int:
        """How many rows the graph has in the sources' spans of time, and the sources lack."""
        return self._sum("SELECT sum(held - wanted) FROM counts WHERE held > wanted")

    def find_clashes(self) -> list[Clashes]:
        """Pair the rows that differ only in their labels. Call it once, after `count`."""
        first, last = self._scratch.execute(_SPAN_OF_CLASHES).fetchone()
        if first is None:
            return []
        for page in self._reader.marked_pages(first - 1, last):
            hashes = _hashes(page.interactions)
            spare = self._look_up("held - wanted", hashes)
            rows = zip(hashes, page.elements.tolist(), page.loads.tolist(), strict=True)
            unwanted = (row for row in rows if row[0] in spare)
            self._scratch.executemany("INSERT INTO unwanted VALUES (?, ?, ?)", unwanted)
        self._scratch.execute(_PAIR, {"unmarked": UNMARKED})
        by_load = "SELECT load, count(*), min(time), max(time) FROM clashes GROUP BY load"
        return [Clashes(*row) for row in self._scratch.execute(by_load)]

    def example(self, batches: Batches, *, unmarked: bool) -> tuple[str, Interaction, Interaction]:
        """The first row that clashes: its source's name, the row, and the graph's version.

        With `unmarked`, it is the first that clashes with a relationship that no load wrote.
        """
        query = f"SELECT hash, held_hash FROM clashes WHERE {_AMONG} AND (load = ? OR NOT ?)"
        for report, parts in batches.by_source():
            for part in parts:
                hashes = _hashes(part)
                pairs = dict(self._scratch.execute(query, [json.dumps(hashes), UNMARKED, unmarked]))
                for key, row in zip(hashes, part, strict=True):
                    if key in pairs:
                        return report.name, row, self._held_row(row, pairs[key])
        raise AssertionError("An example was asked for where nothing clashes.")

    def take_missing(self, batch: Interactions) -> Interactions:
        """The rows of a batch that the graph lacks. From now on they count as held."""
        hashes = _hashes(batch)
        left = self._look_up("wanted - held", hashes)
        is_missing = _spend(left, hashes)
        update = "UPDATE counts SET held = wanted - ?2 WHERE hash = ?1"
        self._scratch.executemany(update, left.items())
        return batch.take(is_missing)

    def take_replacements(self, missing: Interactions) -> list[Replacement]:
        """The loaded relationships that clash with these rows. Each is handed out once."""
        hashes = _hashes(missing)
        query = f"SELECT hash, rowid, element, load FROM clashes WHERE {_AMONG} AND load <> ?"
        waiting = defaultdict(list)
        for key, *clash in self._scratch.execute(query, [json.dumps(hashes), UNMARKED]):
            waiting[key].append(clash)
        replacements = []
        for position, key in enumerate(hashes):
            if waiting[key]:
                clash, element, load = waiting[key].pop()
                self._scratch.execute("DELETE FROM clashes WHERE rowid = ?", [clash])
                replacements.append(Replacement(position, element, load))
        return replacements

    def adoptable(self, spans: Iterable[tuple[int, int]]) -> Iterator[tuple[Interactions, list]]:
        """Unmarked relationships that equal rows of the sources, with their element ids.

        Each row of a source accounts for one relationship, and a marked one is counted first.
        """
        for first, last in spans:
            for page in self._reader.marked_pages(first - 1, last):
                chosen = self._adoptable_in(page)
                if len(chosen):
                    yield page.interactions.take(chosen), page.elements[chosen].tolist()

    def _adoptable_in(self, page: MarkedRows) -> NDArray[np.intp]:
        hashes = row_hashes(page.interactions).view(np.int64)
        left = self._look_up("wanted", hashes.tolist())
        _spend(left, hashes[page.loads != UNMARKED].tolist())
        unmarked = np.flatnonzero((page.loads == UNMARKED) & page.bare)
        return unmarked[_spend(left, hashes[unmarked].tolist())]

    def _held_row(self, row: Interaction, key: int) -> Interaction:
        held = self._reader.rows(row.time - 1, row.time).interactions
        return dict(zip(_hashes(held), held, strict=True)).get(key, Interaction(*row[:3]))

    def _look_up(self, amount: str, hashes: list[int]) -> dict[int, int]:
        """An expression over `counts` for each of the hashes, where it is positive."""
        query = f"SELECT hash, {amount} FROM counts WHERE {_AMONG} AND {amount} > 0"
        return dict(self._scratch.execute(query, [json.dumps(hashes)]))

    def _sum(self, query: str) -> int:
        return self._scratch.execute(query).fetchone()[0] or 0


def _hashes(batch: Interactions) -> list[int]:
    return row_hashes(batch).view(np.int64).tolist()


def _distinct(batch: Interactions) -> Iterator[tuple[int, int, int, int]]:
    """The hash, the place and the time of each distinct row, and how often it occurs."""
    no_optional: dict[str, Any] = dict.fromkeys(batch.optional)
    unlabelled = replace(
        batch,
        label_start=np.zeros_like(batch.label_start),
        label_codes=batch.label_codes[:0],
        **no_optional,
    )
    places = row_hashes(unlabelled).view(np.int64)
    hashes = row_hashes(batch).view(np.int64)
    hashes, rows, counts = np.unique(hashes, return_index=True, return_counts=True)
    columns = (hashes, places[rows], batch.time[rows], counts)
    return zip(*(column.tolist() for column in columns), strict=True)


def _spend(left: dict[int, int], hashes: list[int]) -> NDArray[np.bool_]:
    """Take one from `left` for each hash in turn, and say for which there was one to take."""
    taken = np.zeros(len(hashes), bool)
    for position, key in enumerate(hashes):
        if left.get(key):
            left[key] -= 1
            taken[position] = True
    return taken
