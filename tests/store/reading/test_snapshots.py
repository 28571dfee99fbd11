import pytest

from cotiles import InputError
from cotiles.api.window import Window
from cotiles.engine.model import replay
from cotiles.settings.model import ModelSettings
from cotiles.store.reading.snapshots import current_snapshot, kept_snapshots, snapshot_at
from cotiles.stream.interactions import Interactions
from tests.store.graphs import SETTINGS, create, day, last_transaction, process, stream

ROWS = stream(rows=200)


def told(snapshots):
    return [(s.index, s.clock, Window(s).actors.to_json()) for s in snapshots]


def replayed(rows):
    return told(replay(Interactions.from_rows(rows), ModelSettings(**SETTINGS)))


def test_snapshots_are_those_of_a_replay_and_write_nothing(database, store):
    create(database, ROWS)
    process(store, history=2)
    before = last_transaction(database)
    assert told(kept_snapshots(store)) == replayed(ROWS)[-3:]
    assert told([current_snapshot(store)]) == replayed(ROWS)[-1:]
    for instant in (ROWS[20].time, ROWS[150].time):
        so_far = [row for row in ROWS if row.time <= instant]
        assert told([snapshot_at(store, instant)]) == replayed(so_far)[-1:]
    assert last_transaction(database) == before


def test_a_snapshot_of_what_is_not_there_is_refused(database, store):
    create(database, ROWS)
    with pytest.raises(InputError, match="cotiles run"):
        current_snapshot(store)
    process(store, history=1, on_expiry="delete")
    with pytest.raises(InputError, match="have been deleted"):
        snapshot_at(store, day(1))
