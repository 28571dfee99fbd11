import json
from itertools import combinations
from pathlib import Path

import pytest

import cotiles
from cotiles.bloom import perspective
from cotiles.errors import InputError
from cotiles.explorer.requests import FindActors, FindCommunities
from cotiles.explorer.sources.graph import GraphResults
from cotiles.store.upkeep.removal import uninstall
from cotiles.stream.interactions import Interaction
from tests.pipeline.test_forgetting import holders
from tests.store.graphs import SETTINGS, create, cypher, day, last_transaction

PEOPLE = {
    "1": "Ann Lee",
    "2": "Ann Lee",
    "3": "<b>Kenneth</b> Lay",
    "4": "Zelda Quist",
    "9": "Nina",
}
TOPICS = {"t7": "Gas prices"}


def clique(number, actors, labels=()):
    return [Interaction(*pair, day(number), list(labels)) for pair in combinations(actors, 2)]


# The first community ends, the second is named after actors, and the third after its label.
ROWS = [*clique(0, "456"), *clique(11, "123"), *clique(11, "abcd", ["t7"])]


@pytest.fixture
def graph(database):
    create(database, ROWS)
    with cotiles.connect(driver=database, **SETTINGS) as connected:
        yield connected


def community_names(graph):
    return set(graph.communities(ended=True)["name"])


def test_names_are_given_changed_erased_and_removed_without_a_rebuild(graph, database):
    graph.process()
    plain = graph.outliers(None)
    assert community_names(graph) == {"around 4, 5, 6", "around 1, 2, 3", "t7"}

    assert not graph.process(names=PEOPLE, label_names=TOPICS).replayed
    living = "around Ann Lee (1), Ann Lee (2), <b>Kenneth</b> Lay"
    assert community_names(graph) == {"around Zelda Quist, 5, 6", living, "Gas prices"}
    assert holders(database, "Zelda") == {"Actor", "Community", "Window"}
    found = graph.outliers(None)
    assert list(found) == [*plain, "name", "topLabelNames"]
    assert found["misfitScore"].equals(plain["misfitScore"])
    rows = [(row.source, row.target, row.time / 1e6, row.labels) for row in ROWS]
    *_, window = cotiles.detect(rows, names=PEOPLE, label_names=TOPICS, **SETTINGS)
    shown = ["name", "outlierReason", "topLabelNames"]
    assert found.set_index("id")[shown].to_dict() == window.actors.set_index("id")[shown].to_dict()
    before = last_transaction(database)
    graph.process()
    assert last_transaction(database) == before

    create(database, clique(11.5, "19"))
    graph.process()
    assert graph.explain("nina")["id"] == "9"

    graph.forget("4")
    assert holders(database, "Zelda") == set()

    graph.process(names={}, label_names={})
    assert holders(database, "Ann") == holders(database, "Gas") == set()
    assert list(graph.outliers(None)) == list(plain)


def test_the_users_property_is_shown_and_never_written(graph, database, cli):
    cypher(database, "MATCH (a:Actor {id: '3'}) SET a.name = 'Ken', a.alias = 'Boss'")
    graph.process()
    assert "around 1, 2, Ken" in community_names(graph)

    assert cli("run", "--name-property", "alias").code == 0
    assert "around 1, 2, Boss" in cli("communities").out

    Path("people.csv").write_text("id,name\n3,Kenneth\n77,Absent\n")
    assert "Named 1 of 10 actors" in cli("run", "--names", "people.csv").out
    assert "around 1, 2, Kenneth" in community_names(graph)
    assert perspective(graph._store)["categories"][1]["captionKeys"] == ["cotilesName", "id"]

    uninstall(graph._store)
    nodes = cypher(database, "MATCH (n) WHERE n.id IS NULL OR n.id = '3' RETURN n {.*} AS node")
    assert nodes == [{"node": {"id": "3", "name": "Ken", "alias": "Boss"}}]


def test_an_actor_or_a_label_is_found_by_its_name(graph, cli):
    graph.process(names=PEOPLE, label_names=TOPICS)
    with pytest.raises(InputError, match=r"Did you mean 3 \(<b>Kenneth</b> Lay\)\?"):
        graph.explain("LAY")
    with pytest.raises(InputError, match=r"1 \(Ann Lee\) or 2 \(Ann Lee\)"):
        graph.explain("Ann Lee")
    with pytest.raises(InputError, match=r"t7 \(Gas prices\)"):
        graph.communities(label="gas")
    assert graph.communities(label="gas PRICES")["labelNames"].tolist() == [["Gas prices"]]
    explained = json.loads(cli("explain", "1", "--format", "json").out)[0]
    assert explained["name"] == "Ann Lee"
    assert {row["contactName"] for row in explained["interactions"]} == {"Ann Lee", PEOPLE["3"]}
    assert "Ann Lee" in set(graph.scan()["name"])
    assert set(graph.active("a", "Gas prices", k=2, min_activities=1)["actor"]) == set("abcd")
    assert "Gas prices" in set(graph.circles()["name"])

    results = GraphResults(graph._store)
    assert "3" in [actor.id for actor in results.find_actors(FindActors(q="lay KEN")).items]
    [community] = results.overview(FindCommunities(q="PRICE")).communities.items
    assert community.label_names == ["Gas prices"]
