import json
import re
import zlib
from datetime import UTC, datetime
from itertools import combinations
from pathlib import Path

import pandas as pd
import pytest

import cotiles
from cotiles.pipeline import forgetting
from cotiles.pipeline.erasure import has_vanished, rewriting
from cotiles.pipeline.runs import read_runs, record_run
from cotiles.stream.interactions import Interaction
from tests.released import rows as released
from tests.store import graphs
from tests.store.graphs import SETTINGS, create, cypher, day, dump, process, processor, results

GONE = "zelda"


def clique(number, actors):
    return [Interaction(*pair, day(number), []) for pair in combinations(actors, 2)]


def team(name, size=4):
    return [f"{name}{place}" for place in range(size)]


# With no labels, communities are named after actors. Each of the triangles needs the actor to
# exist, so without it every later community would get another id.
ROWS = [
    *clique(0, [GONE, "old0", "old1"]),
    *clique(1, team("early")),
    *(row for number in range(1, 14, 2) for row in clique(number, [GONE, *team("home", 3)])),
    *clique(9, [GONE, "late0", "late1"]),
    *(row for number in (9.5, 12) for row in clique(number, team("steady"))),
    *clique(12.5, [GONE, "last0", "last1"]),
    *clique(13.5, team("newest")),
]
LEFT = [row for row in ROWS if GONE not in row[:2]]


def holders(driver, actor=GONE):
    """The labels and types of all that has the id in any property, compressed or not."""
    spelled, found = re.compile(rf"(?<!\w){re.escape(str(actor))}(?!\w)", re.IGNORECASE), set()
    everything = """MATCH (n) RETURN labels(n)[0] AS kind, properties(n) AS values
        UNION ALL MATCH ()-[r]->() RETURN type(r) AS kind, properties(r) AS values"""
    for row in cypher(driver, everything):
        for value in row["values"].values():
            is_blob = isinstance(value, bytes | bytearray)
            if spelled.search(str(json.loads(zlib.decompress(value)) if is_blob else value)):
                found.add(row["kind"])
    return found


def ids_of(driver, actors, prefix=""):
    found = results(driver, prefix)["actors"]
    return {actor: found[actor,].get("communityId") for actor in actors}


def without_ids(found):
    """Results in which each community goes by its name and birth, and no longer by its id."""
    known_as = {key[0]: (row["name"], row["bornAt"]) for key, row in found["communities"].items()}

    def plain(row):
        row = {key: value for key, value in row.items() if not key.endswith("Ids")}
        reason = re.sub(r"community \d+", "community", row.get("outlierReason", ""))
        return row | {"communityId": known_as.get(row.get("communityId")), "outlierReason": reason}

    return {
        "actors": {key: plain(row) for key, row in found["actors"].items()},
        "members": {(a, known_as[c]): plain(link) for (a, c), [link] in found["members"].items()},
        "scored": {key: list(map(plain, rows)) for key, rows in found["scored"].items()},
    }


def assert_analyzed_but_for_ids(driver, rows, **options):
    everyone = {actor for row in ROWS for actor in row[:2]} - {GONE}
    model = SETTINGS | {"start": "2024-01-01"}
    wanted = graphs.analyzed(rows, model=model, idle=everyone, **options)
    assert without_ids(results(driver)) == without_ids(wanted)


WITNESSES = ["home0", "steady0", "newest0"]


@pytest.mark.parametrize("history", [2, 12])
def test_the_id_is_gone_and_the_other_communities_keep_theirs(database, store, history):
    model = SETTINGS | {"start": "2024-01-01"}
    create(database, ROWS)
    process(store, model, history=history)
    before = ids_of(database, WITNESSES)
    ended = {key: row for key, row in results(database)["communities"].items() if not row["active"]}
    [early] = [key for key, row in ended.items() if "early0" in row["name"]]
    assert {"Actor", "Community", "CotilesCheckpoint"} <= holders(database)
    renumbered = graphs.analyzed(LEFT, model=model)["actors"]
    assert renumbered["newest0",]["communityId"] != before["newest0"]

    forgetting.forget(store, [GONE])
    assert not holders(database)
    assert ids_of(database, WITNESSES) == before
    assert results(database)["communities"][early] == ended[early]
    assert_analyzed_but_for_ids(database, LEFT, history=history)
    assert not has_vanished(store)

    later = [*clique(14.5, team("future")), *clique(15, team("steady"))]
    create(database, later)
    outcome = process(store, model)
    assert not outcome.notices
    assert not outcome.replayed
    assert ids_of(database, WITNESSES) == before
    assert ids_of(database, ["future0"])["future0"] > max(before.values())
    assert_analyzed_but_for_ids(database, LEFT + later, history=history)


