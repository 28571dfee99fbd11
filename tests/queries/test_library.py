"""Each query against the same question, asked in Python of the engine's own tables."""

import re
from collections import Counter
from pathlib import Path

import pytest

from benchmarks.library import is_lookup, profile, sample_indexes
from cotiles.errors import InputError
from cotiles.queries.library import entries, entry
from cotiles.store.names import SCORED_FEATURES
from cotiles.store.values import literal

ALL = 10_000
LOOKUPS = [name for name, query in entries().items() if is_lookup(query)]


def column(rows, key="id"):
    return [row[key] for row in rows]


def members(forum, community):
    return [actor for actor in forum.actors if community in actor["communityIds"]]


@pytest.fixture
def examples(forum):
    """Values for which no query is empty."""
    bridge = next(actor for actor in forum.actors if len(actor["coreCommunityIds"]) > 1)
    changed = {
        int(community)
        for window in forum.windows
        for events in [window.events[window.events.kind.isin(["merge", "split"])]]
        for community in (*events.communityId, *events.otherId)
    }
    community = next(c for c in bridge["communityIds"] if c in changed)
    other = next(c for c in bridge["communityIds"] if c != community)
    return {"actor": bridge["id"], "community": community, "other": other, "label": "topic"}


def arguments(name, examples):
    return {key: value for key, value in examples.items() if key in entry(name).parameters}


def test_outliers_are_ranked_by_misfit_overall_and_within_a_community(forum, store, examples):
    community = examples["community"]
    inside = [actor for actor in forum.ranked() if community in actor["communityIds"]]
    assert column(entry("top-outliers").run(store)) == column(forum.ranked()[:20])
    found = entry("community-outliers").run(store, community=community, limit=ALL)
    assert column(found) == column(inside)


def test_rising_scores_compare_with_the_last_closed_window(forum, store):
    before = forum.windows[-2].actors.set_index("id")
    both = [actor for actor in forum.actors if actor["id"] in before.index]
    rises = {a["id"]: a["misfitScore"] - before.misfitScore[a["id"]] for a in both}
    found = entry("rising-scores").run(store, limit=ALL)
    assert {row["id"]: row["rise"] for row in found} == {a: r for a, r in rises.items() if r > 0}
    assert column(found, "rise") == sorted(column(found, "rise"), reverse=True)


def test_movers_reach_back_a_whole_window(forum, store):
    before, now = (w.actors.set_index("id").communityId.dropna() for w in forum.windows[-3::2])
    moved = {actor for actor in {*before.index, *now.index} if before.get(actor) != now.get(actor)}
    assert set(column(entry("movers").run(store, limit=ALL))) == moved != set()


def test_a_kept_window_has_every_membership_and_the_names_and_sizes_of_then(forum, store, examples):
    then, actor, community = forum.windows[-2], examples["actor"], examples["community"]
    keys = ["id", "name", "size", "coreSize"]
    found = entry("communities-then").run(store, window=then.index, limit=ALL)
    described = {row["id"]: row for row in then.communities[keys].to_dict("records")}
    assert {row["id"]: {key: row[key] for key in keys} for row in found} == described
    last = entry("community-history").run(store, community=community)[-1]
    assert {key: (last | {"id": community})[key] for key in keys} == described[community]

    links = then.memberships
    found = entry("members-then").run(store, community=community, limit=ALL)
    wanted = links[links.communityId == community]
    assert {row["id"]: row["role"] for row in found} == wanted.set_index("actor").role.to_dict()
    found = [r for r in entry("actor-memberships").run(store, actor=actor) if r["end"] == then.end]
    wanted = {id: described[id]["name"] for id in links[links.actor == actor].communityId}
    assert {row["id"]: row["name"] for row in found} == wanted


def test_an_ended_community_lists_the_members_of_its_last_window(forum, store):
    last_seen = {id: window for window in forum.windows for id in window.communities["id"]}
    ended, window = next(pair for pair in reversed(last_seen.items()) if pair[1] is not forum.now)
    wanted = window.memberships[window.memberships.communityId == ended]
    found = entry("community-members").run(store, community=ended, limit=ALL)
    assert {row["id"]: row["role"] for row in found} == wanted.set_index("actor").role.to_dict()


def test_members_at_risk_are_those_with_a_forecast_the_highest_first(forum, store):
    forum.driver.execute_query(
        "UNWIND [['actor3', 0.2], ['actor4', 0.9]] AS pair "
        "MATCH (a:Actor {id: pair[0]}) SET a.dropoutRisk = pair[1]"
    )
    set_features = "MATCH (model:CotilesModel {prefix: ''}) SET model.features = $features"
    ours = list(SCORED_FEATURES)
    try:
        assert entry("members-at-risk").run(store) == [], "no forecast wrote these"
        forum.driver.execute_query(set_features, features=[*ours, "forecast"])
        assert column(entry("members-at-risk").run(store)) == ["actor4", "actor3"]
    finally:
        forum.driver.execute_query(set_features, features=ours)
        forum.driver.execute_query("MATCH (a:Actor) REMOVE a.dropoutRisk")


def test_a_topic_finds_its_communities_and_actors_whatever_its_case(forum, store):
    label = forum.communities[0]["labels"][0]
    found = entry("communities-about").run(store, label=label.upper())
    assert found[0]["labels"][0] == label
    assert set(column(found)) == {c["id"] for c in forum.communities if label in c["labels"]}
    found = entry("actors-about").run(store, label=label, limit=ALL)
    assert set(column(found)) == {a["id"] for a in forum.actors if label in a["topLabels"]}


