import csv
import io

import pytest

import cotiles
from cotiles.display.tables import plain


def ids(rows):
    return [row["id"] for row in rows]


def test_outliers_has_every_score_of_the_engine_in_the_order_of_misfit(forum, cli_json):
    found = cli_json("outliers", "--limit", 0)
    for row in found:
        row["degree"] = row.pop("liveDegree")
        assert row.pop("dropoutRisk") is row.pop("dropoutReason") is None
    assert found == [{key: plain(actor[key]) for key in found[0]} for actor in forum.ranked()]


@pytest.mark.parametrize("by", ["outlierScore", "outlier-score", "paper"])
def test_by_ranks_by_the_papers_score(forum, cli_json, by):
    assert ids(cli_json("outliers", "--by", by)) == ids(forum.ranked("outlierScore")[:20])


def test_by_attention_shows_the_reason_of_that_score(forum, cli, cli_json):
    expected = forum.ranked("attentionScore")[:20]
    assert ids(cli_json("outliers", "--by", "attentionScore")) == ids(expected)
    shown = cli("outliers", "--by", "attention")
    assert "attentionReason" in shown.out
    assert "outlierReason" not in shown.out
    queued = sum(actor["needsAttention"] for actor in expected)
    assert f"The queue for attention holds {queued} of these 20." in shown.err


def test_filters_keep_a_community_a_label_and_a_range_of_degrees(forum, cli_json):
    community = forum.communities[0]
    label = community["labels"][0]
    cases = {
        ("--community", community["id"]): lambda actor: community["id"] in actor["communityIds"],
        ("--label", f" {label.upper()}"): lambda actor: label in actor["topLabels"],
        ("--min-degree", 8, "--max-degree", 10): lambda actor: 8 <= actor["degree"] <= 10,
    }
    for flags, keeps in cases.items():
        expected = list(filter(keeps, forum.ranked()))
        assert 0 < len(expected) < len(forum.actors)
        assert ids(cli_json("outliers", "--limit", 0, *flags)) == ids(expected)


def test_communities_come_largest_first_and_ended_ones_only_on_request(forum, cli_json):
    largest = sorted(forum.communities, key=lambda community: -community["size"])
    keys = ("id", "name", "size", "coreSize", "labels")
    found = cli_json("communities")
    assert [list(map(row.get, keys)) for row in found] == [list(map(c.get, keys)) for c in largest]
    ever = {community for window in forum.windows for community in window.communities.id}
    assert set(ids(cli_json("communities", "--ended"))) == ever > set(ids(found))
    label = largest[0]["labels"][0]
    about = [community for community in largest if label in community["labels"]]
    assert ids(cli_json("communities", "--label", label)) == ids(about)


def test_an_odd_id_or_label_steers_neither_a_terminal_nor_a_spreadsheet(forum, cli):
    shown = cli("outliers", "--label", "=1+1").out
    assert "[red]\\ \\u001b[2J" in shown
    rows = list(csv.DictReader(io.StringIO(cli("outliers", "--label==1+1", "--format=csv").out)))
    assert [(row["id"], row["topLabels"]) for row in rows] == [
        ("007", "'=1+1"),
        (forum.odd_id, "'=1+1"),
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--by", "size"], "Choose from misfitScore, outlierScore, dropoutRisk"),
        (["--community", 999], "No community has the id 999"),
        (["--community", 2**70], "Give a whole number"),
        (["--label", " "], "blank"),
    ],
)
def test_a_wrong_filter_is_refused(forum, cli, flags, message):
    outcome = cli("outliers", *flags)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_python_gets_frames_whose_ids_stay_whole_beside_a_gap(forum):
    with cotiles.connect() as graph:
        assert graph.outliers(10).id.tolist() == ids(forum.ranked()[:10])
        assert graph.outliers(None).communityId.dtype == "Int64"
        assert "misfitScore" in graph.outliers(label="no such label").columns
        born = graph.communities().set_index("id").bornAt
    assert born.to_dict() == {c["id"]: c["bornAt"] for c in forum.communities}
