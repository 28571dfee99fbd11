from cotiles.store.writeback import scores
from cotiles.stream.interactions import Interaction
from tests.store.graphs import (
    SETTINGS,
    analyzed,
    assert_analyzed,
    create,
    day,
    processor,
    results,
    stream,
    triangle,
)

FINAL = (
    "outlierScore",
    "communityFocus",
    "labelSetMatch",
    "isOutlier",
    "misfitScore",
    "topLabels",
)
RANKING = ("changeScore", "attentionScore", "attentionReason", "needsAttention")
ROWS = stream(days=3, rows=120)
NEW = triangle(day(3.1), ["a0", "x", "y"])


def assert_final(database, rows, actors):
    found, wanted = results(database)["actors"], analyzed(rows)["actors"]
    for actor in actors:
        assert [found[actor,][key] for key in FINAL] == [wanted[actor,][key] for key in FINAL]


def test_a_tick_scores_whom_it_touches_and_leaves_the_ranking_to_the_score_job(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event") as service:
        service.score()
        before = results(database)["actors"]
        create(database, NEW)
        service.propagate()
        assert_final(database, ROWS + NEW, ["a0", "x", "y"])
        after = results(database)["actors"]
        assert [after["a0",][key] for key in RANKING] == [before["a0",][key] for key in RANKING]
        assert [after["x",][key] for key in RANKING] == [0, 0, "It has not been ranked yet.", False]
        assert after["x",]["outlierReason"].startswith("Both of its contacts are in community ")
        assert f"community {after['a0',]['communityId']} (" in after["a0",]["outlierReason"]
        service.score()
    assert_analyzed(database, ROWS + NEW)


def test_a_scoring_does_not_put_its_older_scores_over_those_of_a_tick(database, store, monkeypatch):
    def assess_after_a_tick(snapshot):
        monkeypatch.undo()
        create(database, NEW)
        service.propagate()
        return scores.assess_actors(snapshot)

    create(database, ROWS)
    monkeypatch.setattr(scores, "assess_actors", assess_after_a_tick)
    with processor(store, service=True, clock="event") as service:
        service.score()
        assert_final(database, ROWS + NEW, ["a0", "x", "y"])
        service.score()
    assert_analyzed(database, ROWS + NEW)


def test_a_tick_takes_the_mean_score_from_the_last_scoring(database, store):
    create(database, ROWS)
    model = SETTINGS | {"threshold": "mean"}
    with processor(store, service=True, model=model, clock="event") as service:
        service.score()
        create(database, [Interaction("x", "y", day(3.1), [])])
        service.propagate()
    # The two have one score, which is above the stream's mean but not above their own.
    assert results(database)["actors"]["x",]["isOutlier"]