def test_members_come_core_first_and_overlaps_count_them(forum, store, examples):
    community = examples["community"]
    found = entry("community-members").run(store, community=community, limit=ALL)
    assert {row["id"]: row["role"] == "core" for row in found} == {
        actor["id"]: community in actor["coreCommunityIds"] for actor in members(forum, community)
    }
    assert column(found, "role") == sorted(column(found, "role"))
    shared = Counter(c for actor in members(forum, community) for c in actor["communityIds"])
    del shared[community]
    found = entry("community-overlaps").run(store, community=community)
    assert {row["id"]: row["sharedMembers"] for row in found} == shared


def test_bridges_are_in_several_communities(forum, store, examples):
    several = {actor["id"] for actor in forum.actors if len(actor["coreCommunityIds"]) > 1}
    assert set(column(entry("bridges").run(store, limit=ALL))) == several
    pair = arguments("bridges-between", examples)
    both = [a for a in members(forum, pair["community"]) if pair["other"] in a["communityIds"]]
    assert set(column(entry("bridges-between").run(store, **pair, limit=ALL))) == set(column(both))


def test_an_actors_history_has_its_score_in_each_closed_window(forum, store):
    scores = [w.actors.set_index("id").outlierScore["actor5"] for w in forum.windows[:-1]]
    assert column(entry("actor-history").run(store, actor="actor5"), "outlierScore") == scores


def test_a_membership_rests_on_the_live_interactions_with_the_core(forum, store, examples):
    actor, community = examples["actor"], examples["community"]
    found = entry("actor-interactions").run(store, actor=actor, limit=ALL)
    keys = ("timestamp", "direction", "contact", "labels")
    assert [tuple(map(row.get, keys)) for row in found] == forum.interactions_of(actor, forum.rows)
    core = {a["id"] for a in forum.actors if community in a["coreCommunityIds"]}
    behind = [row for row in forum.interactions_of(actor, forum.live) if row[2] in core]
    found = entry("membership-interactions").run(store, actor=actor, community=community)
    assert [tuple(row.values()) for row in found] == behind != []


def test_lineage_and_recent_changes_tell_the_engines_events(forum, store):
    words = {"birth": "born", "death": "died", "merge": "merged into", "split": "split from"}
    events = [
        (window.index, event.communityId, words[event.kind], event.otherId)
        for window in forum.windows
        for event in window.events.itertuples()
        if event.kind in words
    ]
    for _, community, change, other in events:
        if change in ("merged into", "split from"):
            found = entry("lineage").run(store, community=int(other))
            assert (community, change) in {(row["id"], row["change"]) for row in found}
    recent = {(c, change) for index, c, change, _ in events if index >= forum.now.index - 1}
    found = entry("last-window-changes").run(store)
    assert {(row["id"], row["change"]) for row in found} == recent != set()


def test_windows_come_latest_first_with_their_counts(forum, store):
    closed = [window.counts["interactions"] for window in forum.windows[:-1]]
    assert column(entry("windows").run(store), "interactions") == closed[::-1]


@pytest.mark.parametrize("name", entries())
def test_a_mapping_and_a_prefix_change_no_answer(name, store, mapped_store, examples):
    plain, mapped = (entry(name).run(s, **arguments(name, examples)) for s in (store, mapped_store))
    assert plain or name in ("members-at-risk", "going-silent")
    if entry(name).purpose.startswith("A picture"):
        assert len(mapped) == len(plain)
    else:
        assert mapped == plain


def test_a_lookup_of_one_actor_or_community_uses_an_index_where_a_ranking_scans(store, examples):
    sample_indexes(store)
    profiles = [profile(store, entry(name), examples) for name in (*LOOKUPS, "top-outliers")]
    assert [one["query"] for one in profiles if not one["by index alone"]] == ["top-outliers"]


def test_a_pasted_query_gives_the_same_rows_and_keeps_an_id_as_text(forum, mapped_store):
    query = entry("actor-graph")
    *settings, statement = query.pasteable(mapped_store.schema, actor=forum.odd_id).split(";\n")
    assert "\x1b" not in "".join(settings)
    pairs = (line.removeprefix(":param ").split(" => ") for line in settings)
    values = {key: mapped_store.database.read(f"RETURN {text} AS v")[0]["v"] for key, text in pairs}
    assert values == {"actor": forum.odd_id, "limit": 100, "prefix": "m_"}
    assert len(mapped_store.database.read(statement, values)) == 1
    assert literal("007") in literal(query.run(mapped_store, actor=forum.odd_id)[0]["talk"])


@pytest.mark.parametrize("name", entries())
def test_a_query_declares_the_parameters_that_it_uses_and_is_in_the_manual(name):
    text = entry(name).text
    assert set(re.findall(r"\$(\w+)", text)) == set(re.findall(r":param (\w+)", text))
    manual = (Path(__file__).parents[2] / "docs" / "cypher.md").read_text()
    assert f"| `{name}` | {', '.join(f'`{use}`' for use in entry(name).usage)} |" in manual


def test_a_name_may_be_spelled_with_underscores_and_a_near_miss_is_pointed_out():
    assert entry("Top_Outliers.cypher") == entry("top-outliers")
    with pytest.raises(InputError, match="Did you mean 'top-outliers'"):
        entry("top-outlier")
