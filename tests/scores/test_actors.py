import math
import random
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import cotiles
from cotiles.engine.model import replay
from cotiles.scores import rows
from cotiles.scores.actors import score_actors
from cotiles.scores.explanation import explain_actor
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan

TOPICS = {"a": ["art"], "b": ["bees"], "c": ["chess"], "d": ["dance"], "e": ["eels"]}


def table(snapshot):
    return pd.DataFrame(score_actors(snapshot), index=snapshot.graph.actors)


def talks(actor, contacts, labels=None):
    """On each contact's own topic, unless labels are given."""
    return [(actor, other, labels or TOPICS.get(other[0], [])) for other in contacts.split()]


@pytest.fixture
def town(team, snapshot_of):
    return snapshot_of(
        [row for name, labels in TOPICS.items() for row in team(name, labels)]
        + talks("wanderer", "a0 b0 c0 d0 e0")
        + talks("bridge", "a1 a2 a3 b1 b2 b3 c1 c2 c3 d1 d2 d3")
        + talks("spammer", "e1 e2 e3 e4 e5 e6", ["casino", "pills"])
        + talks("twofold", "c4 c5 c6 c7 d4 d5 d6")
        + talks("once", "a7")
        + talks("stranger", "x1 x2 x3 b7")
        + talks("pair", "z1")
    )


@pytest.fixture(scope="module")
def planted_window():
    planted = generate(Plan(actors=300, activity_spread=1, outliers=0.03, windows=2))
    return list(replay(planted.interactions, ModelSettings()))[-1]


@pytest.mark.parametrize(
    ("actor", "reason"),
    [
        ("a6", "All 7 of its contacts are in (art), and it shares their topics."),
        ("once", "Its only contact is in (art), and it shares their topics."),
        ("pair", "Its only contact is in no community."),
        ("stranger", "Only 1 of its 4 contacts is in any community; the nearest is (bees)."),
        (
            "wanderer",
            "Its 5 contacts are scattered over 5 communities, with only 1 in the nearest, (art).",
        ),
        (
            "bridge",
            "It bridges 4 communities: only 3 of its 12 contacts are in the nearest, (art).",
        ),
        (
            "twofold",
            "4 of its 7 contacts are in (chess), and 3 in (dance), and it shares their topics.",
        ),
    ],
)
def test_the_reason_says_where_the_contacts_are(town, actor, reason):
    assert re.sub(r"community \d+ ", "", table(town).outlierReason[actor]) == reason


def test_the_reason_of_an_off_topic_member_names_its_labels(town):
    reason = table(town).outlierReason["spammer"]
    assert reason.startswith("All 6 of its contacts are in community")
    assert reason.endswith(
        "but it talks about casino (in 6 of its 6 interactions) and pills (in 6), "
        "which others there rarely do."
    )


def test_misfit_ranks_the_three_kinds_before_members_and_those_who_spoke_once(town):
    misfit = table(town).misfitScore
    assert set(misfit.nlargest(4).index) == {"spammer", "bridge", "wanderer", "stranger"}


@pytest.mark.parametrize(
    ("actor", "degree", "fit"),
    [
        ("a6", 7, 1),
        ("pair", 1, 0),
        ("spammer", 6, 0),
        ("wanderer", 5, 1 / 5),
        ("twofold", 7, (4 + 0.75 * (3 - 2)) / 7),
    ],
)
def test_misfit_follows_its_formula(town, actor, degree, fit):
    expected = 1 - (degree * fit + 2 * 0.8) / (degree + 2)
    assert table(town).misfitScore[actor] == pytest.approx(expected, abs=1e-4)


def test_repeated_contacts_weigh_by_their_logarithm(team, snapshot_of):
    chatter = team("a") + team("b") + [("x", "b0", [])] * 5 + [("x", "a0", [])]
    snapshot = snapshot_of(chatter)
    weight = 1 + math.log(5)
    explained = explain_actor(snapshot, snapshot.graph.position["x"])
    assert explained.contact_fit == pytest.approx(weight / (weight + 1))


def test_the_reason_allows_for_a_few_close_contacts_among_many_passing_ones(team, snapshot_of):
    chatter = [row for name, labels in TOPICS.items() for row in team(name, labels)]
    chatter += talks("x", "a0 a1 a2") * 5 + talks("x", "b0 c0 d0 e0")
    reason = table(snapshot_of(chatter)).outlierReason["x"]
    assert reason.startswith("3 of its 7 contacts are in community")
    assert "with 66% of the strength of its ties" in reason


def test_a_label_on_everything_does_not_hide_an_off_topic_member(team, snapshot_of):
    chatter = [row for name, labels in TOPICS.items() for row in team(name, [*labels, "post"])]
    snapshot = snapshot_of(chatter + talks("spammer", "a0 a1 a2 a3 a4", ["post", "pills"]))
    assert table(snapshot).misfitScore["spammer"] > 0.6


