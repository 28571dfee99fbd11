"""CSV, TSV and space-separated text.

Arrow parses each block in which every line is one full row. Any other block goes through the
`csv` module line by line, which finds what is wrong and where. What a strict parser can read is
never read in another way.
"""

import csv
import logging
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from cotiles.compute.threads import map_ahead
from cotiles.readers import limits
from cotiles.readers.formats import delimiters, quoting
from cotiles.readers.formats.blocks import Block, read_blocks
from cotiles.readers.formats.decoding import UNDECODED, Text
from cotiles.readers.formats.joined import without_repeated_header
from cotiles.readers.formats.layout import (
    Layout,
    find_layout,
    is_comment,
    starts_with_text,
    with_overflow,
)
from cotiles.readers.headers import is_calendar_time
from cotiles.readers.table import BadRow, Chunk, Table
from cotiles.readers.values.cells import as_bytes
from cotiles.settings.input import InputSettings

_SAMPLE_ROWS = 1000
_ESCAPED_QUOTE = re.compile(rb'\\"[^"]')

log = logging.getLogger(__name__)


def open_delimited(text: Text, settings: InputSettings) -> Table:
    # The limit is the whole process's, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.ROW_LENGTH))
    lines = _first_lines(text)
    delimiter = settings.delimiter or delimiters.find_delimiter(lines, settings)
    rows = list(islice(delimiters.split_rows(lines, delimiter), _SAMPLE_ROWS))
    line_counts = [quoting.count_lines(row) for row in rows]
    facts = text.facts(delimiters.KINDS.get(delimiter, f"separated by {delimiter!r}"))
    if quoted_twice := quoting.is_quoted_twice(rows):
        rows = [[quoting.without_quote_marks(cell) for cell in row] for row in rows]
        facts["quote marks"] = "every text has a second pair, which is left out"
    layout = with_overflow(find_layout(text.name, rows, settings), rows, settings)
    if layout.overflow:
        log.warning(
            "%s: the rows are longer than the header. Its %d names are taken for their first "
            "cells, and the rest are not read.",
            text.name,
            layout.width,
        )
    parser = _Parser(text, delimiter, layout, starts_with_text(layout, rows, settings))
    layout = layout._replace(start=sum(line_counts[: layout.start]))
    chunks = partial(_chunks, parser, layout.start)
    if quoted_twice:
        chunks = partial(_without_quote_marks, chunks)
    if layout.header:
        chunks = partial(without_repeated_header, chunks, layout.header)
    return Table(text.name, layout.header, chunks, facts | layout.facts("line"))


def _first_lines(text: Text) -> list[str]:
    """From a second block too, since the first may end early at a long row or inside a cell."""
    return [line for block in islice(read_blocks(text), 2) for line in block.split()] or [""]


def _chunks(parser: "_Parser", skip: int) -> Iterator[Chunk]:
    blocks = read_blocks(parser.text, skip=skip)
    parsed = map_ahead(lambda block: (block, parser.at_once(block)), blocks)
    for block, cells in parsed:
        if cells is not None:
            yield Chunk(cells, np.arange(block.lines.start, block.lines.stop))
            continue
        lines = _Lines(block, (later for later, _ in parsed))
        while lines.waiting:
            yield parser.line_by_line(lines)


def _without_quote_marks(chunks: Callable[[], Iterator[Chunk]]) -> Iterator[Chunk]:
    for chunk in chunks():
        yield replace(chunk, cells=quoting.table_without_quote_marks(chunk.cells))


