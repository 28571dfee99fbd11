"""The same interactions give the same snapshots, bit for bit, however they arrive."""

import os
import random
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from cotiles.engine import state
from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.consolidation import dividing
from cotiles.engine.model import Model
from cotiles.errors import CotilesError
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from tests.engine.streams import clique, cores, forum_rows, plain, random_rows, windows

STREAMS = {
    "ties": (lambda: random_rows(1, rows=1500, actors=50, days=60), "20d"),
    "removals": (lambda: random_rows(2, rows=1500, actors=14, days=60, removals=0.3), "15d"),
    "no expiry": (lambda: random_rows(3, rows=500, actors=30, days=60, removals=0.2), "inf"),
    "topics": (lambda: forum_rows(4), "20d"),
    "planted": (lambda: list(generate(Plan(actors=200, windows=3, drift=0.1)).interactions), "60d"),
    "gap": (lambda: clique("abcd", 0) + clique("abce", 900) + clique("xyz", 2000), "700d"),
}
cases = pytest.mark.parametrize(
    ("name", "preset"), [(name, preset) for name in STREAMS for preset in ("paper", "robust")]
)


@cache
def case(name, preset):
    make, ttl = STREAMS[name]
    rows, settings = make(), {"ttl": ttl, "window": "10d", "preset": preset}
    return rows, settings, windows(rows, **settings)


def test_sharing_the_work_among_threads_changes_nothing(monkeypatch):
    rows, settings, expected = case("topics", "robust")
    monkeypatch.setattr(state, "_ACTORS_PER_THREAD", 20)
    monkeypatch.setattr(dividing, "_TIES_PER_THREAD", 50)
    assert plain(windows(rows, **settings)) == plain(expected)


@pytest.mark.slow
@cases
def test_the_order_of_rows_changes_nothing(name, preset):
    rows, settings, expected = case(name, preset)
    assert plain(windows(random.Random(0).sample(rows, len(rows)), **settings)) == plain(expected)


@cases
def test_cutting_batches_looking_and_copying_change_nothing(name, preset):
    rows, settings, expected = case(name, preset)
    batch, model, found = Interactions.from_rows(rows), Model(ModelSettings(**settings)), []
    first, last = int(batch.time.min()), int(batch.time.max())
    draw, fed = random.Random(0), first - 1
    cuts = {draw.randrange(first, last) for _ in range(15)} | {row.time for row in rows[:15]}
    for cut in sorted(cuts | {expected[0].end - 1, expected[0].end, last}):
        found += model.feed(batch.take((fed < batch.time) & (batch.time <= cut)), cut)
        model.snapshot()
        model.take_changes()
        spoilt, model, fed = model, model.copy(), cut
        list(spoilt.feed(Interactions.from_rows(clique(["a1", "a2", "new"], cut / DAY + 1))))
    assert plain([*found, model.snapshot()]) == plain(expected)


@pytest.mark.slow
@cases
def test_restoring_a_stored_checkpoint_changes_nothing(name, preset):
    rows, settings, expected = case(name, preset)
    batch = Interactions.from_rows(rows)
    for at in range(0, len(expected) - 1, len(expected) // 4):
        checkpoint = Checkpoint.from_bytes(expected[at].checkpoint.to_bytes())
        model = Model.restore(ModelSettings(**settings), checkpoint, batch)
        found = [*model.feed(batch.take(batch.time > checkpoint.clock)), model.snapshot()]
        assert plain(found) == plain(expected[at + 1 :])


@cases
def test_reclaiming_slots_changes_nothing(name, preset, monkeypatch):
    rows, settings, expected = case(name, preset)
    monkeypatch.setattr(state, "_IDLE_SLOTS", -(10**9))
    assert plain(windows(rows, **settings)) == plain(expected)


@pytest.mark.slow
def test_the_hash_seed_changes_nothing():
    script = (
        "from tests.engine.streams import *; import hashlib;"
        "found = plain(windows(forum_rows(4), ttl='20d', window='10d'));"
        "print(hashlib.sha256(repr(found).encode()).hexdigest())"
    )
    digests = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    }
    assert len(digests) == 1


def test_numbers_as_ids_give_the_communities_of_their_spelling():
    rows, settings, _ = case("ties", "robust")
    spelled = [row._replace(source=row.source[1:], target=row.target[1:]) for row in rows]
    numbers = [row._replace(source=int(row.source), target=int(row.target)) for row in spelled]
    found = cores(windows(numbers, **settings)[-1])
    assert {key: set(map(str, core)) for key, core in found.items()} == cores(
        windows(spelled, **settings)[-1]
    )


def test_a_restore_without_deleted_interactions_ends_the_roles_that_rested_on_them():
    rows = clique("abc", 0) + clique("xyz", 0)
    checkpoint = windows(rows + clique("pq", 31))[0].checkpoint
    snapshot = Model.restore(
        ModelSettings(), checkpoint, Interactions.from_rows(rows[1:])
    ).snapshot()
    assert list(cores(snapshot).values()) == [set("xyz")]
    assert [event.kind for event in snapshot.events] == ["death"]


def test_a_damaged_checkpoint_names_the_remedy():
    with pytest.raises(CotilesError, match="cotiles rebuild"):
        Checkpoint.from_bytes(Checkpoint().to_bytes()[:-3])