def test_forgetting_all_who_made_the_old_history_leaves_nothing_to_mend(database, store):
    rows = [*clique(0, [GONE, "yann", "xena"]), *clique(12.5, team("steady"))]
    create(database, rows)
    process(store, history=1)
    before = ids_of(database, ["steady0"])
    forgetting.forget(store, [GONE, "yann"])
    create(database, clique(13, team("steady")))
    assert not process(store).replayed
    assert ids_of(database, ["steady0"]) == before
    forgetting.forget(store, team("steady"))
    assert not holders(database) | holders(database, "yann") | holders(database, "steady0")


def test_it_needs_no_interaction_that_expiry_has_deleted(database, store):
    create(database, ROWS)
    assert process(store, history=2, on_expiry="delete").deleted
    before = ids_of(database, WITNESSES)
    forgetting.forget(store, [GONE])
    assert not holders(database)
    assert not process(store, on_expiry="delete").notices
    assert ids_of(database, WITNESSES) == before
    assert ids_of(database, ["last0"]) == {"last0": None}


def test_a_service_goes_on_and_does_not_write_the_id_back(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event") as service:
        service.score()
        before = ids_of(database, WITNESSES)
        forgetting.forget(store, [GONE])
        create(database, clique(14.5, team("home", 3)))
        service.score()
        assert not any(service.verify().replayed for _ in range(2))
    assert not holders(database)
    assert ids_of(database, WITNESSES) == before


def test_a_plain_detach_delete_is_cleaned_up_by_the_rolling_check(database, store):
    create(database, ROWS)
    with processor(store, service=True, clock="event", history=2) as service:
        service.score()
        record_run(store, "active", datetime.now(UTC), 1, f"{GONE!r} has no live edge.")
        cypher(database, "MATCH (a:Actor {id: $id}) DETACH DELETE a", id=GONE)
        service.propagate()
        service.verify()
        assert not service.verify().notices
    assert not holders(database)


def test_the_next_run_completes_one_that_was_interrupted(database, store, monkeypatch):
    create(database, ROWS)
    process(store, history=2)
    before = ids_of(database, WITNESSES)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(rewriting, "_progress", interrupt)  # The windows are written by then.
        with pytest.raises(KeyboardInterrupt):
            forgetting.forget(store, [GONE])
    assert "CotilesCheckpoint" in holders(database)
    process(store)
    assert not holders(database)
    assert ids_of(database, WITNESSES) == before
    assert_analyzed_but_for_ids(database, LEFT, history=2)


def test_every_model_and_record_loses_it(database, store):
    texts = ["zelda sends invoices", "invoices for zelda", "refunds and invoices"]
    frame = pd.DataFrame({"source": GONE, "target": team("home", 3), "text": texts})
    with cotiles.connect(driver=database, **SETTINGS) as graph:
        frame.assign(timestamp="2024-01-02").to_csv(f"{GONE}.csv", index=False)
        graph.write(f"{GONE}.csv", text="text")
        create(database, ROWS)
        graph.process()
        graph.circles(ego=GONE, write=True)
        graph.active(GONE, "invoices", lookback="30d", write=True)
        with cotiles.connect(driver=database, prefix="x_", ttl="9d", window="3d") as second:
            second.process()
        record_run(store, "active", datetime.now(UTC), 1, f"Neither {GONE!r} nor {GONE}s is here.")
        assert {"CotilesVocabulary", "CotilesRun", "ActiveGroup", "x_Community"} <= holders(
            database
        )
        before = ids_of(database, WITNESSES[1:], "x_")

        [deleted] = graph.forget(GONE).to_dict("records")
    assert (deleted["nodes"], deleted["interactions"]) == (1, len(ROWS) - len(LEFT) + 3)
    assert not holders(database)
    assert ids_of(database, WITNESSES[1:], "x_") == before
    assert read_runs(store)[0]["error"] == f"Neither '…' nor {GONE}s is here."


def test_a_graph_of_the_first_release_loses_it_too(released_graph, cli):
    [anomaly, *_] = cypher(released_graph, "MATCH (a)-[:INVOLVED_IN]->() RETURN a.id AS id")
    assert {"Circle", "ActiveGroup", "CotilesCheckpoint"} <= holders(released_graph, "a16")
    assert "Anomaly" in holders(released_graph, anomaly["id"])
    witnesses = sorted({"p", "w"} - {anomaly["id"]})
    before = ids_of(released_graph, witnesses)
    outcome = cli("forget", "a16", anomaly["id"], "--yes")
    interactions = sum("a16" in row[:2] for row in released.ROWS)
    assert f"'a16': 1 node, {interactions} interactions\n" in outcome.out
    assert not holders(released_graph, "a16") | holders(released_graph, anomaly["id"])
    # The present engine holds the witnesses' two groups together, under the id of one of them.
    assert set(ids_of(released_graph, witnesses).values()) <= set(before.values())


def test_the_command_says_what_will_go_and_asks_first(database, store, cli, monkeypatch):
    create(database, clique(0, [700_001, "bob", "eve", "0700001"]))
    process(store)
    cypher(database, "MATCH (a:Actor {id: 700001}) CREATE (a)-[:MEMBER_OF]->(:Team)")
    untouched = dump(database)

    refused = cli("forget", "700001")
    assert (refused.code, "--yes" in refused.err) == (2, True)
    assert "700001: 1 node, 3 interactions, 1 other relationship (1 MEMBER_OF)" in refused.out
    unknown = cli("forget", "nobody", "--yes")
    assert (unknown.code, "No node has the id 'nobody'" in unknown.err) == (0, True)
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("sys.stdin.readline", lambda *_: "n\n")
    assert cli("forget", "700001").code == 1
    assert dump(database) == untouched

    monkeypatch.setattr("sys.stdin.readline", lambda *_: "y\n")
    assert "Forgot 1 actor." in cli("forget", "700001").out
    assert not holders(database, 700_001)
    assert graphs.count(database, "(:Team)") == 1
    assert graphs.count(database, "(:Actor)") == 3
    assert "Forgot 0 actors." in cli("forget", "700001").out


def test_a_number_and_its_spelling_are_two_actors(database, cli):
    create(database, clique(0, [7, "7", "bob"]))
    outcome = cli("forget", "7", "--yes")
    assert (outcome.code, "graph.forget(7)" in outcome.err) == (2, True)
    with cotiles.connect(driver=database) as graph:
        assert [graph.forget(7)["nodes"].item() for _ in range(2)] == [1, 0]
        with pytest.raises(cotiles.InputError, match="is not an id"):
            graph.forget(7.5)
    assert graphs.count(database, "(:Actor {id: '7'})-[:INTERACTED]-()") == 1


def test_a_qualified_id_names_one_of_the_actors_who_share_a_number(database, cli, monkeypatch):
    cypher(
        database,
        """CREATE (a:Customer {id: 17}), (b:Customer {id: 18}), (c:Shop {id: 17})
        WITH a, b, c UNWIND [[a, b], [b, c], [c, a]] AS pair WITH pair[0] AS x, pair[1] AS y
        CREATE (x)-[:INTERACTED {timestamp: datetime('2024-01-01')}]->(y)""",
    )
    monkeypatch.setenv("COTILES_CONFIG", "shops.toml")
    Path("shops.toml").write_text('actor_labels = ["Customer", "Shop"]\nqualify_ids = true')
    assert "Customer:17 or Shop:17" in cli("forget", "17", "--yes").err
    assert "Forgot 1 actor." in cli("forget", "Shop:17", "Customer:017", "--yes").out
    assert [graphs.count(database, f"(:{label})") for label in ("Customer", "Shop")] == [2, 0]
