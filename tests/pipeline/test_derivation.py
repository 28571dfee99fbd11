"""Derived interactions equal what the patterns give from scratch, whatever happens to events."""

import random

import pandas as pd
import pytest

from cotiles.errors import CotilesError
from cotiles.pipeline.forgetting import footprints, forget
from cotiles.pipeline.rebuilding import rebuild
from cotiles.pipeline.status import read_status
from cotiles.queries.explanation import explain
from cotiles.readers.reading import read
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ModelSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.store.patterns import derived as derived_module
from cotiles.store.reading.state import read_state
from cotiles.store.upkeep.removal import uninstall
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import SECOND, to_datetime
from tests.store.graphs import (
    assert_analyzed,
    count,
    create,
    cypher,
    day,
    dump,
    last_transaction,
    process,
    processor,
    stream,
)
from tests.store.tweets import MENTIONS, as_derived, derived, post, under

ROWS = stream(days=6, rows=90)
BY_DAY_AND_CLOCK = MENTIONS | {
    "time": """substring(event.day, 6) + '-' + substring(event.day, 3, 2) + '-' + left(event.day, 2)
        + ' ' + event.clock  // As Neo4j's POLE example has it."""
}
RATINGS = {
    "match": "(source)-[event:RATED]->(item:Movie)",
    "time": "event.at",
    "labels": "event.mood",
    "max_partners": 3,
}

pytestmark = pytest.mark.names(patterns=[MENTIONS, BY_DAY_AND_CLOCK, RATINGS])


def assert_in_step(driver, rows):
    assert derived(driver) == as_derived(rows)
    assert_analyzed(driver, rows)


def service(store, **processing):
    return processor(store, service=True, clock="event", **processing)


def test_a_run_derives_beside_mapped_interactions_and_a_second_writes_nothing(database, store):
    store = under(store, MENTIONS)
    post(database, ROWS[::2])
    create(database, ROWS[1::2])
    process(store)
    assert derived(database) == as_derived(ROWS[::2])
    assert_analyzed(database, ROWS)

    before = last_transaction(database)
    process(store)
    assert last_transaction(database) == before
    assert read_status(store, verify_up_to=1000)["upToDate"]


def test_an_explanation_gives_the_event_and_the_amount_of_each_interaction(database, store):
    store = under(store, MENTIONS | {"amount": "event.id * 1.5"})
    post(database, [*ROWS, ROWS[-1]])
    process(store)
    actor = ROWS[-1].source
    shown = explain(store, actor, 50)["interactions"]
    assert {"Tweet 89", "Tweet 90"} < {row["event"] for row in shown}
    for row in shown:
        number = int(row["event"].removeprefix("Tweet "))
        tweet = ROWS[min(number, 89)]
        assert {actor, row["contact"]} == {tweet.source, tweet.target}
        assert (row["timestamp"], row["amount"]) == (to_datetime(tweet.time), number * 1.5)


