"""Results on stdout, and progress on stderr. Nothing printed here is read as markup."""

import io
import shutil
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from rich import box
from rich.console import Console, JustifyMethod
from rich.table import Table as RichTable
from rich.text import Text

from cotiles.display.layout import column_widths, record_lines
from cotiles.display.progress import progress as progress
from cotiles.display.tables import (
    Table,
    columns_and_rows,
    plain,
    printable,
    printable_lines,
    write_csv,
    write_json,
)

_UNWRAPPED = 100_000
_GAP = 2
"""The spaces between two columns."""


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]


def console(*, stderr: bool = False) -> Console:
    """A console that wraps lines on a terminal only, so that `grep` finds whole rows."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _UNWRAPPED
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def say(text: str = "", *, style: str | None = None, stderr: bool = False) -> None:
    console(stderr=stderr).print(printable_lines(text), style=style, soft_wrap=True)


def program_name() -> str:
    """How to call us again: `make demo` runs us from a `.venv` that is not on the PATH."""
    called = Path(sys.argv[0])
    return sys.argv[0] if called.stem == "cotiles" and not shutil.which("cotiles") else "cotiles"


def print_table(table: Table, form: Format = Format.TABLE, *, title: str | None = None) -> None:
    """Print a DataFrame or a list of dicts. Only the form for people shows the title."""
    if form == Format.JSON:
        write_json(table, sys.stdout)
    elif form == Format.CSV:
        buffer = io.StringIO()
        write_csv(table, buffer)
        text = buffer.getvalue()
        sys.stdout.write(printable_lines(text) if sys.stdout.isatty() else text)
    else:
        if title:
            say(title, style="bold")
        _print_for_people(table)


def _print_for_people(table: Table) -> None:
    """Print columns where they fit with no word broken, and otherwise a paragraph for each row."""
    headings, rows = columns_and_rows(table)
    values = [[plain(value) for value in row] for row in rows]
    if not values:
        say("(no rows)", style="dim")
        return
    columns = [
        [printable(heading), *(printable(_spelled(row[place])) for row in values)]
        for place, heading in enumerate(headings)
    ]
    screen = console()
    widths = column_widths(columns, screen.width - _GAP * (len(columns) - 1))
    if widths is None:
        say("\n".join(record_lines(columns, screen.width)))
        return
    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, (cells, width) in enumerate(zip(columns, widths, strict=True)):
        numeric = all(type(row[place]) in (int, float, type(None)) for row in values)
        justify: JustifyMethod = "right" if numeric else "left"
        drawn.add_column(Text(cells[0]), justify=justify, overflow="fold", max_width=width or None)
    for row in list(zip(*columns, strict=True))[1:]:
        drawn.add_row(*map(Text, row))
    screen.print(drawn)


def _spelled(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float():
            return f"{value:.3g}" if 0 < abs(value) < 0.001 else f"{value:.3f}"
        case list():
            return ", ".join(map(_spelled, value))
        case dict():
            return "{" + ", ".join(f"{key}: {_spelled(item)}" for key, item in value.items()) + "}"
    return str(value)
