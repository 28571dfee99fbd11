"""Where a table starts among its first rows: below any title and comments, under its header."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cotiles.errors import InputError
from cotiles.readers import limits
from cotiles.readers.headers import is_calendar_time, is_number, known_name, plain_name
from cotiles.readers.table import empty_source
from cotiles.settings.input import InputSettings

Row = Sequence[str]

_MOST_TITLE_ROWS = 100


class Layout(NamedTuple):
    header: list[str] | None
    start: int
    """How many rows come before the first of data."""
    width: int
    overflow: int = 0
    """How many cells the rows usually have past the header's last, which are not read."""

    def facts(self, unit: str) -> dict[str, str]:
        facts = {"header": f"{unit} {self.start}" if self.header else "none"}
        if above := self.start - bool(self.header):
            facts["passed over"] = f"down to {unit} {above}, above the table"
        if self.overflow:
            facts["past the header"] = "every row is longer, and its further cells are not read"
        return facts


def is_comment(row: Row) -> bool:
    """`#general` can be an actor, so a row with a time in it is data unless a space follows."""
    first = row[0].lstrip() if row else ""
    if not first.startswith(("#", "%")):
        return False
    return first[1:2] == " " or not any(map(_is_value, row[1:]))


def count_names(row: Row, settings: InputSettings) -> int:
    """How many cells are the name of a column: a usual one, or one that the user gave."""
    flags = (settings.source, settings.target, settings.time, settings.labels, settings.text)
    given = {plain_name(name) for name in (*flags, settings.item) if name and not name.isdecimal()}
    return sum(plain_name(cell) in given or known_name(cell) is not None for cell in row if cell)


def with_overflow(layout: Layout, rows: Sequence[Row], settings: InputSettings) -> Layout:
    """Notes a last column that spreads over several cells in every row, as lists of features do.

    Rows stay too long if that column may be read, or if their first cell may be a row's name, as
    R writes it, which moves every column by one.
    """
    body = [row for row in rows[layout.start :] if _filled(row) and not is_comment(row)]
    if not (layout.header and body and all(_filled(row[layout.width :]) for row in body)):
        return layout
    last = layout.header[-1]
    flags = (settings.source, settings.target, settings.time, settings.labels, settings.text)
    if count_names([last], settings) or str(layout.width) in (*flags, settings.item):
        return layout
    overflow = Counter(map(len, body)).most_common(1)[0][0] - layout.width
    has_row_names = overflow == 1 and len({row[0] for row in body}) == len(body)
    if has_row_names and not re.search("list|features", last.lower()):
        return layout
    return layout._replace(overflow=overflow)


def starts_with_text(layout: Layout, rows: Sequence[Row], settings: InputSettings) -> bool:
    """Whether the first column holds free text, which may begin with `# ` and be no comment."""
    if not layout.header or settings.source == "1" or settings.target == "1":
        return False
    if count_names(layout.header[:1], settings.model_copy(update={"text": None})):
        return False
    return not any(_is_value(row[0]) for row in rows[layout.start :][:20] if row)


def find_layout(name: str, rows: Sequence[Row], settings: InputSettings) -> Layout:
    """`rows` are the first of a source, blank ones included."""
    body = [at for at, row in enumerate(rows) if _filled(row) and not is_comment(row)]
    if not body:
        raise empty_source(name)
    widths = Counter(len(rows[at]) for at in body)
    width = max(widths, key=lambda width: (widths[width], width))
    if width > limits.COLUMNS:
        raise InputError(
            f"{name} has more than {limits.COLUMNS:,} columns. Check its delimiter and line ends."
        )
    data = _first_data(rows, body)
    if headed := _named_header(
        rows[: _MOST_TITLE_ROWS if data is None else data], width, settings, data is None
    ):
        return headed
    tabular = [at for at in body if _filled(rows[at]) > 1] or body
    # A header of unusual names is the first row as wide as the table.
    first = next((at for at in tabular if len(rows[at]) >= width), tabular[0])
    if _is_header(rows[first], [rows[at] for at in body if at > first]):
        return Layout([cell.strip() for cell in rows[first]], first + 1, len(rows[first]))
    # Writers leave out the last delimiter where a row has no labels.
    bare_width = 4 if rows[tabular[0]][0] in ("+", "-") else 3
    return Layout(None, tabular[0], width + (width == bare_width and width + 1 in widths))


def _first_data(rows: Sequence[Row], body: list[int]) -> int | None:
    """The first of two rows of values in a row, since one alone may be a title with a date."""
    early = body[:_MOST_TITLE_ROWS]
    pairs = zip(early, [*early[1:], early[-1]], strict=True)
    return next((at for at, after in pairs if _is_data(rows[at]) and _is_data(rows[after])), None)


def _named_header(
    rows: Sequence[Row], width: int, settings: InputSettings, all_words: bool
) -> Layout | None:
    """The row with the most names of columns, even one behind a `#`."""
    best: tuple[tuple[bool, int], Layout] | None = None
    for at, row in enumerate(rows):
        header = [cell.strip() for cell in row]
        if commented := is_comment(header) and header[0] != "#":
            header[0] = header[0].lstrip("#% ")
        names = count_names(header, settings)
        if (names < 3 and _is_data(row)) or (
            commented and (len(header) != width or 2 * names <= width)
        ):
            continue
        rank = (not commented and len(header) >= width, names)
        if names >= 2 and (best is None or rank > best[0]):
            best = rank, Layout(header, at + 1, len(header))
        if all_words and not commented and _filled(row) == width:
            break  # with no values to mark the data, any later row could be two actors' names
    return best[1] if best else None


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_calendar_time(cell)


def _is_data(row: Row) -> bool:
    values = sum(map(_is_value, row))
    return (values > 0 and _filled(row) >= 3) or values == _filled(row) == 2


def _is_header(row: Row, below: Sequence[Row]) -> bool:
    """A header of unusual names: words above a column of numbers or dates, never seen again."""
    if list(row) == [str(at) for at in range(len(row))]:  # how pandas heads unnamed columns
        return any(is_calendar_time(cell) for cells in below[:1] for cell in cells[2:])
    if any(map(_is_value, row)) or not any(
        _is_value(cell) for cells in below[:5] for cell in cells
    ):
        return False
    return {cell for cell in row if cell}.isdisjoint(cell for cells in below for cell in cells)
