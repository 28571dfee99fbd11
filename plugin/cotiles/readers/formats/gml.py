"""GML graphs, through NetworkX."""

import re

import networkx as nx

from cotiles.errors import InputError
from cotiles.readers import limits
from cotiles.readers.formats.decoding import UNDECODED, Text
from cotiles.readers.formats.graphs import open_named_graph
from cotiles.readers.table import Table, shown


def open_gml(text: Text) -> Table:
    """An actor is called by its node's `label` or `name`, if each has its own, or by its `id`."""
    graph = _parse(text)
    nodes = dict(graph.nodes(data=True))
    return open_named_graph(text.name, graph.edges(data=True), nodes, text.facts("GML"))


def _parse(text: Text) -> nx.MultiGraph:
    content = text.whole()
    if UNDECODED.search(content):
        raise InputError(f"{text.name} is not {text.encoding} text. Give its --encoding.")
    depth = 0
    for bracket in re.findall(r'"[^"]*"|([\[\]])', content):
        depth += {"[": 1, "]": -1, "": 0}[bracket]
        if depth > limits.NESTING:
            raise InputError(
                f"{text.name} is nested more than {limits.NESTING} levels deep. Flatten it."
            )
    if not re.search(r"\bmultigraph\s+1", content):
        # Many published files repeat an edge without declaring that they may.
        content = re.sub(r"(?m)^\s*graph\s*\[", r"\g<0> multigraph 1 ", content, count=1)
    try:
        return nx.parse_gml(content, label=None)
    # The parser lets built-in errors through where a value has the wrong shape.
    except (nx.NetworkXError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"{text.name} is not valid GML ({shown(str(error), 200)}). Export it again."
        ) from None
