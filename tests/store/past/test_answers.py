"""An answer at an instant is held to the answer of a second graph that has the stream cut there."""

import random

import pytest

import cotiles
from cotiles import InputError
from cotiles.explorer import requests
from cotiles.explorer.sources import details
from cotiles.explorer.sources.past import results_at, results_in
from cotiles.queries.explanation import explain
from cotiles.queries.export import graph_table
from cotiles.queries.library import entry
from cotiles.queries.past import as_of
from cotiles.queries.rankings import Filters, rank_communities, rank_outliers
from cotiles.store.past.answers import ANSWERS
from cotiles.store.reading.snapshots import kept_snapshots, snapshots_kept_at
from cotiles.store.shipped import shipped
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import to_datetime
from tests.indexes import STAFF
from tests.store.graphs import SETTINGS, create, day, last_transaction, process, stream

ROWS = stream(days=14, rows=300)
HISTORY = 2
NAMES = {f"a{number}": f"Person {number}" for number in range(0, 30, 2)}
LABEL_NAMES = {"topic 1": "Gas", "topic 2": "Power", "b": "Budget"}
# These are answered by `PastResults`, which asks the present for the windows that it keeps.
OF_KEPT_WINDOWS = {"explorer/open_flows", "explorer/closed_flows", "explorer/homes"}


def answers(store, first_window):
    """The questions of the commands, with the history that goes back to a window."""
    worst = rank_outliers(store, None).rows
    largest = rank_communities(store, None).rows[0]["id"]
    found = {
        "outliers": worst,
        "filtered": rank_outliers(store, 3, "paper", Filters(largest, "a", 2, 9)),
        "communities": rank_communities(store, None, ended=True),
        "about": rank_communities(store, 2, label="a"),
    }
    for table in ("actors", "communities", "edges"):
        rows = graph_table(store, table).drop(columns="scoredAt", errors="ignore")
        found[f"export of {table}"] = rows.to_csv()
    for actor in (worst[0]["id"], ROWS[0].source):
        told = explain(store, actor, 5)
        told["history"] = [row for row in told["history"] if row["window"] >= first_window]
        found[actor] = list(told.items())
    if not store.schema.prefix:
        found |= views(results_in(store), largest, worst[0]["id"], first_window)
    return found


def views(results, community, actor, first_window):
    """Those of the explorer. Neo4j is slow to plan them, so they are not asked under a mapping."""
    of_community = details.community_view(results, community)
    of_actor = details.actor_view(results, requests.OneActor(actor=actor))
    return {
        "overview": results.overview(requests.FindCommunities(q="topic")),
        "members": results.find_actors(requests.FindActors(community=community, q="budget")),
        "by home": results.find_actors(requests.FindActors(sort="communityId", offset=2)),
        "community": of_community.model_dump(exclude={"edges"}),
        "its edges": set(of_community.edges),
        "actor": of_actor.model_dump(exclude={"history"}),
        "flows": sorted(repr(row) for row in results.flow_rows() if row["window"] >= first_window),
    }


@pytest.mark.parametrize("mapping", [{}, STAFF], ids=["default", "mapped"])
def test_each_answer_at_an_instant_is_that_of_the_stream_cut_there(database, mapping):
    rng = random.Random(len(mapping))
    before_the_history = rng.choice([row.time for row in ROWS if day(5) < row.time < day(8)])
    inside_it = rng.choice([row.time for row in ROWS if day(10) <= row.time < day(12)])
    with cotiles.connect(driver=database, history=HISTORY, **SETTINGS, **mapping) as graph:
        wanted, after = {}, 0
        for instant, first_window in ((before_the_history, 0), (inside_it, 4), (day(14), None)):
            graph.write(Interactions.from_rows(row for row in ROWS if after < row.time <= instant))
            graph.process(names=NAMES, label_names=LABEL_NAMES)
            after = instant
            if first_window is not None:
                windows = [(one.index, one.clock) for one in kept_snapshots(graph._store)]
                wanted[instant] = first_window, windows, answers(graph._store, first_window)
        written = last_transaction(database)
        for instant, (first_window, windows, expected) in wanted.items():
            found = answers(as_of(graph._store, instant), first_window)
            for question, answer in expected.items():
                assert found[question] == answer, question
            kept = snapshots_kept_at(graph._store, instant)
            assert [(one.index, one.clock) for one in kept] == windows
        then = graph.outliers(None, at=to_datetime(inside_it))
        assert then["id"].tolist() == [row["id"] for row in wanted[inside_it][2]["outliers"]]
        assert last_transaction(database) == written


def test_a_time_outside_the_history_is_answered_with_what_there_is(database, store, cli):
    create(database, ROWS)
    process(store, history=1)
    first = to_datetime(ROWS[0].time).isoformat()
    assert f"Ask for {first} or later" in cli("outliers", "--at", "2023-12-31").err
    later = cli("communities", "--at", "2030-01")
    assert later.out == cli("communities").out
    assert "The results reach 2024-01-14" in later.err
    assert "as of 2024-01-13 23:59 UTC" in cli("explain", "a20", "--at", "2024-01-13").out
    with pytest.raises(InputError, match="Only the present"):
        as_of(store, day(13)).read("library/windows", limit=1)

    process(store, history=1, on_expiry="delete")
    refusal = cli("export", "--at", "2024-01-05")
    assert refusal.code == 2
    assert "Ask for a time from 2024-01-11T00:00:00+00:00 on" in refusal.err


def test_an_instant_is_remembered_until_its_history_changes(database, store):
    create(database, ROWS[:-20])
    process(store)
    seen = results_at(store, day(5)).store
    create(database, ROWS[-20:])
    process(store)
    assert results_at(store, day(5)).store is seen

    create(database, [ROWS[0]._replace(source="late", time=day(4.5))])
    process(store)
    assert results_at(store, day(5)).actors(["late"])[0].community_role != "inactive"


def test_every_query_of_the_explorer_can_be_answered_for_the_past():
    queries = {f"explorer/{file.stem}" for file in (shipped("cypher") / "explorer").iterdir()}
    assert queries - ANSWERS.keys() == OF_KEPT_WINDOWS


def test_windows_without_lists_give_the_primary_memberships_and_no_names(database, store):
    create(database, ROWS[:150])
    process(store, history=1)
    database.execute_query("MATCH (w:Window) REMOVE w.communityIds, w.communityNames")
    database.execute_query("MATCH ()-[s:SCORED]->() REMOVE s.communityIds, s.coreCommunityIds")
    query = "MATCH (a)-[s:SCORED]->() WHERE s.communityId > 0 RETURN a.id, s.communityId LIMIT 1"
    actor, community = database.execute_query(query).records[0]
    [membership] = entry("actor-memberships").run(store, actor=actor)
    assert (membership["id"], membership["name"]) == (community, None)
    assert [row["name"] for row in entry("community-history").run(store, community=community)] == [
        None
    ]
    assert actor in [row["id"] for row in entry("members-then").run(store, community=community)]
    assert entry("communities-then").run(store) == []
