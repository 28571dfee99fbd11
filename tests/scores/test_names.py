from dataclasses import replace

from cotiles.pipeline.naming import spelled_name
from cotiles.scores.names import describe_communities
from cotiles.stream.display_names import DisplayNames


def test_a_name_leaves_out_the_label_that_everyone_uses_most(team, snapshot_of):
    chatter = []
    for name, topic in {"a": "art", "b": "bees"}.items():
        chatter += team(name, ["question", topic]) + team(name, ["question"])
    described = describe_communities(snapshot_of(chatter))
    assert described == {
        "name": ["art", "bees"],
        "labels": [["question", "art"], ["question", "bees"]],
    }


def test_a_lone_community_is_named_by_its_most_used_labels(team, snapshot_of):
    chatter = team("a", ["oil", "ink", "art", "pen"]) + team("a", ["pen"])
    assert describe_communities(snapshot_of(chatter))["name"] == ["pen, art, ink"]


def test_without_labels_a_name_is_made_of_the_most_central_actors(team, snapshot_of):
    followers = [(leader, f"fan{n}", []) for n, leader in enumerate(["a5", "a5", "a3"])]
    described = describe_communities(snapshot_of(team("a") + followers))
    assert described == {"name": ["around a5, a3, a0"], "labels": [[]]}


def test_communities_with_the_same_labels_are_told_apart_by_their_actors(team, snapshot_of):
    names = describe_communities(snapshot_of(team("a", ["art"]) + team("b", ["art"])))["name"]
    assert names == ["art (around a0, a1, a2)", "art (around b0, b1, b2)"]


def test_a_window_without_communities_has_empty_columns(snapshot_of):
    assert describe_communities(snapshot_of([("a", "b", ["art"])])) == {"name": [], "labels": []}


def test_one_member_who_writes_to_everybody_does_not_name_the_community(team, snapshot_of):
    loud = [("a0", f"a{other}", ["crypto"]) for other in range(1, 8)] * 40
    chatter = team("a", ["art"]) + team("b", ["bees"]) + loud
    described = describe_communities(snapshot_of(chatter))
    assert described["name"] == ["art", "bees"]
    assert described["labels"][0] == ["crypto", "art"]


def test_under_paper_a_loud_member_leaves_the_name_but_stays_in_the_labels(team, snapshot_of):
    loud = [("a0", f"a{other}", ["art", "crypto"]) for other in range(1, 8)] * 40
    described = describe_communities(snapshot_of(team("a", ["art"]) + loud, preset="paper"))
    assert described == {"name": ["art"], "labels": [["art", "crypto"]]}


def test_a_label_of_a_loud_member_and_one_pair_names_nothing(team, snapshot_of):
    loud = [("a0", f"a{other}", ["crypto"]) for other in range(1, 8)] * 40
    pair = [("a1", "a2", ["crypto"])] * 40
    [name] = describe_communities(snapshot_of(team("a") + loud + pair))["name"]
    assert name.startswith("around ")


def test_labels_with_a_name_come_first_in_files_and_in_a_graph(team, snapshot_of):
    snapshot = snapshot_of(team("a", ["0", "7"]) + team("a", ["0"]))
    names = DisplayNames(labels={"7": "Gas"})
    assert describe_communities(snapshot)["name"] == ["0, 7"]
    assert describe_communities(replace(snapshot, names=names))["name"] == ["Gas, label 0"]
    assert spelled_name("0, 7", ["0", "7"], names) == "Gas, label 0"
