"""Finding the delimiter of a text, and splitting its lines by it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from cotiles.readers.formats.layout import count_names
from cotiles.readers.formats.quoting import Row, count_lines, strict_row, valid_row
from cotiles.readers.headers import is_calendar_time, is_number
from cotiles.settings.input import InputSettings

KINDS = {
    "\t": "tab-separated",
    ";": "semicolon-separated",
    ",": "comma-separated",
    "|": "bar-separated",
    " ": "space-separated",
}
_WHOLE_ROW = re.compile(r"(?:[+-][\t;,| ])?[^\t;,| ]+([\t;,| ])[^\t;,| ]+\1[\d.]+\1")
"""Source, target and time in one cell: what splitting at the labels' separator leaves."""
_ROWS, _CELLS = 60, 50
"""How much of a text is looked at."""


def find_delimiter(lines: list[str], settings: InputSettings) -> str:
    """The delimiter that shows a header, or else that leaves a time standing alone in each row."""
    if declared := re.fullmatch(r'"?sep=([\t;,|])"?\s*', lines[0]):
        return declared[1]
    return max(KINDS, key=lambda delimiter: _merit(lines, delimiter, settings))


def _merit(lines: list[str], delimiter: str, settings: InputSettings) -> tuple[int, ...]:
    """Signs that a delimiter is the right one, the weightiest first."""
    filled = (row for row in split_rows(lines, delimiter) if "".join(row).strip())
    sample = list(islice((row for row in filled if not row[0].startswith(("# ", "% "))), _ROWS))
    rows = [row[:_CELLS] for row in sample if len(row) > 1]
    if not rows:
        return ()

    def mostly(test: Callable[[list[str]], object]) -> bool:
        return 2 * sum(bool(test(row)) for row in rows) >= len(sample)

    width, regular = Counter(map(len, rows)).most_common(1)[0]
    named = any(count_names(row, settings) > 1 for row in rows[:10] if len(row) >= width)
    # Spaces also split titles and names, so they have to show more than the others.
    is_mark = delimiter != " "
    # The lines inside a quoted cell can look like a table with any other delimiter.
    explains_line_breaks = regular == len(sample) and any(count_lines(row) > 1 for row in sample)
    return (
        explains_line_breaks and is_mark,
        named and is_mark,
        mostly(len),
        mostly(lambda row: len(row) > 2 and any(map(is_calendar_time, row))),
        named,
        mostly(lambda row: len(row) > 2 and any(map(is_number, row))),
        not mostly(lambda row: _WHOLE_ROW.match(row[0])),
        delimiter == "\t",
        is_mark,
        regular,
    )


def split_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    """The rows of the lines, blank ones included. A line with broken quotes is simply split."""
    start, has_line_breaks = 0, False
    while start < len(lines):
        coming = partial(_lines_from, lines, start)
        if has_line_breaks and strict_row(coming(), delimiter) is None:
            return  # The lines most likely end inside a cell.
        row = valid_row(coming, delimiter)
        if row is None:
            row = lines[start].split(delimiter)
        has_line_breaks |= count_lines(row) > 1
        start += count_lines(row)
        yield with_whole_comment(row, delimiter)


def _lines_from(lines: list[str], start: int) -> Iterator[str]:
    return (lines[at] + "\n" for at in range(start, len(lines)))


def with_whole_comment(row: list[str], delimiter: str) -> list[str]:
    """Where spaces separate, the `#` of `# source target` is not a column of its own."""
    if delimiter == " " and row[:1] in (["#"], ["%"]):
        return [f"{row[0]} {''.join(row[1:2])}", *row[2:]]
    return row
