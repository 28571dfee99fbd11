"""The CSV of `apoc.export.csv`, with nodes and relationships in one table, and of `neo4j-admin`."""

import logging
import re
from collections.abc import Iterator
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from cotiles.readers.formats.graphs import actor_names
from cotiles.readers.table import Chunk, Table
from cotiles.readers.values.cells import as_text, lengths

_ID_SPACE = re.compile(r":(?:START|END)_ID\((.+)\)")
_NAME_PROPERTIES = ("id", "name")

log = logging.getLogger(__name__)


def as_apoc_export(table: Table) -> Table | None:
    """Give only the relationships, with their ends named by a property of the nodes if one will do.

    Returns:
        None, unless the table has the columns of both nodes and relationships.
    """
    names = [name.partition(":")[0] for name in table.header or ()]
    if not {"_id", "_labels", "_start", "_end", "_type"} <= set(names):
        return None
    start = names.index("_start")
    internal_ids, actors = _nodes(table, names[:start])

    def chunks() -> Iterator[Chunk]:
        for chunk in table.chunks():
            is_relationship = lengths(as_text(chunk.column(start))) > 0
            cells = [chunk.column(at).filter(is_relationship) for at in range(start, len(names))]
            for end in (0, 1):
                named = actors.take(pc.index_in(as_text(cells[end]), internal_ids))
                cells[end] = pc.coalesce(named, as_text(cells[end]))
            lines = chunk.lines[is_relationship]
            yield Chunk.of_arrays(cells, lines, unreadable=chunk.unreadable, skipped=chunk.skipped)

    facts = table.facts | {"format": f"APOC export, {table.facts['format']}"}
    return replace(table, header=names[start:], chunks=chunks, facts=facts)


def warn_of_id_spaces(table: Table) -> None:
    """Warn if the two ends are numbered apart, as in `:START_ID(Person),:END_ID(Film)`."""
    spaces = [found[1] for name in table.header or () if (found := _ID_SPACE.search(name))]
    if len(set(spaces)) == 2:
        log.warning(
            "%s links %s with %s, and an id that is in both is read as one actor. To pair those "
            "that share a %s, name its column with --item.",
            table.name,
            *spaces[:2],
            spaces[1],
        )


def _nodes(table: Table, node_columns: list[str]) -> tuple[pa.Array, pa.Array]:
    """Neo4j's own id of each node, and the name of its actor."""
    keys = [key for key in _NAME_PROPERTIES if key in node_columns]
    positions = [node_columns.index(key) for key in ("_id", *keys)]
    nodes = {}
    for chunk in table.chunks():
        columns = [as_text(chunk.column(at)).to_pylist() for at in positions]
        for node, *values in zip(*columns, strict=True):
            if node:
                nodes[node] = dict(zip(keys, values, strict=True))
    names = actor_names(nodes, keys)
    return pa.array(names.keys(), pa.string()), pa.array(names.values(), pa.string())
