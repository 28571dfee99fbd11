import pytest

from cotiles.stream.interactions import Interaction
from tests.store.graphs import assert_analyzed, create, cypher, day, process, stream, triangle

EDITS = [
    "DELETE link",
    "REMOVE link.since",
    "REMOVE link.role",
    "SET link.role = 'chair'",
    "SET link.since = link.since + duration({nanoseconds: 1})",
    "SET actor.communityIds = 'all'",
    "SET actor.communityId = -1",
    "REMOVE actor.communityRole",
]


@pytest.mark.parametrize("edit", EDITS)
def test_a_membership_that_someone_edited_is_put_right_by_the_next_run(database, store, edit):
    rows, more = stream(days=3, rows=120), triangle(day(3.1), "xyz")
    create(database, rows)
    process(store)
    first = "MATCH (actor:Actor)-[link:MEMBER_OF]->() WITH * ORDER BY actor.id LIMIT 1"
    assert cypher(database, f"{first} {edit} RETURN count(*) AS n") == [{"n": 1}]
    create(database, more)
    process(store)
    assert_analyzed(database, rows + more)


def test_actors_that_lost_every_role_but_kept_their_links_are_not_linked_twice(database, store):
    rows = triangle(day(0))
    create(database, rows)
    process(store)
    cypher(database, "MATCH (actor:Actor) REMOVE actor.communityRole")
    process(store)
    assert cypher(database, "MATCH ()-[link:MEMBER_OF]->() RETURN count(link) AS n") == [{"n": 3}]
    assert_analyzed(database, rows)


def test_a_link_whose_role_changes_keeps_the_applications_properties(database, store):
    rows = [*triangle(day(0)), Interaction("a", "d", day(0), ["x"])]
    create(database, rows)
    process(store)
    link = "MATCH (:Actor {id: 'd'})-[link:MEMBER_OF]->()"
    read = "RETURN link.role AS role, link.note AS note"
    assert cypher(database, f"{link} SET link.note = 'mine' {read}")[0]["role"] == "periphery"
    create(database, [Interaction("b", "d", day(0.1), ["x"])])
    process(store)
    assert cypher(database, f"{link} {read}") == [{"role": "core", "note": "mine"}]
