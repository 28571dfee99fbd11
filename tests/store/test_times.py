"""The traps of time in Cypher."""

from datetime import datetime

import pytest

from cotiles.pipeline.status import unreadable_examples
from cotiles.store.reading import interactions
from cotiles.store.reading.interactions import StreamReader, read_interactions, read_interactions_of
from cotiles.store.times import EARLIEST, LATEST
from cotiles.store.upkeep.migrations import migrate
from cotiles.stream.time import to_micros
from tests.store.graphs import assert_analyzed, create, cypher, day, process, stream, triangle

MIDNIGHT = to_micros(datetime.fromisoformat("2030-01-01T00:00Z"))
SPELLINGS = [
    "datetime('2030-01-01T00:00Z')",
    "datetime('2029-12-31T23:00-01:00')",
    "datetime('2030-01-01T14:00+14:00')",
    "datetime('2030-01-01T01:00[Europe/Paris]')",
    "datetime('2030-01-01T00:00:00.000000999Z')",
    "localdatetime('2030-01-01T00:00')",
    "date('2030-01-01')",
    "1893456000",
    "1893456000.0",
    "1893456000000",
    "'2030-01-01'",
    "'2029-12-31T12:00:00-12:00'",
    "'2030-01-01 00:00:00'",
]
UNREADABLE = ["null", "'yesterday'", "'03/04/2024'", "true", "time('09:00')", "[1]", "0.0 / 0.0"]


def relate(driver, times):
    rows = ", ".join(f"[{number}, {time}]" for number, time in enumerate(times))
    cypher(
        driver,
        f"""MERGE (hub:Actor {{id: 'hub'}}) WITH hub UNWIND [{rows}] AS row
        CREATE (hub)-[:INTERACTED {{timestamp: row[1]}}]->(:Actor {{id: row[0]}})""",
    )


def test_one_instant_falls_on_the_same_side_of_a_boundary_however_it_is_stored(database, store):
    migrate(store)
    relate(database, SPELLINGS)
    assert cypher(database, f"RETURN {SPELLINGS[1]} < {SPELLINGS[0]} AS trap") == [{"trap": True}]
    at = read_interactions(store, MIDNIGHT - 1, MIDNIGHT)
    assert sorted((row.target, row.time) for row in at) == [
        (number, MIDNIGHT) for number in range(len(SPELLINGS))
    ]
    assert len(read_interactions_of(store, ["hub", 0], MIDNIGHT - 1, MIDNIGHT)) == len(SPELLINGS)
    assert len(read_interactions(store, until=MIDNIGHT - 1)) == 0
    assert len(read_interactions(store, after=MIDNIGHT)) == 0
    reader = StreamReader(store)
    spans = [(EARLIEST, MIDNIGHT - 1), (MIDNIGHT - 1, MIDNIGHT), (MIDNIGHT, LATEST)]
    assert [reader.count(*span) for span in spans] == [0, len(SPELLINGS), 0]


def test_a_query_sees_every_type_of_time_as_a_datetime(database, store):
    relate(database, SPELLINGS + UNREADABLE[:-1])
    query = "MATCH ()-[r:INTERACTED]->() RETURN collect((r.timestamp).epochSeconds) AS seconds"
    assert cypher(database, store.schema.render(query)) == [
        {"seconds": [MIDNIGHT // 10**6] * len(SPELLINGS)}
    ]


def test_a_row_on_a_windows_boundary_belongs_to_the_later_window(database, store):
    create(database, triangle(day(0)))
    relate(database, ["datetime('2024-01-02T23:00-01:00')", "datetime('2024-01-03T00:59+01:00')"])
    process(store)
    assert cypher(database, "MATCH (w:Window) RETURN w.interactions AS n") == [{"n": 4}]


def test_an_unreadable_time_is_reported_and_blocks_nothing(database, store, caplog):
    rows = stream(rows=100)
    create(database, rows[:50])
    relate(database, UNREADABLE)
    assert process(store).unreadable == len(UNREADABLE)
    assert "7 relationships with a missing or unreadable timestamp" in caplog.text
    assert len(unreadable_examples(store)) == 5
    create(database, rows[50:])
    cypher(database, "MATCH ()-[r:INTERACTED]->(:Actor {id: 0}) DELETE r")
    assert process(store).unreadable == len(UNREADABLE) - 1
    assert_analyzed(database, rows, idle=["hub", *range(len(UNREADABLE))])


def test_an_end_that_is_no_actor_is_reported_and_moves_no_clock(database, store):
    create(database, triangle(day(0)))
    cypher(
        database,
        """MATCH (a:Actor {id: 'a'}) UNWIND ['2023-12-31', '2024-06-01'] AS time
        CREATE (a)-[:INTERACTED {timestamp: datetime(time)}]->(:Thing {id: 'b'}),
               (a)-[:INTERACTED {timestamp: datetime(time)}]->(:Actor)""",
    )
    outcome = process(store)
    assert (outcome.unreadable, outcome.live_interactions) == (2, 3)
    assert not process(store).replayed
    assert_analyzed(database, triangle(day(0)))


@pytest.mark.parametrize("stored", ["t", "toString(t)", "t.epochMillis"])
def test_pages_hold_whole_instants_and_every_row_once(database, store, monkeypatch, stored):
    monkeypatch.setattr(interactions, "PAGE_ROWS", 40)
    rows = stream(days=30, rows=150) + triangle(day(3)) * 20
    migrate(store)
    create(database, rows)
    cypher(database, f"MATCH ()-[r]->() WITH r, r.timestamp AS t SET r.timestamp = {stored}")
    pages = [list(page.rows.interactions) for page in StreamReader(store).pages(EARLIEST, LATEST)]
    assert len(pages) > 2
    assert sorted(row for page in pages for row in page) == sorted(rows)
    times = [{row.time for row in page} for page in pages]
    assert sum(map(len, times)) == len(set().union(*times))
