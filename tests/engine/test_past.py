"""The lately expired interactions: complete, bounded, a function of the stream, and erasable."""

import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cotiles.engine import past
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.engine.order import canonical
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY
from tests.engine.streams import clique, random_rows, windows


def with_amounts(rows):
    return [row._replace(amount=float(n) if n % 7 == 0 else None) for n, row in enumerate(rows)]


@pytest.mark.parametrize("ttl", [1, 3, 7, 100])
def test_it_holds_what_expired_within_eight_windows(ttl):
    rows = with_amounts(random_rows(0))
    ordered = [row for row in canonical(Interactions.from_rows(rows)) if row.source != row.target]
    for window in windows(rows, ttl=f"{ttl}d", window="3d", preset="paper"):
        first, last = window.end - 24 * DAY, window.clock - ttl * DAY
        assert list(window.past) == [row for row in ordered if first <= row.time <= last]


def test_the_oldest_instants_make_way_when_it_is_full(monkeypatch):
    monkeypatch.setattr(past, "ROWS_ALWAYS_ALLOWED", 10)
    rows = [row for day in range(7) for row in clique("abc", day)]
    closed = windows(rows, ttl="1d", window="1d")[-2]
    assert sorted({row.time // DAY for row in closed.past}) == [2, 3, 4]


def test_nothing_is_kept_with_the_memory_off():
    found = windows(clique("abc", 0) + clique("xyz", 2), ttl="1d", window="1d", memory=0)
    assert found[1].checkpoint.named_actors == set()


@settings(max_examples=10, derandomize=True, deadline=None)
@given(
    seed=st.integers(0, 99),
    ttl=st.sampled_from(["1d", "5d", "12d"]),
    room=st.sampled_from([8, 1000]),
    cuts=st.sets(st.integers(0, 38), max_size=8),
)
def test_batches_and_restarts_change_nothing(seed, ttl, room, cuts):
    rows = with_amounts(random_rows(seed, removals=0.15))
    batch, chosen = Interactions.from_rows(rows), {"ttl": ttl, "window": "5d", "preset": "paper"}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(past, "ROWS_ALWAYS_ALLOWED", room)
        expected = windows(rows, **chosen)
        model = Model(ModelSettings(**chosen))
        for cut in sorted(cuts):
            after = -1 if model.clock is None else model.clock
            for closed in list(model.feed(batch.between(after, cut * DAY), cut * DAY)):
                stored = closed.checkpoint.to_bytes()
                assert stored == expected[closed.index].checkpoint.to_bytes()
                if cut % 2:
                    model = Model.restore(model.settings, Checkpoint.from_bytes(stored), batch)
        list(model.feed(batch.between(-1 if model.clock is None else model.clock, 40 * DAY)))
        assert list(model.snapshot().past) == list(expected[-1].past)


def test_erasure_takes_an_actors_interactions_and_its_name_as_a_label():
    rows = clique(["gone", "b"], 0, ["private"]) + clique("bc", 0, ["gone", "tea"])
    found = windows(rows + clique("xy", 2), ttl="1d", window="1d", preset="paper")
    assert found[1].checkpoint.named_actors == {"gone", "b", "c"}
    erased = found[1].checkpoint.without({"gone"}, {"gone"})
    text = zlib.decompress(erased.to_bytes())
    assert b"gone" not in text
    assert b"private" not in text
    assert list(Checkpoint.from_bytes(erased.to_bytes()).past) == clique("bc", 0, ["tea"])
