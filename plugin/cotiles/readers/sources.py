"""Telling one kind of source from another. A format that needs a large library is imported late."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa

from cotiles.errors import InputError
from cotiles.readers.exports.gephi import as_gephi_edges
from cotiles.readers.exports.konect import TWO_SIDED, as_two_sided, konect_network
from cotiles.readers.exports.mail import mail_files, open_mail
from cotiles.readers.exports.movielens import as_movielens, open_double_colons
from cotiles.readers.exports.neo4j_csv import as_apoc_export, warn_of_id_spaces
from cotiles.readers.exports.slack import open_slack, slack_days
from cotiles.readers.exports.stack_exchange import are_posts, open_dump
from cotiles.readers.exports.tweets import as_tweets
from cotiles.readers.formats import files, frames, graphs
from cotiles.readers.formats.decoding import Text, decode
from cotiles.readers.formats.delimited import open_delimited
from cotiles.readers.formats.files import File
from cotiles.readers.formats.partitions import partition_of, with_partitions
from cotiles.readers.formats.unread import refuse_unread_bytes, refuse_unread_text
from cotiles.readers.table import Table, shown
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import Interactions

_NOT_DATA = re.compile(r"_.*|(readme|licen[cs]e|source|notice)(\.txt)?|.*\.(md|pdf|crc|html)")
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*([{\[\]]|$)|\[\s*"[^"\n]*"\s*,.*\]\s*$)', re.MULTILINE)
_JSON_NAME = re.compile(r"\.(json|jsonl|ndjson)(\.(gz|bz2|xz))?$")
_GML = re.compile(r"^\s*graph\s*\[", re.MULTILINE)


@dataclass(frozen=True)
class Excerpt:
    """Some rows of a source, which can be sent to another process and opened there."""

    name: str
    open: Callable[[str, InputSettings], list[Table]]
    size: int
    """About how many bytes it has."""


def is_data(file: File) -> bool:
    """Return whether a file of a folder may hold rows, unlike a README or a checksum."""
    return not _NOT_DATA.fullmatch(file.base_name)


def each_source(sources: object) -> list[object]:
    """A list of sources, where a list of rows or of relationships is one."""
    if isinstance(sources, Iterator) and not _is_source(sources):
        sources = list(sources)
    if isinstance(sources, list | tuple) and sources and all(map(_is_source, sources)):
        return list(sources)
    return [sources]


def open_source(source: Any, settings: InputSettings) -> tuple[str, list[Table]]:
    """A source's name and its tables: one, or several for a folder or an archive."""
    if isinstance(source, Excerpt):
        return source.name, source.open(source.name, settings)
    if isinstance(source, str | os.PathLike):
        if os.fspath(source) == "-":
            return "standard input", open_files("-", files.open_standard_input(), settings)
        path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path's raises for an unknown user)
        return str(path), open_files(str(path), files.open_path(path), settings)
    if hasattr(source, "readline"):
        name = str(getattr(source, "name", "the stream"))
        return name, open_files(name, files.open_stream(source, name), settings)
    table = _open_object(source)
    return table.name, [table]


def open_plain_file(source: str | os.PathLike, settings: InputSettings) -> Table:
    """Open one file as the table that it is, and never as a product's export of interactions."""
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path's raises for an unknown user)
    members = files.open_path(path)
    if len(members) != 1:
        raise InputError(f"{path} holds {len(members)} files. Name one file.")
    return _open_file(members[0], settings)


