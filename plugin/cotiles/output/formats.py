"""Each format's way to write the tables."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, TextIO

import pandas as pd

from cotiles.display.tables import printable, write_csv, write_json
from cotiles.output.network import to_networkx

Tables = Callable[[str], pd.DataFrame]
"""Gives `actors`, `communities` or `edges`."""

_NOT_XML = {0xFFFE: "\\ufffe", 0xFFFF: "\\uffff"}


def write_table(table: pd.DataFrame, form: str, stream: BinaryIO) -> None:
    if form == "parquet":
        mixed = [name for name in ("id", "source", "target") if _is_mixed(table.get(name, ()))]
        table.astype(dict.fromkeys(mixed, str)).to_parquet(stream, index=False)
        return
    with _as_text(stream) as text:
        (write_json if form == "json" else write_csv)(table, text)


def write_gexf(tables: Tables, stream: BinaryIO) -> None:
    """The live graph for Gephi, which shows `communityName` as a legend."""
    import networkx as nx

    actors, communities = tables("actors"), tables("communities")
    names = dict(zip(communities["id"], communities["name"], strict=True))
    actors = actors.assign(communityName=[names.get(key) for key in actors["communityId"]])
    if "name" in actors:
        actors = actors.assign(label=actors["name"])  # Gephi shows this as a node's caption.
    graph = to_networkx(actors, tables("edges"))
    for *_, attributes in (*graph.nodes(data=True), *graph.edges(data=True)):
        attributes.update({name: _for_gexf(value) for name, value in attributes.items()})
    nx.write_gexf(nx.relabel_nodes(graph, _distinct_text(list(graph))), stream)


def _is_mixed(ids: Any) -> bool:
    return len(set(map(type, ids))) > 1


def _for_gexf(value: Any) -> Any:
    """Gephi has no lists to speak of, and XML no control characters."""
    if isinstance(value, list):
        value = ";".join(map(str, value))
    return printable(value).translate(_NOT_XML) if isinstance(value, str) else value


def _distinct_text(actors: list) -> dict[Any, str]:
    """A graph may have both 7 and "7". Text keeps its spelling, and the other gets a mark."""
    spelled: dict[str, Any] = {}
    for actor in sorted(actors, key=lambda actor: _for_gexf(str(actor)) != actor):
        text = _for_gexf(str(actor))
        while text in spelled:
            text += "'"
        spelled[text] = actor
    return {actor: text for text, actor in spelled.items()}


@contextmanager
def _as_text(stream: BinaryIO) -> Iterator[TextIO]:
    text = io.TextIOWrapper(stream, "utf-8", newline="")
    try:
        yield text
    finally:
        text.detach()
