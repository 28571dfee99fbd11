"""Graphs, from a file or held by NetworkX or py2neo, as tables of their edges."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from cotiles.errors import InputError
from cotiles.readers.formats.frames import open_frame
from cotiles.readers.table import Table, shown

Edge = tuple[Any, Any, Mapping[str, Any]]


def open_edges(name: str, edges: Iterable[Edge], nodes: Mapping[Any, Mapping[str, Any]]) -> Table:
    """Each edge is a row: its two ends, then its attributes."""
    import pandas as pd

    rows = [{**data, "source": source, "target": target} for source, target, data in edges]
    names = dict.fromkeys(["source", "target", *(name for row in rows for name in row)])
    frame = pd.DataFrame(rows, columns=list(names), dtype=object)
    if not all(isinstance(node, int) for node in (*frame["source"], *frame["target"])):
        nodes = {str(node): data for node, data in nodes.items()}
    facts = {"format": "graph"}
    return replace(open_frame(frame), name=name, facts=facts, unit="edge", attributes=nodes)


def open_named_graph(
    name: str, edges: Iterable[Edge], nodes: Mapping[Any, Mapping[str, Any]], facts: dict[str, str]
) -> Table:
    """Open the graph of a file. Actors are called by their nodes' `label`, `name` or id."""
    names = actor_names(nodes, ("label", "name"))
    named = ((names.get(one, one), names.get(other, other), data) for one, other, data in edges)
    attributes = {names[node]: data for node, data in nodes.items()}
    return replace(open_edges(name, named, attributes), facts=facts, is_file=True)


def actor_names(nodes: Mapping[Any, Mapping[str, Any]], keys: Sequence[str]) -> dict[Any, str]:
    """Name nodes by the first of `keys` under which each has a value of its own, or by their id."""
    names = {node: str(node) for node in nodes}
    for key in keys:
        given = {node: str(values.get(key, "")).strip() for node, values in nodes.items()}
        if len(set(given.values()) - {""}) == len(nodes):
            names = given
            break
    # As the ids in its edges will be, so that each actor keeps its attributes.
    return {node: normalize("NFC", name) for node, name in names.items()}


def open_networkx(graph: Any) -> Table:
    return open_edges("the graph", graph.edges(data=True), dict(graph.nodes(data=True)))


def open_relationships(relationships: Iterable[Any]) -> Table:
    edges = (
        (_id_of(link.start_node), _id_of(link.end_node), _native(link)) for link in relationships
    )
    return replace(open_edges("the relationships", edges, {}), unit="relationship")


def _id_of(node: Any) -> Any:
    if node.get("id") is None:
        raise InputError(
            f"The node {shown(repr(node))} has no id property. Give each node one: Neo4j's own "
            "ids are reused, and so cannot name an actor."
        )
    return node["id"]


def _native(properties: Mapping[str, Any]) -> dict[str, Any]:
    """py2neo has its own types for dates and times."""
    return {
        name: value.to_native() if hasattr(value, "to_native") else value
        for name, value in properties.items()
    }
