"""A pattern that is bad, or gives nothing, is refused with its place before anything is written."""

import pytest

from cotiles.errors import InputError
from cotiles.store.upkeep.install import refuse_other_graph
from tests.store.graphs import cypher, day, last_transaction, process, triangle
from tests.store.tweets import MENTIONS, post, under

PATH = MENTIONS["match"]
POSTS = "(source:Actor)-[:POSTS]->(event:Tweet)"
BAD = [
    ({"match": f"{PATH} SET source.seen = true"}, "match: it writes"),
    ({"match": f"{PATH}-"}, "match: Neo4j says .* without MATCH"),
    ({"match": f"{POSTS}, (target:Actor)"}, "match: it would scan target"),
    ({"match": f"{POSTS}-[:MENTIONS*]->(target)"}, "match: a path of any length"),
    ({"match": f"{PATH} UNWIND range(1, 2000) AS copy"}, "match: it multiplies"),
    ({"time": "event.at + source.delay"}, "time: Neo4j says .*source.* event alone"),
    ({"labels": "[(q)-[:TAGS]->(t) | t.name]"}, "labels: it would scan"),
]
BARREN = [
    ({"match": PATH.replace("POSTS", "POSTED")}, {}, "match: the graph has no such path"),
    ({"where": "event.id < 0"}, {}, "where: no match meets it"),
    ({}, {"actor_labels": ["User"]}, "labelled Actor, but actor_labels has User"),
    ({}, {"id_property": ["uuid"]}, "no text or integer in uuid"),
    ({"time": "event.when"}, {}, "time: it gives nothing.* properties at, id"),
]


def test_a_bad_pattern_is_refused_with_its_number_and_key(database, store):
    post(database, triangle(day(0)))
    before = last_transaction(database)
    for keys, message in BAD:
        with pytest.raises(InputError, match=f"Pattern 2, {message}"):
            process(under(store, MENTIONS, MENTIONS | keys))
    assert last_transaction(database) == before


def test_a_mapping_that_gives_no_interaction_says_why(database, store):
    post(database, triangle(day(0)))
    refuse_other_graph(under(store, MENTIONS | {"match": f"{POSTS}-[:MENTIONS*1..2]->(target)"}))
    for keys, mapping, message in BARREN:
        with pytest.raises(InputError, match=message):
            refuse_other_graph(under(store, MENTIONS | keys, **mapping))

    cypher(database, "MATCH ()-[posts:POSTS]->() SET posts.at = datetime()")
    with pytest.raises(InputError, match=r"POSTS joins two actors.* labelled Actor to .* Tweet"):
        refuse_other_graph(under(store, relationship_types=["POSTS"], time_property="at"))