class _Lines:
    """The lines of a block, and of any later ones that a quoted cell reaches into."""

    def __init__(self, block: Block, later: Iterator[Block]) -> None:
        self._later, self._position = later, 0
        self._lines = block.split()
        self.number = block.lines.start
        """The number of the next line."""
        self.in_doubt_until = 0
        """The lines before this one may be text inside a quote that was never closed."""

    @property
    def waiting(self) -> int:
        return len(self._lines) - self._position

    def peek(self, ahead: int = 0) -> str:
        return self._lines[self._position + ahead].removeprefix("\ufeff")

    def coming(self, ahead: int = 0) -> Iterator[str]:
        """The next lines, as far as one row may reach, without using them up."""
        length = 0
        while ahead < self.waiting or self._extend():
            line = self.peek(ahead)
            if (length := length + len(line) + 1) > limits.ROW_LENGTH + 1:
                return
            yield line + "\n"
            ahead += 1

    def use(self, count: int) -> str:
        self.number += count
        self._position += count
        return "\n".join(self._lines[self._position - count : self._position])

    def _extend(self) -> bool:
        if block := next(self._later, None):
            self._lines = self._lines[self._position :] + block.split()
            self._position = 0
        return block is not None


class _Parser:
    """Makes cells of the lines below the header. It warns once, however often they are read."""

    def __init__(self, text: Text, delimiter: str, layout: Layout, starts_with_text: bool) -> None:
        self.text, self.delimiter, self.width = text, delimiter, layout.width
        self._overflow, self._starts_with_text = layout.overflow, starts_with_text
        self._has_warned = False

    def at_once(self, block: Block) -> pa.Table | None:
        """The cells of a block, if each line is a full row that needs no second look."""
        if not block.is_sound():
            return None
        if b"\\" in block.content and _ESCAPED_QUOTE.search(block.content):
            return None
        names = [str(position) for position in range(self.width + self._overflow)]
        try:
            cells = pyarrow.csv.read_csv(
                pa.py_buffer(block.content),
                pyarrow.csv.ReadOptions(
                    column_names=names, use_threads=False, block_size=len(block.content) + 1
                ),
                pyarrow.csv.ParseOptions(delimiter=self.delimiter),
                pyarrow.csv.ConvertOptions(
                    column_types=dict.fromkeys(names, pa.string()), check_utf8=False
                ),
            )
        except pa.ArrowInvalid:
            return None
        # Arrow passes over blank lines, and forgives a last quote that is never closed.
        if len(cells) != len(block.lines) or cells[-1][-1].as_py().endswith("\n"):
            return None
        if not self._is_regular(block.content, cells.columns):
            return None
        return cells.select(range(self.width))

    def line_by_line(self, lines: _Lines) -> Chunk:
        rows, numbers, unreadable, skipped = [], [], [], Counter[str]()
        end = lines.number + lines.waiting
        while (number := lines.number) < end:
            row, text = self._next_row(lines)
            if row is not None and not "".join(row).strip():
                continue
            if row and self._is_comment(row, text):
                skipped["the line is a comment"] += 1
            elif fault := self._fault(row, text):
                unreadable.append(BadRow(number, *fault, row=text))
            elif row and len(row) < self.width and number < lines.in_doubt_until:
                problem = "the line may belong to a quote that was left open above it"
                unreadable.append(BadRow(number, problem, "Close that quote", row=text))
            elif row:
                rows.append(row[: self.width] + [""] * (self.width - len(row)))
                numbers.append(number)
        return Chunk.of_rows(rows, self.width, numbers, unreadable=unreadable, skipped=skipped)

    def _is_regular(self, content: bytes, columns: list[pa.ChunkedArray]) -> bool:
        if all(map(_has_blank, columns)):
            return False
        if any(ord(mark) in content and _any_starts(columns[0], mark) for mark in "#%"):
            return False
        if self.delimiter == " ":
            return b"\t" not in content and not any(map(_has_blank, columns[:-1]))
        # Arrow keeps the quotes of a cell that has a space before them.
        padded = columns if b'"' in content else columns[:1]
        return b" " not in content or not any(_any_starts(column, " ") for column in padded)

    def _is_comment(self, row: list[str], text: str) -> bool:
        if not is_comment(delimiters.with_whole_comment(row, self.delimiter)):
            return False
        is_whole = len(row) == self.width and self.delimiter != " "
        return not (is_whole and (self._starts_with_text or text.startswith('"')))

    def _next_row(self, lines: _Lines) -> tuple[list[str] | None, str]:
        """The cells of the next row, None if its quotes are broken, and its text."""
        line = lines.peek()
        if '"' not in line:
            return self._split(line), lines.use(1)
        row = quoting.valid_row(lines.coming, self.delimiter, self.width + self._overflow)
        if line.startswith("# ") and (row is None or len(row) != self.width):
            return self._split(line), lines.use(1)
        if row is None:
            return self._broken_row(lines)
        length = quoting.count_lines(row)
        if length > 1 and not self._has_warned:
            self._warn_of_joined_rows(lines, length)
        return row, lines.use(length)

    def _split(self, line: str) -> list[str]:
        if self.delimiter == " ":
            return list(filter(None, line.replace("\t", " ").split(" ")))
        return line.split(self.delimiter)

    def _broken_row(self, lines: _Lines) -> tuple[list[str] | None, str]:
        """Uses up all the lines of a row with broken quotes, so that none is taken for a row."""
        row = quoting.forgiven_row(lines.peek(), self.delimiter)
        if row is not None and not quoting.has_odd_quotes(lines.peek()):
            return row, lines.use(1)
        reach = 1
        for line in lines.coming(1):
            if quoting.has_odd_quotes(line):
                if not self._starts_a_row(lines, reach):
                    return None, lines.use(reach + 1)
                break
            reach += 1
        if row is None:
            lines.in_doubt_until = lines.number + reach
        return row, lines.use(1)

    def _starts_a_row(self, lines: _Lines, ahead: int) -> bool:
        """Whether a line with an odd quote begins a full row, rather than ends a quoted cell."""
        row = quoting.valid_row(partial(lines.coming, ahead), self.delimiter, self.width)
        if row is not None and quoting.count_lines(row) > 1:
            return len(row) == self.width
        return self._are_alike(lines.peek(), lines.peek(ahead))

    def _are_alike(self, first: str, other: str) -> bool:
        """Whether both lines are as wide as the table, with a time in the same column."""
        one, another = self._split(first), self._split(other)
        if min(len(one), len(another)) < self.width:
            return False
        columns = islice(zip(one, another, strict=False), self.width)
        return any(all(map(is_calendar_time, column)) for column in columns)

    def _warn_of_joined_rows(self, lines: _Lines, length: int) -> None:
        if all(self._are_alike(lines.peek(), lines.peek(ahead)) for ahead in range(1, length)):
            self._has_warned = True
            log.warning(
                "%s, lines %d to %d: quotes make these one row, though each looks like a row of "
                "its own. If the quotes are strays, remove them.",
                self.text.name,
                lines.number,
                lines.number + length - 1,
            )

    def _fault(self, row: list[str] | None, text: str) -> tuple[str, str] | None:
        if "\0" in text:
            return "the row holds a NUL character", "Remove it, or give the file's --encoding"
        if UNDECODED.search(text):
            return f"the row is not {self.text.encoding} text", "Give the file's --encoding"
        if row is None:
            remedy = "Close it, and write each quote inside a cell twice"
            return "a quote is opened and never closed", remedy
        if not self._overflow and "".join(row[self.width :]).strip():
            remedy = "Put quotes around a value that holds the delimiter"
            return f"the row has more than the table's {self.width} columns", remedy
        return None


def _has_blank(column: pa.ChunkedArray) -> bool:
    return not pc.min(pc.binary_length(column)).as_py()


def _any_starts(column: pa.ChunkedArray, mark: str) -> bool:
    texts = map(as_bytes, column.chunks)
    return any(ord(mark) in content.take(at[:-1][at[:-1] < at[1:]]) for content, at in texts)
