from collections import Counter

import pytest

import cotiles


@pytest.fixture
def graph(forum):
    with cotiles.connect() as opened:
        yield opened


@pytest.fixture
def misfit(forum):
    return next(actor for actor in forum.ranked() if actor["degree"] > 5)


def test_the_parts_make_the_score_and_the_evidence_is_the_live_interactions(forum, graph, misfit):
    found = graph.explain(misfit["id"], limit=None)
    live = forum.interactions_of(misfit["id"], forum.live)
    assert found["misfitScore"] == misfit["misfitScore"]
    parts = (found["communityFocus"] + found["labelSetMatch"]) / 2
    assert found["outlierScore"] == pytest.approx(1 - parts, abs=1e-3)
    keys = ("timestamp", "direction", "contact", "labels")
    assert [tuple(map(row.get, keys)) for row in found["interactions"]] == live
    assert found["matchingLabels"].keys().isdisjoint(found["foreignLabels"])
    uses = Counter(label for *_, labels in live for label in labels)
    assert found["matchingLabels"] | found["foreignLabels"] == uses
    names = {community["id"]: community["name"] for community in forum.communities}
    assert found["nearestCommunity"]["name"] == names[found["nearestCommunity"]["id"]]
    past = [w.actors.set_index("id").misfitScore[misfit["id"]] for w in forum.windows[:-1]]
    assert [row["misfitScore"] for row in found["history"]] == past


def test_a_person_reads_the_reason_the_labels_and_how_the_score_moved(forum, cli, misfit):
    shown = cli("explain", misfit["id"], "--limit", 3).out
    live = len(forum.interactions_of(misfit["id"], forum.live))
    for part in (misfit["outlierReason"], f"The latest 3 of {live} live", "foreign", "nearest"):
        assert part in shown
    assert f"{misfit['misfitScore']:.3f}" in shown.splitlines()[-1]


def test_an_inactive_actor_has_no_scores_but_its_last_interactions(forum, cli, cli_json):
    [found] = cli_json("explain", "gone")
    assert (found["communityRole"], found["misfitScore"]) == ("inactive", None)
    assert [row["contact"] for row in found["interactions"]] == ["actor1"]
    assert found.keys() == cli_json("explain", "actor1")[0].keys()
    assert "no live interaction" in cli("explain", "gone").out


def test_an_id_is_found_as_it_is_stored(forum, cli, cli_json):
    for actor in ("7", "007", forum.odd_id):
        assert cli_json("explain", actor)[0]["id"] == actor
    assert "\x1b" not in cli("explain", forum.odd_id).out


def test_an_unknown_id_is_refused_with_the_nearest(forum, cli):
    outcome = cli("explain", "Gone")
    assert (outcome.code, outcome.err) == (
        2,
        "Error: No actor has the id 'Gone'. Did you mean 'gone'?\n",
    )
