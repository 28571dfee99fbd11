import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import cotiles
from cotiles.analyses.scan import job
from cotiles.methods.dscan import scanner
from cotiles.methods.dscan.density import Dscan

OFFICE = Path(__file__).parents[2] / "examples" / "office.csv"
WRITTEN = """MATCH (a:Actor) WHERE a.scanRole IS NOT NULL
    RETURN a.id AS actor, a.scanCluster AS cluster, a.scanRole AS role"""


def placed(rows):
    return {row["actor"]: (row["cluster"], row["role"]) for row in rows}


def placed_in(table):
    return placed(table.to_dict("records"))


def written(database):
    return placed(database.execute_query(WRITTEN).records)


def clique(actors, day):
    pairs = nx.complete_graph(actors).edges
    return pd.DataFrame([(*pair, day) for pair in pairs], columns=["source", "target", "timestamp"])


def test_an_edge_list_without_times_is_one_moment(cli, tmp_path):
    path = tmp_path / "edges.txt"
    nx.write_edgelist(nx.barbell_graph(4, 1), path, data=False)
    code, out, _ = cli("scan", path, "--epsilon", 0.7, "--mu", 3, "--format", "csv")
    rows = [f"{actor},{actor // 5},core" for actor in (0, 1, 2, 3, 5, 6, 7, 8)]
    assert (code, out.split()) == (0, ["actor,cluster,role", *rows, "4,,hub"])


def test_a_gml_file_gives_what_its_networkx_graph_gives(shared_data):
    path = shared_data / "scan-graphs" / "football.gml"
    graph = nx.read_gml(path, label="id")
    graph = nx.relabel_nodes(graph, dict(graph.nodes(data="name")))
    assert cotiles.scan(path, epsilon=0.5).equals(cotiles.scan(graph, epsilon=0.5))


@pytest.mark.parametrize("flags", [("--epsilon", 1.5), ("--mu", 0), ("--method", "leiden")])
def test_a_wrong_setting_is_named(cli, flags):
    code, _, err = cli("scan", OFFICE, *flags)
    assert code == 2
    assert flags[0] in err


def test_the_genetic_search_starts_from_the_last_windows_clusters(monkeypatch):
    seeds, search = [], scanner.genetic_clustering

    def watched(ends, earlier=None):
        seeds.append(earlier)
        return search(ends, earlier)

    monkeypatch.setattr(scanner, "genetic_clustering", watched)
    days = {"abcd": "2024-01-01", "efg": "2024-01-02", "xyz": "2024-02-15"}
    table = cotiles.scan(pd.concat(clique(*each) for each in days.items()), method="genetic")
    assert seeds[-1].tolist() == [0, 0, 0, 0, 1, 1, 1, -1, -1, -1]
    assert table.groupby("cluster")["actor"].sum().tolist() == list(days)


def test_the_graph_gives_what_its_file_gives_and_is_written_only_on_request(cli, database):
    expected = placed_in(cotiles.scan(OFFICE))
    with cotiles.connect() as graph:
        graph.write(OFFICE)
        assert placed_in(graph.scan()) == expected
        graph.process()
        assert placed_in(graph.scan()) == expected
        then = "2024-03-08"
        assert (
            placed_in(graph.scan(at=then)).keys() == placed_in(cotiles.scan(OFFICE, at=then)).keys()
        )
    assert "--at" in cli("scan", "--write", "--at", then).err
    assert "ttl = 60d" in cli("scan", "--ttl", "5d").err
    assert written(database) == {}
    assert placed(json.loads(cli("scan", "--write", "--format", "json").out)) == expected
    assert written(database) == expected


def test_the_job_applies_only_the_changes_and_clusters_keep_their_numbers(
    database, store, monkeypatch
):
    run = job.start(store)
    updates, update = [], Dscan.update

    def watched(self, added, removed):
        updates.append((len(added), len(removed)))
        update(self, added, removed)

    monkeypatch.setattr(Dscan, "update", watched)
    with cotiles.connect() as graph:
        graph.write(pd.concat([clique("abcd", "2024-01-01"), clique("efg", "2024-01-08")]))
        graph.process(ttl="10d")
        run()
        graph.write(clique("vwxyz", "2024-01-12"))
        graph.process()
        run()
    assert updates[-1] == (10, 6)
    found = written(database)
    assert found.keys() == set("efgvwxyz")
    assert (found["e"], found["v"]) == ((1, "core"), (2, "core"))


def test_the_job_takes_its_settings_from_the_file_and_leaves_nothing_in_a_quiet_graph(
    cli, database
):
    Path("cotiles.toml").write_text("epsilon = 0.9\nmu = 5\n")
    with cotiles.connect() as graph:
        graph.write(clique("abcd", "2024-01-01"))
        graph.process(ttl="10d")
        assert cli("job", "scan").code == 0
        assert set(written(database).values()) == {(None, "outlier")}
        graph.write(pd.DataFrame({"source": ["a"], "target": ["a"], "timestamp": ["2024-01-20"]}))
        graph.process()
    assert cli("job", "scan").code == 0
    assert written(database) == {}
    assert "no edge is live" in cli("scan").err


def test_the_table_for_people_starts_with_the_hubs(cli, tmp_path):
    pairs = [f"{team}{a},{team}{b}" for team in "ab" for a in range(6) for b in range(a)]
    rows = [f"{pair},2024-03-01" for pair in [*pairs, "zed,a0", "zed,b0"]]
    path = tmp_path / "teams.csv"
    path.write_text("\n".join(["source,target,timestamp", *rows]))
    assert cli("scan", path).out.splitlines()[3].split() == ["zed", "hub"]
