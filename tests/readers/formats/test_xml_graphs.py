from pathlib import Path

import networkx as nx
import pytest

from cotiles.readers import read
from tests.readers.sample import refusal, rows_of, save

ORDINARY = Path(__file__).parents[1] / "ordinary_files"


def gexf(edges, nodes='<node id="0" label="ann"/><node id="1" label="bob"/>'):
    return f"<gexf><graph><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"


def test_the_edges_of_gexf_and_graphml_are_interactions():
    assert [row[0] + row[1] for row in rows_of(ORDINARY / "dynamic.gexf")] == ["ab", "bc", "ac"]
    rows = rows_of(ORDINARY / "edges.graphml")
    assert [row[0] + row[1] for row in rows] == ["ab", "ab", "ac", "bc"]
    assert rows[1][2:] == (1709294400 * 10**6, ["x"])


@pytest.mark.parametrize("write", [nx.write_gexf, nx.write_graphml])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-1"])
def test_what_networkx_writes_is_read_with_its_node_attributes(write, encoding):
    graph = nx.MultiDiGraph()
    graph.add_node("José", age=30)
    graph.add_edge("José", "007", time=1709283600, topic="x")
    graph.add_edge("José", "007", time=1709283601, topic="y")
    write(graph, "graph", encoding=encoding)
    assert rows_of("graph") == [
        ("José", "007", 1709283600 * 10**6, ["x"]),
        ("José", "007", 1709283601 * 10**6, ["y"]),
    ]
    assert read("graph").attributes["José"]["age"] == 30


@pytest.mark.parametrize(
    "times",
    [
        '><spells><spell start="2024-03-01" end="2024-03-02"/><spell start="2024-03-03"/></spells>',
        '><spells><spell timestamp="2024-03-01"/><spell timestamp="2024-03-03"/></spells>',
        'timestamps="&lt;[2024-03-01, 2024-03-03]&gt;">',
        'intervals="&lt;[2024-03-01, 2024-03-02]; [2024-03-03, 2024-03-04]&gt;">',
        '><attvalues><attvalue for="weight" value="1" start="2024-03-01"/>'
        '<attvalue for="weight" value="2" start="2024-03-03"/></attvalues>',
    ],
)
def test_an_edge_is_an_interaction_each_time_that_it_begins(times):
    rows = rows_of(save(gexf(f'<edge source="0" target="1" {times}</edge>')))
    assert rows == [("ann", "bob", seconds * 10**6, []) for seconds in (1709251200, 1709424000)]


def test_an_edge_without_a_time_among_timed_ones_is_a_bad_row():
    edges = '<edge source="0" target="1" start="2024-03-01"/><edge source="1" target="0"/>'
    assert "edge 2" in refusal(save(gexf(edges)))


def test_entities_and_damage_are_refused():
    assert "DOCTYPE" in refusal(save('<!DOCTYPE gexf [<!ENTITY a "b">]>' + gexf("")))
    assert "cannot be read as XML" in refusal(save(gexf("")[:-3]))