def _is_a(source: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a library that the caller has not."""
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))


def _is_source(source: object) -> bool:
    return (
        isinstance(source, str | os.PathLike | Interactions | pa.Table | Excerpt)
        or _is_a(source, "io", "IOBase")
        or _is_a(source, "pandas", "DataFrame")
        or _is_a(source, "networkx", "Graph")
    )


def _open_object(source: Any) -> Table:
    if _is_a(source, "pandas", "DataFrame"):
        return frames.open_frame(source)
    if isinstance(source, Interactions):
        return frames.open_interactions(source)
    if _is_a(source, "networkx", "Graph"):
        return graphs.open_networkx(source)
    if _is_a(source, "py2neo", "Subgraph"):
        return graphs.open_relationships(source.relationships)
    if hasattr(source, "__arrow_c_stream__") and not _is_a(source, "pandas", "Series"):
        return frames.open_arrow(pa.table(source))
    if isinstance(source, Iterable) and not isinstance(source, bytes | Mapping):
        rows = list(source)
        if rows and all(_is_a(row, "py2neo", "Relationship") for row in rows):
            return graphs.open_relationships(rows)
        if all(isinstance(row, tuple | list | Mapping) for row in rows):
            return frames.open_rows(rows)
    raise InputError(
        f"Interactions cannot be read from this {type(source).__name__}. Give a path, a DataFrame, "
        "a NetworkX graph, py2neo relationships, or rows of (source, target, timestamp, labels)."
    )


def open_files(name: str, members: list[File], settings: InputSettings) -> list[Table]:
    """Open files that are read together: those of one export, or the parts of one table."""
    if export := _open_export(name, members, settings):
        return export
    if len(members) > 1:
        members = [file for file in members if is_data(file)]
        members = konect_network(members) or members
    if len(members) == 1 or (members and all(map(_is_a_part, members))):
        opened = [(_open_file(file, settings), file) for file in members]
        return [_as_export(table, settings) for table in with_partitions(opened, settings)]
    listed = ", ".join(shown(Path(file.name).name) for file in members[:10])
    raise InputError(
        f"{name} is not an export that can be read whole, and holds "
        f"{f'several files ({listed})' if members else 'no data file'}. Name the files to read."
    )


def _is_a_part(file: File) -> bool:
    """Whether a file is one of many that hold the rows of one table."""
    name = file.base_name
    return name.startswith("part") or name.endswith(".parquet") or bool(partition_of(file))


def _open_export(name: str, members: list[File], settings: InputSettings) -> list[Table] | None:
    """The tables of an export whose files are read together."""
    by_stem = {file.base_name.partition(".")[0]: file for file in reversed(members)}
    if "posts" in by_stem and (len(members) > 1 or ".xml" in members[0].base_name):
        dump = {stem: by_stem[stem] for stem in ("posts", "comments") if stem in by_stem}
        return open_dump({stem: _open_file(file, settings) for stem, file in dump.items()})
    if len(members) == 1 and members[0].base_name.startswith("comments.xml"):
        raise InputError(f"{name} needs the posts beside it. Name the folder that holds Posts.xml.")
    if "tags" in by_stem and (table := as_movielens(_open_file(by_stem["tags"], settings))):
        return [table]
    data = [file for file in members if is_data(file)] or members
    # One day of Slack is also plain JSON, for a user who names its fields.
    is_plain = len(members) == 1 and _names_the_ends(settings) and settings.item != "channel"
    if not is_plain and (days := slack_days(data)):
        return [open_slack(name, days, members)]
    if mail := mail_files(data):
        return [open_mail(name, mail)]
    return None


def _as_export(table: Table, settings: InputSettings) -> Table:
    """The table as the product that wrote it means it, if its header shows which that is."""
    if table.columns:
        return table
    if are_posts(table) and not _names_the_ends(settings):
        return open_dump({"posts": table})[0]
    if not settings.item:
        warn_of_id_spaces(table)
    return (
        as_tweets(table, settings)
        or as_gephi_edges(table, settings)
        or as_apoc_export(table)
        or table
    )


def _names_the_ends(settings: InputSettings) -> bool:
    return any((settings.source, settings.target, settings.item, settings.participants))


def _open_file(packed: File, settings: InputSettings) -> Table:
    file = files.unpacked(packed)
    head = file.head(4096)
    if head.startswith(b"PAR1"):
        from cotiles.readers.formats.parquet import open_parquet

        return open_parquet(file)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from cotiles.readers.formats.workbooks import open_workbook

        return open_workbook(file, settings)
    refuse_unread_bytes(file.name, head)
    if table := _open_xml(file, head):
        return table
    return _open_text(decode(file, settings.encoding), settings)


def _open_xml(file: File, head: bytes) -> Table | None:
    """XML declares its own encoding, so only its markup is looked at here."""
    markup = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff")
    if not re.match(rb"\s*<([?!]|(posts|comments|html|gexf|graphml)[\s>])", markup):
        return None
    from cotiles.readers.formats import xml_graphs, xml_rows

    if root := re.search(rb"<(?:\w+:)?(gexf|graphml)[\s>]", markup):
        return xml_graphs.open_gexf(file) if root[1] == b"gexf" else xml_graphs.open_graphml(file)
    return xml_rows.open_xml_rows(file)


def _open_text(text: Text, settings: InputSettings) -> Table:
    start = text.head(4096)
    if not settings.delimiter:
        refuse_unread_text(text.name, start)
    if _JSON.match(start) or (start.strip() and _JSON_NAME.search(text.file.base_name)):
        from cotiles.readers.formats.json_records import open_json

        return open_json(text)
    if _GML.search(start):
        from cotiles.readers.formats.gml import open_gml

        return open_gml(text)
    if re.match(r"\d+::\d+::", start):
        return open_double_colons(text)
    table = open_delimited(text, settings)
    return as_two_sided(table, settings) if TWO_SIDED.match(start) else table
