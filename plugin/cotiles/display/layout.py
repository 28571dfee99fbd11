"""Fits a table to the terminal without breaking a word, an id, a number or a time."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

_READABLE = 24
"""A column of sentences is never made narrower than this."""


def column_widths(columns: Sequence[Sequence[str]], room: int) -> list[int] | None:
    """Share out `room` among the columns, so that cells wrap only at spaces.

    Returns None if they cannot all be shown side by side.

    >>> column_widths([["id", "ann"], ["reason", "word " * 20]], 40)
    [3, 37]
    """
    widths = [max(map(cell_len, cells)) for cells in columns]
    if sum(widths) <= room:
        return widths
    least = [
        max(min(width, _READABLE), *(cell_len(word) for cell in cells for word in cell.split(" ")))
        for width, cells in zip(widths, columns, strict=True)
    ]
    if sum(least) > room:
        return None
    widths = [min(width, room) for width in widths]
    while sum(widths) > room:
        can_give = (place for place, width in enumerate(widths) if width > least[place])
        widths[max(can_give, key=widths.__getitem__)] -= 1
    return widths


def record_lines(columns: Sequence[Sequence[str]], width: int) -> Iterator[str]:
    """Give each row as a paragraph of `heading: value` fields. A column starts with its heading.

    >>> list(record_lines([["id", "ann"], ["role", "core"], ["note", ""]], 20))
    ['id: ann   role: core']
    """
    headings, *rows = zip(*columns, strict=True)
    for number, row in enumerate(rows):
        if number:
            yield ""
        line = ""
        for field in (f"{name}: {cell}" for name, cell in zip(headings, row, strict=True) if cell):
            # A field moves to the next line whole, and only one that is longer than a line wraps.
            pieces = [field] if cell_len(field) <= width else field.split(" ")
            for place, piece in enumerate(pieces):
                longer = f"{line}{' ' if place else '   '}{piece}" if line else piece
                if line and cell_len(longer) > width:
                    yield line
                    longer = piece
                line = longer
        yield line
