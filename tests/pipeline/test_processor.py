import random

import pytest

from cotiles import InputError
from cotiles.stream.interactions import Interaction
from tests.store.graphs import (
    INACTIVE,
    analyzed,
    assert_analyzed,
    count,
    create,
    cypher,
    day,
    delete,
    last_transaction,
    process,
    processor,
    results,
    stream,
    triangle,
)


def test_interactions_made_with_plain_cypher_give_what_analyze_gives(database, store):
    rows = stream(days=24, rows=700)
    create(database, rows)
    outcome = process(store, history=3)
    assert_analyzed(database, rows, history=3)
    assert (outcome.interactions, outcome.windows_closed) == (700, 11)
    found = results(database)
    assert any(not community["active"] for community in found["communities"].values())
    assert INACTIVE in found["actors"].values()


def test_a_run_with_nothing_new_commits_no_transaction(database, store):
    create(database, stream())
    before = last_transaction(database)
    process(store)
    assert last_transaction(database) != before
    before = last_transaction(database)
    assert process(store, model={}).actors_written == 0
    assert last_transaction(database) == before


def test_each_new_process_carries_on_from_the_graph_alone(database, store):
    rows = stream(1)
    for first in range(0, len(rows), 90):
        create(database, rows[first : first + 90])
        process(store, history=2)
    assert_analyzed(database, rows, history=2)


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_jobs_restarts_and_late_changes_alters_the_end_state(database, store, seed):
    rng, applied = random.Random(seed), []
    arrivals = sorted(stream(seed, days=16), key=lambda row: row.time + rng.random() ** 6 * 3e11)
    service = processor(store, service=True, clock="event", history=4)
    for first in range(0, len(arrivals), 24):
        applied += arrivals[first : first + 24]
        create(database, arrivals[first : first + 24])
        if rng.random() < 0.3:
            delete(database, applied.pop(-rng.randrange(1, 20)))
        if rng.random() < 0.2:
            service.close()
        rng.choice([service.expire, service.propagate, service.score])()
    with service:
        assert service.score().too_old == 0
    assert_analyzed(database, applied, history=4, idle={a for row in arrivals for a in row[:2]})


def test_propagate_alone_makes_a_new_triangle_readable(database, store):
    create(database, stream())
    with processor(store, service=True, clock="event") as service:
        service.score()
        create(database, triangle(day(12) - 1, "xyz"))
        service.propagate()
    members = cypher(
        database,
        """MATCH (a:Actor)-[m:MEMBER_OF]->(c:Community {active: true}) WHERE a.id IN ['x', 'y', 'z']
        RETURN a.communityRole AS role, m.role AS link, a.communityIds = [c.id] AS listed""",
    )
    assert members == [{"role": "core", "link": "core", "listed": True}] * 3


def test_only_actors_whose_values_changed_are_written(database, store):
    # Among so many others, one newcomer does not shift what the ranking takes to be ordinary.
    groups = [[f"{corner}{number}" for corner in "def"] for number in range(30)]
    others = [row for group in groups for row in triangle(day(0), group, group[:1])]
    create(database, triangle(day(0)) + others)
    process(store)
    create(database, [Interaction("a", "z", day(0.5), ["x"])])
    process(store)
    rewritten = "MATCH (a:Actor) WHERE a.scoredAt.hour = 12 RETURN collect(a.id) AS ids"
    assert {"a", "z"} <= set(cypher(database, rewritten)[0]["ids"]) <= set("abcz")


def test_a_community_that_lived_only_in_an_open_window_leaves_no_node(database, store):
    model = {"ttl": "1h", "window": "2d"}
    create(database, triangle(day(0)))
    process(store, model)
    assert count(database, "(:Community)") == 1
    create(database, [Interaction("x", "y", day(1))])
    process(store, model)
    assert count(database, "(:Community)") == 0
    assert results(database)["actors"]["a",] == INACTIVE


def test_no_score_is_nan_on_graphs_with_nothing_to_divide_by(database, store):
    create(database, [Interaction("a", "b", day(0)), Interaction("c", "c", day(0))])
    process(store)
    scores = cypher(database, "MATCH (a:Actor) RETURN a.id AS id, a.outlierScore AS s ORDER BY id")
    assert scores == [{"id": "a", "s": 1.0}, {"id": "b", "s": 1.0}, {"id": "c", "s": None}]
    assert count(database, "(a:Actor WHERE isNaN(a.misfitScore) OR isNaN(a.labelSetMatch))") == 0


def test_a_label_too_long_for_an_index_does_not_stop_the_write_back(database, store):
    create(database, triangle(day(0), labels=["x" * 10_000]))
    assert process(store).actors_written == 3


def test_ids_stay_as_given(database, store):
    create(database, triangle(day(0), ["007", "7", 7]))
    process(store)
    assert results(database)["members"].keys() == {("007", 1), ("7", 1), (7, 1)}


def test_an_actor_with_no_interaction_is_inactive(database, store):
    create(database, triangle(day(0)))
    process(store)
    cypher(database, "CREATE (:Actor {id: 'silent'})")
    process(store)
    assert results(database)["actors"]["silent",] == INACTIVE


def test_other_settings_are_refused_with_rebuild_as_the_remedy(database, store):
    create(database, stream())
    process(store)
    before = last_transaction(database)
    with pytest.raises(InputError, match=r"ttl = 4d, not 5d.*cotiles rebuild"):
        process(store, {"ttl": "5d"})
    assert last_transaction(database) == before


def test_a_shorter_history_drops_the_older_scores(database, store):
    rows = stream()
    create(database, rows)
    process(store)
    process(store, history=2)
    process(store)
    assert results(database)["scored"] == analyzed(rows, history=2)["scored"]
    assert count(database, "(:CotilesCheckpoint)") == 3


def test_a_crash_after_any_write_leaves_a_state_that_the_next_start_completes(
    database, store, monkeypatch
):
    """Each attempt is cut off one write later than the last, from whatever that one left."""
    rows = stream(3, days=16)
    late = rows.pop(130)
    create(database, rows[:250])
    process(store, history=4)
    create(database, [*rows[250:], late])
    write, allowed = store.database.write, []

    def write_until_the_crash(statement, parameters=None):
        answer = write(statement, parameters)
        if "true AS held" in statement:
            allowed.pop()
        return answer

    monkeypatch.setattr(store.database, "write", write_until_the_crash)
    for attempt in range(100):
        allowed[:] = range(attempt)
        try:
            process(store, history=4)
            break
        except IndexError:
            continue
    assert 10 < attempt < 99
    assert_analyzed(database, [*rows, late], history=4)
