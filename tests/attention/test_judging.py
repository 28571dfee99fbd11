"""Verdicts as a user of `detect`, `Engine` and `analyze` meets them."""

import random
from pathlib import Path

import pandas as pd
import pytest

import cotiles

DAY = 86_400
START = 1_704_067_200
SETTINGS = {"ttl": "20d", "window": "10d"}
SPAMMERS = [f"s{number}" for number in range(8)]


@pytest.fixture(autouse=True)
def _small_forests(monkeypatch):
    monkeypatch.setattr("cotiles.attention.learning._TREES", 10)


def office(days, team_of_ann=lambda day: 0):
    """Six teams of six, who each write to a teammate daily. Ann may move between them."""
    rng, rows = random.Random(0), []
    for day in range(days):
        teams = [[f"t{team}-{member}" for member in range(6)] for team in range(6)]
        teams[team_of_ann(day)].append("ann")
        for team in teams:
            for actor in team:
                other = rng.choice([one for one in team if one != actor])
                rows.append((actor, other, START + day * DAY + rng.randrange(DAY)))
    return pd.DataFrame(rows, columns=["source", "target", "timestamp"])


def with_spammers():
    rng = random.Random(1)
    targets = [f"t{team}-{member}" for team in range(6) for member in range(6)]
    rows = [
        (spammer, target, START + rng.randrange(9 * DAY))
        for spammer in SPAMMERS
        for target in rng.sample(targets, 3)
    ]
    mail = office(9)
    return pd.concat([mail, pd.DataFrame(rows, columns=mail.columns)])


def actors(rows, verdicts=None):
    *_, last = cotiles.detect(rows, verdicts=verdicts, **SETTINGS)
    return last.actors.set_index("id")


def dismissed_on(day):
    return pd.DataFrame({"id": ["ann"], "verdict": "dismissed", "at": START + day * DAY})


def test_actors_like_the_confirmed_rise_and_their_reason_says_so():
    rows = with_spammers()
    # Here the analyst is after the ordinary members, whom no sign would raise.
    verdicts = dict.fromkeys(SPAMMERS[:5], "dismissed")
    verdicts |= {f"t{team}-0": "confirmed" for team in range(5)}
    before, after = actors(rows), actors(rows, verdicts)
    unjudged = after.index[after["verdict"].isna()]
    assert set(before.loc[unjudged, "attentionScore"].nlargest(8).index) >= set(SPAMMERS[5:])
    top = after.loc[unjudged, "attentionScore"].nlargest(3).index
    assert not set(top) & set(SPAMMERS)
    assert "Learning from verdicts lifted it" in after.loc[top[0], "attentionReason"]
    assert after["verdict"].dropna().to_dict() == verdicts


def test_a_dismissed_actor_leaves_the_queue_and_stays_out_while_it_carries_on():
    def moves_once(day):
        return int(day >= 60)

    rows = office(69, moves_once)
    assert actors(rows).loc["ann", "needsAttention"]
    for verdicts in ({"ann": "dismissed"}, dismissed_on(69), dismissed_on(63)):
        ann = actors(rows, verdicts).loc["ann"]
        assert (ann["needsAttention"], ann["attentionScore"]) == (False, 0)
        assert "dismissed" in ann["attentionReason"]


def test_a_dismissed_actor_that_changes_again_comes_back():
    rows = office(79, lambda day: (day >= 60) + (day >= 70))
    ann = actors(rows, dismissed_on(69)).loc["ann"]
    assert (ann["needsAttention"], ann["verdict"]) == (True, "dismissed")
    assert "since it was dismissed" in ann["attentionReason"]
    assert not actors(rows, {"ann": "dismissed"}).loc["ann", "needsAttention"]


def test_a_closed_window_shows_verdicts_but_keeps_its_ranking():
    rows = office(12)
    plain = next(cotiles.detect(rows, **SETTINGS)).actors
    judged = next(cotiles.detect(rows, verdicts={"ann": "dismissed"}, **SETTINGS)).actors
    assert judged["verdict"].dropna().tolist() == ["dismissed"]
    assert judged.drop(columns="verdict").equals(plain.drop(columns="verdict"))


def test_an_engine_and_analyze_learn_what_detect_does(cli):
    gone = pd.DataFrame([("old", "older", START - 30 * DAY)], columns=office(1).columns)
    rows = pd.concat([gone, with_spammers()]).sort_values("timestamp")
    verdicts = dict.fromkeys(["old", *SPAMMERS[:4]], "confirmed")
    verdicts |= {f"t{team}-0": "dismissed" for team in range(4)}
    expected = actors(rows, verdicts)

    engine = cotiles.Engine(verdicts={"ann": "confirmed"}, **SETTINGS)
    for row in rows.itertuples(index=False):
        engine.update(*row)
    for actor, verdict in (verdicts | {"ann": None}).items():
        engine.review(actor, verdict)
    assert engine.snapshot().actors.set_index("id").equals(expected)

    rows.to_csv("mail.csv", index=False)
    pd.Series(verdicts, name="verdict").to_csv("verdicts.csv", index_label="id")
    flags = ["--ttl", "20d", "--window", "10d", "--verdicts", "verdicts.csv"]
    outcome = cli("analyze", "mail.csv", "--out", "out", *flags)
    assert "learns from 4 confirmed and 4 dismissed actors" in outcome.out
    written = pd.read_csv(Path("out/actors.csv")).query("window == window.max()")
    assert written["attentionScore"].tolist() == pytest.approx(expected["attentionScore"].tolist())
    assert written["verdict"].dropna().tolist() == expected["verdict"].dropna().tolist()
