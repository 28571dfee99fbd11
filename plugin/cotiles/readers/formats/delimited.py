"""CSV, TSV and space-separated text.

Arrow parses each block in which every line is one full row. Any other block goes through the
`csv` module line by line, which finds what is wrong and where.
"""

import csv
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from cotiles.compute.threads import map_ahead
from cotiles.readers import limits
from cotiles.readers.formats import delimiters
from cotiles.readers.formats.blocks import Block, read_blocks
from cotiles.readers.formats.decoding import UNDECODED, Text
from cotiles.readers.formats.layout import Layout, find_layout, is_comment
from cotiles.readers.headers import is_calendar_time
from cotiles.readers.table import BadRow, Chunk, Table
from cotiles.readers.values.cells import as_bytes
from cotiles.settings.input import InputSettings

_SAMPLE_LINES = 1000


def open_delimited(text: Text, settings: InputSettings) -> Table:
    # The limit is the whole process's, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.ROW_LENGTH))
    lines = _first_lines(text)
    delimiter = settings.delimiter or delimiters.find_delimiter(lines, settings)
    layout = find_layout(text.name, delimiters.sample_rows(lines, delimiter), settings)
    facts = text.facts(delimiters.KINDS.get(delimiter, f"separated by {delimiter!r}"))
    chunks = partial(_chunks, text, delimiter, layout)
    return Table(text.name, layout.header, chunks, facts | layout.facts("line"))


def _first_lines(text: Text) -> list[str]:
    """From a second block too, if the first ends early at a long row."""
    lines = (line for block in islice(read_blocks(text), 2) for line in block.split())
    return list(islice(lines, _SAMPLE_LINES)) or [""]


def _chunks(text: Text, delimiter: str, layout: Layout) -> Iterator[Chunk]:
    parser = _Parser(delimiter, layout.width, text.encoding)
    blocks = read_blocks(text, skip=layout.start)
    parsed = map_ahead(lambda block: (block, parser.at_once(block)), blocks)
    for block, cells in parsed:
        if cells is not None:
            yield Chunk(cells, np.arange(block.lines.start, block.lines.stop))
            continue
        lines = _Lines(block, (later for later, _ in parsed))
        while lines.waiting:
            yield parser.line_by_line(lines)


class _Lines:
    """The lines of a block, and of any later ones that a quoted cell reaches into."""

    def __init__(self, block: Block, later: Iterator[Block]) -> None:
        self._later, self._position = later, 0
        self._lines = block.split()
        self.number = block.lines.start
        """Of the next line."""

    @property
    def waiting(self) -> int:
        return len(self._lines) - self._position

    def peek(self, ahead: int = 0) -> str:
        return self._lines[self._position + ahead].removeprefix("\ufeff")

    def coming(self) -> Iterator[str]:
        """The next lines, as far as one row may reach, without using them up."""
        ahead = length = 0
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


@dataclass(frozen=True)
class _Parser:
    delimiter: str
    width: int
    encoding: str

    def at_once(self, block: Block) -> pa.Table | None:
        """The cells of a block, if each line is a full row that needs no second look."""
        if not block.is_sound():
            return None
        names = [str(position) for position in range(self.width)]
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
        return cells if self._is_regular(block.content, cells.columns) else None

    def line_by_line(self, lines: _Lines) -> Chunk:
        rows, numbers, unreadable, skipped = [], [], [], Counter[str]()
        end = lines.number + lines.waiting
        while (number := lines.number) < end:
            row, text = self._next_row(lines)
            if row is not None and not "".join(row).strip():
                continue
            if row and is_comment(delimiters.with_whole_comment(row, self.delimiter)):
                skipped["the line is a comment"] += 1
            elif fault := self._fault(row, text):
                unreadable.append(BadRow(number, *fault, row=text))
            elif row:
                rows.append(row + [""] * (self.width - len(row)))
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

    def _next_row(self, lines: _Lines) -> tuple[list[str] | None, str]:
        """The cells of the next row, None if it leaves a quote open, and its text."""
        line = lines.peek()
        if '"' not in line or line.startswith("# "):
            if self.delimiter == " ":
                return list(filter(None, line.replace("\t", " ").split(" "))), lines.use(1)
            return line.split(self.delimiter), lines.use(1)
        try:
            row = delimiters.first_row(lines.coming(), self.delimiter, strict=True)
            length = delimiters.count_lines(row)
            if length == 1 or not self._are_rows(line, lines.peek(1)):
                return row, lines.use(length)
        except csv.Error:
            pass
        row = delimiters.first_row([line + "\n"], self.delimiter, strict=False)
        return None if row[-1].endswith("\n") else row, lines.use(1)

    def _are_rows(self, *lines: str) -> bool:
        """Whether the lines have a time in the same column, so that a stray quote joins them."""
        columns = zip(*(line.split(self.delimiter)[: self.width] for line in lines), strict=False)
        return any(all(map(is_calendar_time, column)) for column in columns)

    def _fault(self, row: list[str] | None, text: str) -> tuple[str, str] | None:
        if "\0" in text:
            return "the row holds a NUL character", "Remove it, or give the file's --encoding"
        if UNDECODED.search(text):
            return f"the row is not {self.encoding} text", "Give the file's --encoding"
        if row is None:
            return "a quote is opened and never closed", "Close it"
        if len(row) > self.width and "".join(row[self.width :]).strip():
            remedy = "Put quotes around a value that holds the delimiter"
            return f"the row has more than the table's {self.width} columns", remedy
        return None


def _has_blank(column: pa.ChunkedArray) -> bool:
    return not pc.min(pc.binary_length(column)).as_py()


def _any_starts(column: pa.ChunkedArray, mark: str) -> bool:
    texts = map(as_bytes, column.chunks)
    return any(ord(mark) in content.take(at[:-1][at[:-1] < at[1:]]) for content, at in texts)
