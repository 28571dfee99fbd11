import zlib
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from cotiles.attention import ranking
from cotiles.attention.assessment import assess_actors, checkpoint_to_store
from cotiles.attention.queue import fill_queue, update_queue
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model, replay
from cotiles.engine.shortlists import CLOSES_RECALLED, Candidate
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY

SETTINGS = ModelSettings(ttl="4d", window="2d", start=0)
DAYS = 21


def teams(*extra):
    """Six teams of six, each of which talks within itself every day."""
    rows = [
        Interaction(f"{team}{one}", f"{team}{other}", day * DAY + 6 * one + other)
        for day in range(DAYS)
        for team in "abcdef"
        for one in range(6)
        for other in range(6)
        if one != other
    ]
    return Interactions.from_rows([*rows, *extra])


def visits(actor, member, days, apart=1):
    """Each day the actor writes to one member of every team."""
    return [
        Interaction(actor, f"{team}{member}", day * DAY + 100 + apart * turn)
        for day in days
        for turn, team in enumerate("abcdef")
    ]


def table(snapshot):
    return pd.DataFrame(assess_actors(snapshot), index=snapshot.graph.actors)


@pytest.fixture(scope="module")
def rows():
    return teams(
        *visits("roamer", 0, range(13, DAYS)),
        *visits("gone", 1, range(12, 18)),
        *visits("mailer", 2, [20], apart=0),
    )


@pytest.fixture(scope="module")
def now(rows):
    *_, last = replay(rows, SETTINGS)
    return table(last)


def test_the_queue_holds_who_stands_out_lately_and_says_since_when(now):
    assert now.needsAttention[["roamer", "gone", "mailer"]].tolist() == [True, False, False]
    assert now.attentionSince["roamer"] == pd.Timestamp(13 * DAY + 100, unit="us")
    assert now.attentionSince.notna().equals(now.needsAttention)
    assert "6 contacts" in now.attentionReason["roamer"]


def test_old_evidence_and_one_mail_to_many_count_for_less(now):
    assert now.misfitScore[["gone", "mailer"]].min() > 0.6
    assert now.attentionScore[["gone", "mailer"]].max() < now.attentionScore["roamer"] - 0.1


def test_a_restored_model_has_the_same_queue_and_an_erased_actor_leaves_no_trace(rows, now):
    *_, closed, _ = replay(rows, SETTINGS)
    stored = Checkpoint.from_bytes(checkpoint_to_store(closed).to_bytes())
    model = Model.restore(SETTINGS, stored, rows)
    list(model.feed(rows.take(rows.time > stored.clock)))
    pd.testing.assert_frame_equal(table(model.snapshot()), now)

    assert len(stored.shortlists) == CLOSES_RECALLED
    assert "gone" in replace(Checkpoint(), shortlists=stored.shortlists).named_actors
    assert b"gone" not in zlib.decompress(stored.without({"gone"}).to_bytes())


def test_only_the_recalled_closes_are_scored_and_each_once(rows, monkeypatch):
    scored = []
    score = ranking.measure_fit
    monkeypatch.setattr(ranking, "measure_fit", lambda s: scored.append(s.index) or score(s))
    *_, closed, last = replay(rows, SETTINGS)
    assess_actors(closed)
    assess_actors(last)
    assert sorted(scored) == list(range(closed.index - CLOSES_RECALLED, last.index + 1))


def test_a_close_queues_the_highest_and_a_stay_lasts_until_one_does_not():
    before = [Candidate("ann", 0.5, 1), Candidate("bob", 0.49, 1)]
    after = [Candidate("bob", 0.52, 2), Candidate("ann", 0.5, 2)]
    assert fill_queue([before, after], 1) == {"bob": 2}
    assert fill_queue([before, after], 2) == {"ann": 1, "bob": 1}
    assert fill_queue([before, [], after], 2) == {"ann": 2, "bob": 2}


@pytest.mark.parametrize(
    ("ann", "bob", "queue"),
    [(0.5, 0.58, {"ann": 1}), (0.35, 0.58, {"ann": 1}), (0.35, 0.62, {"bob": 2})],
)
def test_between_closes_neither_a_near_tie_nor_a_dip_evicts(ann, bob, queue):
    now = [Candidate("bob", bob, 2), Candidate("ann", ann, 2)]
    assert update_queue([[Candidate("ann", 0.5, 1)]], now, 1) == queue


def test_nobody_needs_attention_where_all_are_alike():
    *_, last = replay(teams(), SETTINGS)
    assert not np.any(assess_actors(last)["needsAttention"])


def test_between_closes_a_newcomer_must_reach_the_last_place_and_stand_out():
    before = [Candidate("ann", 0.5, 1), Candidate("bob", 0.44, 1)]
    now = [Candidate("cat", 0.46, 2), Candidate("dan", 0.42, 2), Candidate("eve", 0.34, 2)]
    queues = [list(update_queue([before], now, size)) for size in (1, 2, 3)]
    assert queues == [[], ["cat"], ["cat", "dan"]]
    assert update_queue([before], now, 1, held_back={"ann"}) == {"cat": 2}


def test_few_recent_exchanges_lower_the_score_and_the_reason_says_so():
    fading = [*visits("fading", 0, [17]), Interaction("fading", "a0", 20 * DAY)]
    *_, last = replay(teams(*fading, *visits("fresh", 1, [20])), SETTINGS)
    now = table(last)
    assert now.misfitScore["fading"] == pytest.approx(now.misfitScore["fresh"], abs=0.1)
    assert now.attentionScore["fading"] < now.attentionScore["fresh"] - 0.1
    assert now.needsAttention["fresh"]
    assert now.attentionReason["fading"].startswith("It does not stand out")
    assert "lowered" not in now.attentionReason["fresh"]

    lately = visits("fading", 0, [20])[:3]
    *_, last = replay(teams(*visits("fading", 0, [17]), *lately), SETTINGS)
    assert table(last).attentionReason["fading"].endswith("as it has had 3 exchanges lately.")


def test_only_those_who_stand_out_are_given_evidence(now):
    ordinary = now[(now.attentionScore < ranking.STANDS_OUT) & ~now.needsAttention]
    assert "mailer" in ordinary.index
    assert ordinary.attentionReason.str.match("Nothing about it|It does not stand out").all()