def test_a_run_follows_late_edited_and_deleted_events_of_any_time_form(database, store, caplog):
    store = under(store, MENTIONS)
    post(database, ROWS[10:40], lambda time: time // SECOND, 10)
    post(database, ROWS[40:60], lambda time: to_datetime(time).isoformat(), 40)
    post(database, ROWS[60:], first_id=60)
    process(store)

    post(database, ROWS[:10], lambda time: time // 1000)
    cypher(database, "MATCH (tweet:Tweet {id: 20}) DETACH DELETE tweet")
    cypher(database, "MATCH (:Tweet {id: 45})-[tag:TAGS]->() DELETE tag")
    cypher(database, "MATCH (tweet:Tweet {id: 70}) SET tweet.at = date('2024-01-02')")
    cypher(database, "MATCH (tweet:Tweet {id: 80}) SET tweet.at = 'soon'")
    assert not read_status(store, verify_up_to=1000)["upToDate"]
    rows = dict(enumerate(ROWS))
    del rows[20], rows[80]
    rows[45] = rows[45]._replace(labels=[])
    rows[70] = rows[70]._replace(time=day(1))
    process(store)
    assert_in_step(database, list(rows.values()))
    assert "Pattern 1 leaves out 1 Tweet event whose time" in caplog.text


def test_a_tick_takes_new_events_and_later_tags_and_the_rolling_job_the_rest(database, store):
    post(database, ROWS[1:80], first_id=1)
    with service(under(store, MENTIONS), verify_rows=120) as steps:
        steps.propagate()
        post(database, [*ROWS[80:-1], ROWS[-1]._replace(labels=[])], first_id=80)
        steps.propagate()
        tag = "MATCH (tweet:Tweet {id: 89}), (tag:Hashtag) WHERE tag.name IN $names"
        cypher(database, f"{tag} CREATE (tweet)-[:TAGS]->(tag)", names=ROWS[-1].labels)
        post(database, ROWS[:1])
        steps.score()
        assert_in_step(database, ROWS[1:])

        cypher(database, "MATCH (:Tweet {id: 50})-[tag:TAGS]->() DELETE tag")
        steps.derive()
        assert derived(database) != as_derived(ROWS[1:])
        assert (*ROWS[50][:3], []) not in derived(database), "one step read too far"
        for _ in range(4):
            steps.derive()
        steps.score()
    assert_in_step(database, [*ROWS[:50], ROWS[50]._replace(labels=[]), *ROWS[51:]])


def test_an_automatic_window_is_chosen_from_the_derived_interactions(database, store):
    post(database, ROWS)
    process(under(store, MENTIONS), model={"ttl": "auto", "window": "auto"})
    assert read_state(store).settings.window != ModelSettings().window
    assert_analyzed(database, ROWS, model={"ttl": "auto", "window": "auto"})


def test_a_time_can_be_a_date_and_a_time_of_day_as_text(database, store):
    def call(rows):
        post(database, rows, lambda time: f"{to_datetime(time):%d/%m/%Y %H:%M}".split())
        split = "SET tweet.day = tweet.at[0], tweet.clock = tweet.at[1]"
        cypher(database, f"MATCH (tweet:Tweet) {split}")

    call(ROWS[:60])
    with service(under(store, BY_DAY_AND_CLOCK)) as steps:
        steps.propagate()
        call(ROWS[60:])
        steps.score()
    assert_in_step(database, ROWS)


def test_a_derivation_that_was_cut_short_is_completed(database, store, monkeypatch):
    store = under(store, MENTIONS)
    post(database, ROWS)
    create_all = derived_module.create_derived

    def fail_half_way(writer, rows):
        create_all(writer, sorted(rows, key=lambda row: row.time)[:40])
        writer.wait()
        raise CotilesError("The connection was lost.")

    with monkeypatch.context() as patch, pytest.raises(CotilesError, match="was lost"):
        patch.setattr("cotiles.pipeline.derivation.create_derived", fail_half_way)
        process(store)
    with service(store) as standby:
        standby.score()
    assert_in_step(database, ROWS)


def test_actors_who_share_an_item_are_paired_as_they_are_in_a_file(database, store):
    rng = random.Random(0)
    ratings = [
        [f"u{rng.randrange(9)}", rng.randrange(4), day(hour // 2 / 12), rng.choice("xyz")]
        for hour in range(0, 140, 2)
    ]
    rate = """UNWIND $rows AS row MERGE (user:Actor {id: row[0]}) MERGE (movie:Movie {id: row[1]})
        CREATE (user)-[:RATED {at: row[2] / 1000, mood: row[3]}]->(movie)"""
    frame = pd.DataFrame(ratings, columns=["user", "movie", "time", "mood"])
    frame["time"] = frame["time"].map(to_datetime)
    settings = InputSettings(source="user", item="movie", labels="mood", max_partners=3)
    pairs = list(read(frame, settings).interactions)

    cypher(database, rate, rows=ratings[:55])
    with service(under(store, RATINGS)) as steps:
        steps.propagate()
        cypher(database, rate, rows=ratings[55:])
        steps.score()
    assert len(pairs) > len(ratings)
    assert_in_step(database, pairs)


def test_expiry_deletes_no_event_and_derives_nothing_again(database, store):
    store = under(store, MENTIONS)
    rows = [*ROWS, Interaction("a1", "a2", day(7)), Interaction("a1", "a2", day(11))]
    post(database, rows)
    deleted = process(store, on_expiry="delete", history=1).deleted
    process(store, history=1)
    assert 0 < deleted < len(rows)
    assert derived(database) == as_derived(rows[deleted:])
    assert count(database, "()-[:POSTS]->(:Tweet)-[:MENTIONS]->()") == len(rows)


def test_a_rebuild_follows_a_changed_pattern_and_uninstall_leaves_the_graph_as_it_was(
    database, store
):
    post(database, ROWS)
    before = dump(database)
    process(under(store, MENTIONS))
    narrower = MENTIONS | {"where": "source.id <> 'a4'"}
    mapping = MappingSettings(patterns=[narrower])
    rebuild(under(store, MENTIONS), ModelSettings(), ProcessingSettings(), mapping)
    assert_in_step(database, [row for row in ROWS if row.source != "a4"])

    uninstall(under(store, narrower))
    assert dump(database) == before


def test_a_forgotten_actor_is_not_derived_again(database, store):
    store = under(store, MENTIONS)
    post(database, ROWS)
    process(store)
    others = [row for row in ROWS if "a4" not in row[:2]]
    assert footprints(store, ["a4"])[0].interactions == len(ROWS) - len(others)
    forget(store, ["a4"])
    process(store)
    assert derived(database) == as_derived(others)
