from cotiles.store.locking import writer
from tests.store.graphs import assert_analyzed, create, process, stream


def test_results_that_are_written_two_batches_at_a_time_are_those_of_analyze(
    database, store, monkeypatch
):
    monkeypatch.setattr(writer, "BATCH_ROWS", 3)
    monkeypatch.setattr(writer, "_ROWS_IN_A_ROUND", 13)
    rows = stream(days=5, rows=120)
    for part in (rows[:60], rows[60:]):
        create(database, part)
        process(store)
    assert_analyzed(database, rows)
