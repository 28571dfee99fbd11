import csv
import io
import json
from collections import Counter
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import cotiles
from cotiles.output.formats import write_gexf, write_table

TEAM = ["007", "NA", "=cmd()", "<b>\x1b[2J&"]
ROWS = [
    ("gone", "007", "2023-01-01", "old"),
    *((a, b, "2024-03-01", "@sql") for a in TEAM for b in TEAM if a < b),
    ("NA", "007", "2024-03-02", "r,@sql"),
    ("7", "007", "2024-03-03", ""),
]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "timestamp", "labels"])
WEIGHTS = Counter(frozenset(row[:2]) for row in ROWS[1:])


@pytest.fixture(scope="module")
def last_window():
    return list(cotiles.detect(FRAME))[-1]


@pytest.fixture
def folder(cli):
    FRAME.to_csv("data.csv", index=False)
    assert cli("analyze", "data.csv", "--out", "results").code == 0
    return "results"


def assert_same_values(exported, expected):
    for name in expected.columns.intersection(exported.columns):
        values = [list(v) if pd.api.types.is_list_like(v) else v for v in exported[name]]
        assert pd.Series(values).equals(pd.Series(expected[name].tolist())), name


def assert_is_the_live_graph(path, window):
    graph = nx.read_gexf(path)
    spelled = {actor.replace("\x1b", "\\u001b"): actor for actor in window.actors["id"]}
    edges = graph.edges(data="weight")
    assert {frozenset(map(spelled.get, ends)): weight for *ends, weight in edges} == WEIGHTS
    assert graph.edges["007", "NA"]["labels"] == "@sql;r"
    assert graph.nodes["=cmd()"]["communityName"] == window.communities["name"][0]
    scores = {spelled[node]: score for node, score in graph.nodes(data="outlierScore")}
    assert scores == dict(zip(window.actors["id"], window.actors["outlierScore"], strict=True))


def test_a_folder_gives_its_last_window_as_typed_tables(cli, folder, last_window):
    assert cli("export", folder, "--format", "parquet", "--out", "tables").code == 0
    for name in ("actors", "communities"):
        exported, expected = pd.read_parquet(f"tables/{name}.parquet"), getattr(last_window, name)
        assert list(exported) == list(expected)
        assert_same_values(exported, expected)
    edges = pd.read_parquet("tables/edges.parquet")
    assert {frozenset(row[:2]): row[2] for row in edges.itertuples(index=False)} == WEIGHTS
    assert edges["latestAt"].max() == pd.Timestamp("2024-03-03", tz="UTC")


def test_text_stays_text_in_a_spreadsheet_and_is_unchanged_in_json(cli, folder):
    rows = {row["id"]: row for row in csv.DictReader(io.StringIO(cli("export", folder).out))}
    assert rows["'=cmd()"]["topLabels"] == "'@sql"
    records = json.loads(cli("export", folder, "--format", "json").out)
    assert [record["id"] for record in records] == sorted([*TEAM, "7"])
    assert records[3]["topLabels"] == ["@sql"]


def test_gexf_from_a_folder_is_the_live_graph(cli, folder, last_window):
    assert cli("export", folder, "--out", "live.gexf").code == 0
    assert_is_the_live_graph("live.gexf", last_window)


@pytest.mark.slow
def test_a_window_with_nothing_in_it_is_exported_too(cli):
    Path("loop.csv").write_text("a,a,1709283600\n")
    cli("analyze", "loop.csv", "--out", "results")
    for form in ("csv", "json", "parquet", "gexf"):
        assert cli("export", "results", "--format", form, "--out", "out").code == 0
    assert Path("out/edges.csv").read_text() == "source,target,weight,labels,latestAt\n"
    assert len(nx.read_gexf("out/graph.gexf")) == len(pd.read_parquet("out/actors.parquet")) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["results", "--out", "results"], "would replace what analyze wrote"),
        (["results", "--out", "results/actors.csv"], "would replace what analyze wrote"),
        (["results", "--out", "a.xml"], "Give --format"),
        (["results", "--out", "data.csv/a.csv"], "Name a file that can be written"),
        (["results", "--format", "parquet"], "Name a file with --out"),
        (["results", "--format", "gexf", "--table", "edges"], "Leave out --table"),
        (["results", "--format", "bloom"], "Leave out the folder"),
        (["."], "Name a folder that `cotiles analyze` wrote"),
    ],
)
def test_a_mistake_gets_its_remedy(cli, folder, arguments, remedy):
    outcome = cli("export", *arguments)
    assert outcome.code == 2
    assert remedy in outcome.err


def test_a_failed_export_leaves_the_earlier_file(cli, folder):
    Path("live.gexf").write_text("earlier")
    Path(folder, "edges.csv").write_text("something else\n")
    assert "is not as `cotiles analyze` wrote it" in cli("export", folder, "--out", "live.gexf").err
    assert Path("live.gexf").read_text() == "earlier"
    assert not list(Path().glob(".*draft"))


def test_a_number_and_its_digits_stay_two_actors():
    tables = {
        "actors": pd.DataFrame({"id": [7, "7"], "communityId": None}),
        "communities": pd.DataFrame({"id": [], "name": []}),
        "edges": pd.DataFrame({"source": [7], "target": ["7"]}),
    }
    write_gexf(tables.get, gexf := io.BytesIO())
    assert sorted(*nx.read_gexf(io.BytesIO(gexf.getvalue())).edges) == ["7", "7'"]
    write_table(tables["actors"], "parquet", parquet := io.BytesIO())
    assert len(pd.read_parquet(parquet)) == 2


def test_the_graph_gives_the_same_results_under_a_prefix(cli, database, last_window):
    assert "no results yet" in cli("export").err
    with cotiles.connect(driver=database, prefix="x_") as graph:
        graph.write(FRAME)
        graph.process()
        graph.scan(write=True)
    for arguments in (["--format", "parquet", "--out", "tables"], ["--out", "live.gexf"]):
        assert cli("export", "--prefix", "x_", *arguments).code == 0
    actors = pd.read_parquet("tables/actors.parquet")
    assert {"outlierScore", "communityIds", "scanRole"} <= set(actors)
    assert "dropoutRisk" not in actors
    assert_same_values(actors, last_window.actors)
    assert_same_values(pd.read_parquet("tables/communities.parquet"), last_window.communities)
    assert_is_the_live_graph("live.gexf", last_window)
    assert json.loads(cli("export", "--prefix", "x_", "--format", "bloom").out)["categories"]
