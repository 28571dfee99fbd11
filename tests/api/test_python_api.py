import pickle
import random
from datetime import UTC, datetime

import pandas as pd
import pytest

import cotiles
from cotiles.stream.time import SECOND
from tests.engine.streams import forum_rows, random_rows

SETTINGS = {"ttl": "12d", "window": "5d"}
TABLES = ("actors", "communities", "memberships", "events")


def frame_of(rows):
    cells = [(row.source, row.target, row.time // SECOND, row.labels) for row in rows]
    return pd.DataFrame(cells, columns=["source", "target", "timestamp", "labels"])


@pytest.mark.parametrize("looking", [False, True])
def test_the_online_engine_gives_the_windows_of_detect(looking):
    frame = frame_of(random_rows(0, rows=400, actors=25))
    engine, found, draw = cotiles.Engine(**SETTINGS), [], random.Random(0)
    for row in frame.sample(frac=1, random_state=0).sort_values("timestamp").itertuples(False):
        if looking and draw.random() < 0.1:
            found += engine.advance(row.timestamp)
            engine.snapshot()
        found += engine.update(*row)
    expected = list(cotiles.detect(frame, **SETTINGS))
    assert [window.provisional for window in expected] == [False] * 7 + [True]
    for ours, theirs in zip([*found, engine.snapshot()], expected, strict=True):
        assert (ours.index, ours.start, ours.counts) == (theirs.index, theirs.start, theirs.counts)
        for table in TABLES:
            pd.testing.assert_frame_equal(getattr(ours, table), getattr(theirs, table))


def test_a_triangle_with_a_tail_has_the_scores_of_the_definitions():
    engine = cotiles.Engine()
    for source, target, labels in ["abx", "bcx", "acx", "cdx", "dey"]:
        engine.update(source, target, datetime(2024, 1, 1, tzinfo=UTC), [labels])
    actors = engine.snapshot().actors.set_index("id")
    assert actors.communityRole.tolist() == ["core", "core", "core", "periphery", "none"]
    assert actors.communityIds.tolist() == [[1], [1], [1], [1], []]
    assert actors.communityId.isna().tolist() == [False] * 4 + [True]
    assert actors.outlierScore.tolist() == pytest.approx([0, 0, 1 / 6, 1 / 4, 1])


def test_advancing_expires_a_quiet_stream_and_returns_its_windows():
    engine = cotiles.Engine(ttl="1d", window="1d")
    for source, target in ["ab", "bc", "ac"]:
        engine.update(source, target, "2024-01-01T12:00Z")
    assert [w.events.kind.tolist() for w in engine.advance("2024-01-03")] == [["birth"], ["death"]]
    assert engine.snapshot().actors.empty


def test_an_engine_without_interactions_has_empty_tables_with_their_columns():
    window = cotiles.Engine().snapshot()
    assert all(getattr(window, table).empty for table in TABLES)
    assert "outlierScore" in window.actors


def test_a_late_interaction_is_refused_and_the_engine_carries_on():
    engine = cotiles.Engine()
    engine.update("a", "b", "2024-01-02")
    with pytest.raises(cotiles.InputError, match="time order"):
        engine.update("a", "c", "2024-01-01")
    assert engine.snapshot().actors.id.tolist() == ["a", "b"]


@pytest.mark.parametrize("wrong", [{"ttl": "sixty"}, {"ttl": 60}, {"window": "0d"}, {"tll": "1d"}])
def test_a_wrong_setting_is_refused_at_the_call(wrong):
    with pytest.raises(cotiles.InputError, match=next(iter(wrong))):
        cotiles.detect(frame_of(random_rows(0)), **wrong)


@pytest.mark.slow
def test_a_window_gives_the_same_tables_after_being_pickled():
    *_, window = cotiles.detect(frame_of(forum_rows(0, rows=30_000, topics=60)), window="90d")
    restored = pickle.loads(pickle.dumps(window))
    for table in TABLES:
        pd.testing.assert_frame_equal(getattr(restored, table), getattr(window, table))
