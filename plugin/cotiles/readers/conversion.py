"""From a table's cells to interactions."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from cotiles.compute.threads import map_ahead
from cotiles.errors import InputError
from cotiles.readers.parts import ConvertedPart
from cotiles.readers.table import BadRow, Chunk, Columns, Table
from cotiles.readers.values.actors import (
    Ids,
    are_integers,
    are_whole_floats,
    read_ids,
    without_fraction,
)
from cotiles.readers.values.amounts import DecimalMark, find_decimal_mark, read_amounts
from cotiles.readers.values.cells import Fault, as_text, lengths, to_numpy
from cotiles.readers.values.labels import Labels, read_labels
from cotiles.readers.values.time_survey import TimeSurvey
from cotiles.readers.values.times import (
    TimeCells,
    TimeFormat,
    join_day_and_clock,
    read_times,
    sort_cells,
)
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import Interactions

Labeller = Callable[[pa.Array], Labels]
"""Makes labels from a column of free text."""

_EAGER_BYTES, _STREAMED_BYTES = 16 << 20, 4 << 20
"""The size of the cells converted together. Several times as much memory is in use meanwhile."""


class Converted(NamedTuple):
    part: ConvertedPart
    bad_rows: list[BadRow]
    skipped: Counter[str]


class Conversion:
    """A table with its columns known. Making one reads the whole of the time column.

    If `eager`, that pass also converts the rows, in the time format that the first of them
    suggest, and keeps them if the whole column agrees. The table is then parsed once, and its
    cells are never all held.
    """

    def __init__(
        self, table: Table, columns: Columns, settings: InputSettings, eager: bool = False
    ) -> None:
        self.table, self.columns, self._settings = table, columns, settings
        self._large_chunks = partial(table.large_chunks, _EAGER_BYTES if eager else _STREAMED_BYTES)
        self._ends = [at for at in (columns.source, columns.target) if at is not None]
        self._floats = [
            at for at in self._ends if table.is_file and self._all(are_whole_floats, at)
        ]
        # Ids are integers only if both ends always are, so that 7 and "7" are one actor.
        self._integers = not table.is_file and all(self._all(are_integers, at) for at in self._ends)
        self._decimal_mark = self._find_decimal_mark()
        self._time_format, self._kept = TimeFormat(), list[Converted]()
        if columns.time is not None:
            guess = self._guess(columns.time) if eager else None
            self._time_format, self._kept = self._survey(columns.time, guess)

    def facts(self) -> dict[str, str]:
        parts = self.columns._asdict()
        names = {part: self.table.column_name(at) for part, at in parts.items() if at is not None}
        for part in ("source", "target"):
            if parts[part] in self._floats:
                names[part] += ": whole numbers, without their .0"
        if self.columns.time is not None:
            names["time"] += f": {self._time_format.description}"
        if self._decimal_mark == ",":
            names["amount"] += ": with a decimal comma"
        if self.columns.labels is None and self.columns.text is None:
            names["labels"] = "none"
        width = len(self.table.header or ())
        used = (*self.columns, *self.table.recipients)
        if unused := [self.table.column_name(at) for at in range(width) if at not in used]:
            names["not read"] = ", ".join(unused)
        return self.table.facts | names

    def texts(self) -> Iterator[pa.Array]:
        if self.columns.text is not None:
            yield from (as_text(chunk.column(self.columns.text)) for chunk in self.table.chunks())

    def convert(self, labeller: Labeller | None) -> Iterator[Converted]:
        def convert(chunk: Chunk) -> Converted:
            at = self.columns.time
            cells = None if at is None else self._time_cells(chunk, at)
            return self._convert(chunk, cells, self._time_format, labeller)

        if self._kept:
            return iter(self._kept)
        # The stemmer keeps state, so text is labelled on one thread.
        return (map if labeller else map_ahead)(convert, self._large_chunks())

    def _convert(
        self, chunk: Chunk, cells: TimeCells | None, form: TimeFormat, labeller: Labeller | None
    ) -> Converted:
        columns = self.columns
        ids = self._ids(chunk)
        times, time_faults = read_times(cells, form) if cells else (np.zeros(len(chunk)), [])
        labels, label_faults = self._labels(chunk, labeller)
        removal, sign_faults = self._removals(chunk)
        extra, item_faults = self._extra(chunk)
        amounts, amount_faults = self._amounts(chunk)
        found = zip(
            [*self._ends, columns.item, columns.time, columns.labels, columns.sign, columns.amount],
            [*ids.faults, item_faults, time_faults, label_faults, sign_faults, amount_faults],
            strict=True,
        )
        faults = [(at, fault) for at, some in found if at is not None for fault in some]
        bad, bad_rows = self._bad_rows(chunk, faults)
        rows = Interactions.from_codes(
            (), ids.codes[0], ids.codes[-1], times, *labels, removal, amount=amounts
        )
        part = ConvertedPart(ids.names, rows, extra)
        if bad.any():
            part = part.take(np.flatnonzero(~bad))
        return Converted(part, sorted([*chunk.unreadable, *bad_rows]), chunk.skipped)

    def _guess(self, position: int) -> TimeFormat | None:
        survey = self._new_survey(position)
        for chunk in islice(self.table.chunks(), 1):
            survey.add(self._time_cells(chunk, position), chunk.lines)
        try:
            return survey.decide()
        except InputError:
            return None

    def _survey(
        self, position: int, guess: TimeFormat | None
    ) -> tuple[TimeFormat, list[Converted]]:
        """The column's format and, if that is `guess`, the converted chunks."""

        def look(chunk: Chunk) -> tuple[TimeCells, NDArray[np.int64], list[Converted]]:
            cells = self._time_cells(chunk, position)
            return cells, chunk.lines, [self._convert(chunk, cells, guess, None)] if guess else []

        survey, kept = self._new_survey(position), []
        for cells, lines, converted in map_ahead(look, self._large_chunks()):
            survey.add(cells, lines)
            kept += converted
        form = survey.decide()
        survey.warn_of_strays(form)
        return form, kept if form == guess else []

    def _new_survey(self, position: int) -> TimeSurvey:
        table = self.table
        return TimeSurvey(
            self._settings,
            header=table.header[position] if table.header else "",
            place=lambda line: f"{table.place(line)}, {table.column_name(position)}",
        )

    def _all(self, test: Callable[[pa.Array], bool], position: int) -> bool:
        return all(test(chunk.column(position)) for chunk in self.table.chunks())

    def _ids(self, chunk: Chunk) -> Ids:
        cells = [
            without_fraction(chunk.column(at)) if at in self._floats else chunk.column(at)
            for at in self._ends
        ]
        return read_ids(cells, self._integers, tidy=self.table.is_file)

    def _time_cells(self, chunk: Chunk, position: int) -> TimeCells:
        cells = chunk.column(position)
        if self.columns.clock is not None:
            cells = join_day_and_clock(cells, chunk.column(self.columns.clock))
        return sort_cells(cells)

    def _labels(self, chunk: Chunk, labeller: Labeller | None) -> tuple[Labels, list[Fault]]:
        labels, faults = Labels.none(len(chunk)), list[Fault]()
        if self.columns.labels is not None:
            cells = chunk.column(self.columns.labels)
            labels, faults = read_labels(cells, self._settings.label_separator)
        if self.columns.text is not None and labeller:
            labels = labels.beside(labeller(as_text(chunk.column(self.columns.text))))
        return labels, faults

    def _find_decimal_mark(self) -> DecimalMark:
        """The whole column decides, since `1.250` alone could be read either way."""
        position = self.columns.amount
        if position is None:
            return "."
        cells = (chunk.column(position) for chunk in self.table.chunks())
        return find_decimal_mark(cells, f"{self.table.name}, {self.table.column_name(position)}")

    def _amounts(self, chunk: Chunk) -> tuple[NDArray[np.float64] | None, list[Fault]]:
        if self.columns.amount is None:
            return None, []
        return read_amounts(chunk.column(self.columns.amount), self._decimal_mark)

    def _removals(self, chunk: Chunk) -> tuple[NDArray[np.bool_] | None, list[Fault]]:
        if self.columns.sign is None:
            return None, []
        signs = pc.utf8_trim_whitespace(as_text(chunk.column(self.columns.sign)))
        adds, removes = (to_numpy(pc.equal(signs, sign)) for sign in "+-")
        return removes, [Fault(~(adds | removes), "the action is neither + nor -", "Correct it")]

    def _extra(self, chunk: Chunk) -> tuple[pa.Array | None, list[Fault]]:
        position = self.columns.extra if self.columns.item is None else self.columns.item
        if position is None:
            return None, []
        cells = pc.utf8_trim_whitespace(as_text(chunk.column(position)))
        return cells, [Fault(lengths(cells) == 0, "the item is missing", "Fill it in")]

    def _bad_rows(
        self, chunk: Chunk, faults: list[tuple[int, Fault]]
    ) -> tuple[NDArray[np.bool_], list[BadRow]]:
        """Each bad row, for its first fault. Unless they are to be saved, a few will do."""
        bad, bad_rows = np.zeros(len(chunk), bool), []
        for position, fault in faults:
            rows = np.flatnonzero(fault.rows & ~bad)[: None if self._settings.skip_bad_rows else 1]
            if not len(rows):
                continue
            bad |= fault.rows
            columns = chunk.cells.take(rows).columns
            texts = [as_text(column.combine_chunks()).to_pylist() for column in columns]
            name = self.table.column_name(position)
            bad_rows += [
                BadRow(line, fault.problem, fault.remedy, _joined(cells), name, cells[position])
                for line, *cells in zip(chunk.lines[rows].tolist(), *texts, strict=True)
            ]
        return bad, bad_rows


def _joined(cells: list[str]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue().removesuffix("\r\n")
