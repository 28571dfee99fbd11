import cotiles


def test_a_window_gives_its_live_graph_to_networkx():
    rows = [(1, 9, "2023-01-01", "old"), (1, 2, "2024-03-01", "b"), (2, 1, "2024-03-02", "a,b")]
    *_, window = cotiles.detect([*rows, (2, 3, "2024-03-02", "")])
    graph = window.to_networkx()
    assert list(graph.edges(data=True)) == [
        (1, 2, {"weight": 2, "labels": ["b", "a"], "latestAt": "2024-03-02T00:00:00+00:00"}),
        (2, 3, {"weight": 1, "labels": [], "latestAt": "2024-03-02T00:00:00+00:00"}),
    ]
    assert graph.nodes[2]["communityRole"] == "none"
    assert "communityId" not in graph.nodes[2]
