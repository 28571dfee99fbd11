"""Tables whose rows list several actors, as mail, chat and papers do.

A table with one actor in each cell is passed on untouched.
"""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa

from cotiles.readers.headers import plain_name
from cotiles.readers.lists.mail_cells import watched_for_mail
from cotiles.readers.lists.pairs import Pairing
from cotiles.readers.lists.splitting import (
    Splitter,
    choose_keys,
    find_separator,
    first_separator,
    is_plural,
    is_written_list,
)
from cotiles.readers.table import Chunk, Columns, Table, shown
from cotiles.readers.values.cells import as_text
from cotiles.settings.input import InputSettings

_SAMPLE_ROWS = 2_000
_ADDRESS = re.compile(r"\w@\w")
_COPY = re.compile(r"b?cc(address(es)?|emails?|recipients?|list|names?|ids?)?|recipientsb?cc")

log = logging.getLogger(__name__)


def with_one_pair_a_row(
    table: Table, columns: Columns, settings: InputSettings, is_mail: bool
) -> tuple[Table, Columns]:
    """Give each pair of actors that a row lists a row of its own.

    Args:
        table: The source as it is written.
        columns: The part that each column plays.
        settings: They may name the separator, the bound on mass mails and the participants.
        is_mail: An earlier attempt met a cell that shows the table to be mail.

    Returns:
        The table and its columns, which are those given if no cell lists several actors.

    Raises:
        MailCellError: Here or while the table is read, unless `is_mail` is set.
    """
    if columns.source is None or (settings.id_separator == "none" and not settings.participants):
        return table, columns
    is_asked_for = settings.participants or settings.id_separator
    if (table.attributes or table.columns) and not (table.recipients or is_asked_for):
        return table, columns  # The format says that each end is one actor, as in a graph.
    sample = _FirstCells(table)
    if settings.participants:
        return _of_participants(sample, columns, columns.source, settings)
    ends = [at for at in (columns.source, columns.target) if at is not None]
    if not is_mail and any(map(sample.has_addresses, ends)):
        table = watched_for_mail(table, ends)
        sample = _FirstCells(table)
        if columns.time is None:
            # Otherwise the survey of the times reads every row before any is converted.
            for _ in table.chunks():
                pass
    if columns.target is None:
        pairing = _of_item_sharers(sample, columns.source, settings, is_mail)
    else:
        pairing = _of_recipients(sample, columns.source, columns.target, settings, is_mail)
    if pairing is None:
        _warn_of_separators(sample, columns.source if columns.target is None else columns.target)
        return table, columns
    listing = [table.column_name(at) for at in pairing.targets or [pairing.source]]
    return _spread(table, pairing, f"each actor in {', '.join(listing)}"), columns


