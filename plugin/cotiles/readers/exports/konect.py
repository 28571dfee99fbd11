"""KONECT's two-sided networks, in which user 1 and item 1 have nothing to do with each other."""

import re
from dataclasses import replace

from cotiles.errors import InputError
from cotiles.readers.formats.files import File
from cotiles.readers.table import Columns, Table
from cotiles.settings.input import InputSettings

TWO_SIDED = re.compile(r"\s*%\s*bip\b")
"""Matches the first line of such a file."""

_HEADER = ["actor", "item", "weight", "time"]


def konect_network(files: list[File]) -> list[File]:
    """Pick the `out.` file of a download, which has `meta.` and `ent.` files beside it."""
    is_download = any(file.base_name.startswith(("meta.", "readme.")) for file in files)
    return [file for file in files if is_download and file.base_name.startswith("out.")]


def as_two_sided(table: Table, settings: InputSettings) -> Table:
    """Read the rows as actors and items, unless the user says what the second column is."""
    if settings.target:
        return table
    width = next((chunk.cells.num_columns for chunk in table.chunks()), 0)
    if width < len(_HEADER) and not settings.time:
        raise InputError(
            f"{table.name} pairs actors with items ('% bip'), but has no times in its fourth "
            "column. Name the times with --time, or use a network that has them."
        )
    facts = table.facts | {"format": f"KONECT, two-sided, {table.facts['format']}"}
    header = [*_HEADER, *[""] * width][:width]
    return replace(table, header=header, facts=facts).knowing(Columns(source=0, item=1, time=3))