def test_where_no_label_is_ever_repeated_nobody_is_off_topic(team, snapshot_of):
    chatter = [(a, b, [f"id{n}"]) for n, (a, b, _) in enumerate(team("a"))]
    snapshot = snapshot_of(team("a") + chatter)
    assert len(snapshot.community_ids)
    assert table(snapshot).misfitScore.max() < 0.1


def test_an_explanation_gives_the_nearest_community_and_the_labels_that_match(team, snapshot_of):
    chatter = team("a", ["art"]) + team("b", ["bees"])
    snapshot = snapshot_of(chatter + talks("x", "b0 b1 b2") + talks("x", "b3 b4", ["art"]))
    explained = explain_actor(snapshot, snapshot.graph.position["x"])
    bees = snapshot.community_ids[snapshot.primary[snapshot.graph.position["b7"]]]
    assert (explained.nearest, explained.in_nearest, explained.second) == (bees, 5, None)
    assert (explained.matching_labels, explained.foreign_labels) == ({"bees": 3}, {"art": 2})


def test_an_explanations_parts_make_the_score(planted_window):
    misfit = table(planted_window).misfitScore.tolist()
    for row in range(0, len(misfit), 10):
        parts = explain_actor(planted_window, row)
        fit = parts.degree * min(parts.contact_fit, parts.label_fit)
        assert misfit[row] == pytest.approx(1 - (fit + 1.6) / (parts.degree + 2), abs=1e-4)


def test_a_window_is_scored_as_its_live_interactions_and_cores_would_be(planted_window):
    actors, live = planted_window.graph.actors, list(planted_window.interactions)
    cores = {c: set(actors[core > 0]) for c, core in enumerate(planted_window.cores.T.toarray())}
    labels = planted_window.graph.labels
    of_community = dict(
        enumerate(labels[bag > 0] for bag in planted_window.community_labels.toarray())
    )
    of_actor = {}
    for row in live:
        for actor in row[:2]:
            of_actor.setdefault(actor, []).extend(row.labels)
    expected = cotiles.outlier_scores([row[:2] for row in live], cores, of_actor, of_community)
    scores = table(planted_window)
    assert np.array_equal(scores[expected.columns], expected.loc[actors])
    for actor, used in of_actor.items():
        by_use = sorted(set(used), key=lambda label: (-used.count(label), label))
        assert scores.topLabels[actor] == by_use[:5]


def test_blocks_change_no_bit(planted_window, monkeypatch):
    whole = table(planted_window)
    monkeypatch.setattr(rows, "BLOCK_ENTRIES", 2000)
    pd.testing.assert_frame_equal(table(planted_window), whole, check_exact=True)


def test_the_mean_as_threshold_flags_those_above_it(planted_window, team, snapshot_of):
    scores = table(replace(planted_window, settings=ModelSettings(threshold="mean")))
    assert scores.isOutlier.equals(scores.outlierScore > scores.outlierScore.mean())
    assert not table(snapshot_of(team("a"), threshold="mean")).isOutlier.any()


def test_a_hub_in_hundreds_of_cores_leaves_each_team_fitting_its_own(team, snapshot_of):
    chatter = []
    for number in range(100):
        name, labels = f"t{number}-", [f"topic{number}"]
        chatter += team(name, labels, 4) + [("hub", f"{name}{n}", labels) for n in range(4)]
    snapshot = snapshot_of(chatter, preset="paper")
    assert snapshot.cores[[snapshot.graph.position["hub"]]].nnz > 64
    scores = table(snapshot)
    assert scores.misfitScore.idxmax() == "hub"
    assert (scores.drop("hub").communityFocus == 1).all()
    assert scores.drop("hub").misfitScore.max() < 0.1


@pytest.mark.parametrize("preset", ["robust", "paper"])
def test_scores_are_shares_and_reasons_whole_on_any_small_stream(preset):
    draw = random.Random(4)
    chatter = [
        (
            *draw.sample(range(12), 2),
            draw.randrange(40 * 10**6),
            draw.sample("xyz", draw.randrange(3)),
        )
        for _ in range(150)
    ]
    stream = Interactions.from_rows([*chatter, (1, 2, 60 * 10**6)])
    snapshots = list(replay(stream, ModelSettings(ttl="6s", window="2s", start="0", preset=preset)))
    assert any(not len(snapshot.graph.actors) for snapshot in snapshots)
    for scores in map(table, snapshots):
        numbers = scores[["outlierScore", "communityFocus", "labelSetMatch", "misfitScore"]]
        assert ((numbers >= 0) & (numbers <= 1)).all(axis=None)
        assert all(re.fullmatch(r"[A-Z1-9][^.]+\.", reason) for reason in scores.outlierReason)