class _FirstCells:
    """The start of each column of a table, without its blank cells."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._chunk = next(filter(len, table.chunks()), None)

    def __getitem__(self, position: int) -> list[str]:
        if self._chunk is None:
            return []
        start = self._chunk.cells.column(position).slice(0, _SAMPLE_ROWS).combine_chunks()
        return [cell.strip() for cell in as_text(start).to_pylist() if cell.strip()]

    def header(self, position: int) -> str:
        return self.table.header[position] if self.table.header else ""

    def has_addresses(self, position: int) -> bool:
        return any(map(_ADDRESS.search, self[position]))

    def has_lists(self, position: int) -> bool:
        return any(map(is_written_list, self[position]))


def _of_participants(
    sample: _FirstCells, columns: Columns, position: int, settings: InputSettings
) -> tuple[Table, Columns]:
    """The table gains a column, for the second actor of each pair."""
    table = sample.table
    is_mail = sample.has_addresses(position)
    separator = settings.id_separator or (None if is_mail else first_separator(sample[position]))
    split = Splitter(separator, is_mail, sample.has_lists(position)).split
    width = next((chunk.cells.num_columns for chunk in table.chunks()), 0)

    def chunks() -> Iterator[Chunk]:
        for chunk in table.chunks():
            yield replace(chunk, cells=chunk.cells.append_column("other", pa.nulls(len(chunk))))

    header = table.header and [*table.header, f"the others in {sample.header(position)}"]
    widened = replace(table, header=header, chunks=chunks)
    pairing = Pairing(position, (width,), split, split, settings.max_recipients, is_group=True)
    listing = f"each two actors in {table.column_name(position)}"
    return _spread(widened, pairing, listing), columns._replace(target=width)


def _of_item_sharers(
    sample: _FirstCells, source: int, settings: InputSettings, is_mail: bool
) -> Pairing | None:
    separator = settings.id_separator or find_separator(sample[source], [], sample.header(source))
    if not (separator or is_mail or sample.has_lists(source)):
        return None
    split = Splitter(separator, is_mail, sample.has_lists(source)).split
    return Pairing(source, (), split, split, settings.max_recipients)


def _of_recipients(
    sample: _FirstCells, source: int, target: int, settings: InputSettings, is_mail: bool
) -> Pairing | None:
    table = sample.table
    is_declared = target in table.recipients
    if is_declared:
        further = [] if settings.target else [at for at in table.recipients if at != target]
    else:
        further = _copies(sample, source, target)
    targets = (target, *([] if settings.skip_copies else further))
    has_addresses = sample.has_addresses(source) or sample.has_addresses(target)
    is_mail = is_mail or (has_addresses and bool(further))
    has_lists = any(map(sample.has_lists, targets))
    listed = [cell for at in targets for cell in sample[at]]
    separator = settings.id_separator
    if not (separator or is_mail or has_lists or is_declared):
        separator = find_separator(listed, sample[source], sample.header(target))
    if not (separator or is_mail or has_lists or is_declared or further):
        return None
    keys = choose_keys(listed, sample[source], sample.header(source))
    prefix = "" if any(cell.startswith("@") for cell in sample[source]) else "@"
    splitter = Splitter(separator, is_mail, has_lists, keys, prefix)
    split_source = replace(splitter, separator=None).split if is_mail else _one_actor
    return Pairing(source, targets, split_source, splitter.split, settings.max_recipients)


def _one_actor(cell: str) -> list[str]:
    return [cell]


def _copies(sample: _FirstCells, source: int, target: int) -> list[int]:
    """Find the Cc and Bcc columns. Their values must agree, since `cc` is also a country code."""
    names = [plain_name(name) for name in sample.table.header or ()]
    copies = [at for at, name in enumerate(names) if _COPY.fullmatch(name)]
    if not copies or target in copies:
        return []
    if sample.has_addresses(target):
        return [at for at in copies if sample.has_addresses(at) or not sample[at]]
    actors = {*sample[source], *sample[target]}
    return [
        at for at in copies if not actors.isdisjoint(re.split(r"\s*;\s*", ";".join(sample[at])))
    ]


def _warn_of_separators(sample: _FirstCells, position: int) -> None:
    cells = sample[position]
    suspects = [cell for cell in cells if re.search(r"[;|]|,.*,", cell)]
    # Ids such as `auth0|123` all have the mark once, while lists differ in length.
    lengths = {len(re.findall("[;|,]", cell)) for cell in cells}
    if len(lengths) == 1 and max(lengths) == 1:
        suspects = []
    separator = first_separator(suspects[:1]) if suspects else "space"
    if not suspects and is_plural(sample.header(position)):
        words = {cell for cell in cells if " " not in cell}
        suspects = [cell for cell in cells if " " in cell and words]
    if suspects:
        log.warning(
            "%s, %s: '%s' is read as one actor. If it lists several, give --id-separator '%s'; "
            "if not, --id-separator none ends this warning.",
            sample.table.name,
            sample.table.column_name(position),
            shown(suspects[0]),
            separator,
        )


def _spread(table: Table, pairing: Pairing, listing: str) -> Table:
    return replace(
        table,
        chunks=lambda: map(pairing.spread, table.chunks()),
        facts=table.facts | {"lists": listing},
        recipients=pairing.targets,
    )
