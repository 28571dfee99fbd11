import shlex

import networkx as nx
import pytest

from cotiles.output.summary import RunSummary
from cotiles.queries.summary import read_summary

TRIANGLE = "source,target,timestamp\n-ann,bob,2024-01-01\nbob,cy,2024-01-02\ncy,-ann,2024-01-03\n"


def suggested(out):
    return [shlex.split(line)[1:] for line in out.splitlines() if line.startswith("  cotiles ")]


def findings(out):
    """The summary without its commands, which differ between a file and a graph."""
    lines = out[out.index("As of") : out.index("Try next")].splitlines()
    return [line for line in lines if not line.startswith("  cotiles ")]


def test_the_graph_and_a_snapshot_give_the_same_summary(forum, store):
    summary = read_summary(store)
    assert summary == RunSummary.of_snapshot(forum.now._snapshot)
    queue = [actor["id"] for actor in forum.ranked("attentionScore") if actor["needsAttention"]]
    assert [row["id"] for row in summary.outliers] == queue[:5] != []
    assert summary.largest[0]["size"] == max(c["size"] for c in forum.communities)


def test_run_and_analyze_tell_the_same_and_what_run_suggests_works(database, cli, tmp_path):
    (file := tmp_path / "in.csv").write_text(TRIANGLE + "-dee,,2024-01-03\n-dee,bob,2024-01-03\n")
    ran = cli("run", file, "--skip-bad-rows", "--prefix", "x_").out
    analyzed = cli("analyze", file, "--skip-bad-rows", "--out", "out").out
    assert findings(ran) == findings(analyzed)
    assert "4 active actors, 4 of them in 1 community" in ran
    assert "Skipped 1 row: " in ran
    assert "Skipped 1 row: " in analyzed
    rebuild, *reading = suggested(ran)
    assert {cli(*command).code for command in (*reading, rebuild)} == {0}


def test_with_no_community_it_says_why_and_names_no_outlier(cli, tmp_path):
    (file := tmp_path / "in.csv").write_text(TRIANGLE)
    out = cli("analyze", file, "--ttl", "36h", "--out", "out").out
    assert "ttl of 36h:\n3 active actors and no community" in out
    assert "A longer ttl" in out
    assert "Top outliers" not in out


@pytest.mark.parametrize(
    ("years", "warns"), [((2020, 2999), True), ((2020, 2021), False), ((2998, 2999), False)]
)
def test_analyze_warns_of_a_date_in_the_future_among_past_ones(cli, tmp_path, years, warns):
    file = tmp_path / "in.csv"
    file.write_text("source,target,timestamp\n" + "".join(f"a,b,{y}-01-02\n" for y in years))
    out = cli("analyze", file, "--out", "out").out
    assert ("Dated in the future: 1 interaction, up to 2999-01-02" in out) == warns
    assert ("future" in out) == warns


@pytest.mark.parametrize(("between", "has_groups"), [(0.1, False), (0.002, True)])
def test_the_summary_and_the_report_say_when_there_are_no_real_groups(
    cli, tmp_path, between, has_groups
):
    graph = nx.planted_partition_graph(6, 20, 0.5 if has_groups else between, between, seed=0)
    file = tmp_path / "in.csv"
    rows = "".join(f"u{one},u{other},2024-01-02\n" for one, other in graph.edges)
    file.write_text("source,target,timestamp\n" + rows)
    out = cli("analyze", file, "--out", tmp_path / "out").out
    assert cli("report", tmp_path / "out", "--out", tmp_path / "report.html").code == 0
    page = (tmp_path / "report.html").read_text()
    assert "Largest communities" in out
    assert ("no real groups" not in out) == has_groups
    assert ("no real groups" not in page) == has_groups
