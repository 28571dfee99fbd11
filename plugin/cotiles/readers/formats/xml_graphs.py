"""GEXF and GraphML, through the XML parser of the standard library.

The readers of NetworkX merge parallel edges that share an id, and refuse dates in many GEXF files,
so they would lose interactions.
"""

from collections.abc import Iterator
from typing import Any, NoReturn
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cotiles.errors import InputError
from cotiles.readers.formats.files import File
from cotiles.readers.formats.graphs import Edge, open_named_graph
from cotiles.readers.table import Table

Values = dict[str, Any]

_NUMBERS = {"int": int, "integer": int, "long": int, "float": float, "double": float}


def open_gexf(file: File) -> Table:
    """An edge is an interaction at each of its timestamps, or at the start of each spell."""
    root = _parse(file)
    declared = {
        (group.get("class"), attribute.get("id")): attribute
        for group in root.iterfind(".//{*}attributes")
        for attribute in group
    }

    def values_of(element: Element, kind: str) -> Values:
        values: Values = {key: element.get(key) for key in ("label", "weight") if element.get(key)}
        for (owner, _), attribute in declared.items():
            if owner == kind and (default := attribute.findtext("{*}default")):
                values[attribute.get("title", "")] = _typed(default, attribute.get("type"))
        for given in element.iterfind("{*}attvalues/{*}attvalue"):
            key = given.get("for") or given.get("id", "")
            attribute = declared.get((kind, key), given)
            value = _typed(given.get("value", ""), attribute.get("type"))
            values[attribute.get("title", key)] = value
        return values

    def edges() -> Iterator[Edge]:
        for graph in root.iterfind("{*}graph"):
            for edge in graph.iterfind(".//{*}edge"):
                values = values_of(edge, "edge")
                for time in _gexf_times(edge) or _own_times(graph) or [""]:
                    timed = values | {"timestamp": time} if time else values
                    yield edge.get("source"), edge.get("target"), timed

    nodes = {node.get("id"): values_of(node, "node") for node in root.iterfind(".//{*}node")}
    return open_named_graph(file.name, edges(), nodes, {"format": file.described("GEXF")})


def open_graphml(file: File) -> Table:
    """Each edge is a row, and each of its `data` elements a cell."""
    root = _parse(file)
    keys = root.findall("{*}key")
    declared = {(key.get("for", "all"), key.get("id")): key for key in keys}

    def values_of(element: Element, kind: str) -> Values:
        written = [
            (key, key.findtext("{*}default")) for key in keys if key.get("for") in (kind, "all")
        ]
        for data in element.iterfind("{*}data"):
            name = data.get("key", "")
            undeclared = declared.get(("all", name), Element("key", id=name))
            written.append((declared.get((kind, name), undeclared), data.text))
        return {
            key.get("attr.name") or key.get("id", ""): _typed(text, key.get("attr.type"))
            for key, text in written
            if text and text.strip()
        }

    if root.find(".//{*}hyperedge") is not None:
        raise InputError(f"{file.name} has hyperedges, which are not read. Export it with edges.")
    nodes = {node.get("id"): values_of(node, "node") for node in root.iterfind(".//{*}node")}
    edges = []
    for edge in root.iterfind(".//{*}edge"):
        values = values_of(edge, "edge")
        if "label" in values and values["label"] == edge.get("label"):
            values["_type"] = values.pop("label")  # APOC writes the relationship's type so.
        edges.append((edge.get("source"), edge.get("target"), values))
    return open_named_graph(file.name, edges, nodes, {"format": file.described("GraphML")})


def _gexf_times(edge: Element) -> list[str]:
    """Spells were called slices before GEXF 1.2."""
    spells = [*edge.iterfind("{*}spells/{*}spell"), *edge.iterfind("{*}slices/{*}slice")]
    if times := [time for spell in spells for time in _own_times(spell) or [""]] or _own_times(
        edge
    ):
        return times
    # An edge with no time of its own is active whenever one of its values changes.
    values = edge.iterfind("{*}attvalues/{*}attvalue")
    return list(dict.fromkeys(time for value in values for time in _own_times(value)))


def _own_times(element: Element) -> list[str]:
    if stamps := element.get("timestamps"):
        return [time.strip() for time in stamps.strip("<>[] ").split(",")]
    if intervals := element.get("intervals"):
        return [interval.strip("<>[( ").partition(",")[0] for interval in intervals.split(";")]
    is_whole_span = element.tag.endswith("graph") and element.get("mode") != "slice"
    time = element.get("timestamp") or element.get("start") or element.get("startopen")
    return [time] if time and not is_whole_span else []


def _typed(text: str, kind: str | None) -> object:
    try:
        return _NUMBERS.get(kind or "", str)(text)
    except ValueError:
        return text


class _BuilderWithoutEntities(ElementTree.TreeBuilder):
    def doctype(self, *_: object) -> NoReturn:
        raise ValueError("a DOCTYPE can declare XML entities, which are not allowed")


def _parse(file: File) -> Element:
    content = file.whole().lstrip()
    parser = ElementTree.XMLParser(target=_BuilderWithoutEntities())
    try:
        # Small pieces let the refusal of a DOCTYPE end the parse before entities are expanded.
        for first in range(0, len(content), 1 << 14):
            parser.feed(content[first : first + (1 << 14)])
        root: Element = parser.close()
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{file.name} cannot be read as XML ({error}). Export it again.") from None
    return root
