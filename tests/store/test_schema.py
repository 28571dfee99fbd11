from concurrent.futures import ThreadPoolExecutor

import pytest

from cotiles.settings.mapping import MappingSettings
from cotiles.store.connection import DatabaseError
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text, shipped

FOLDER = shipped("cypher")
QUERIES = sorted(
    path.relative_to(FOLDER).with_suffix("").as_posix() for path in FOLDER.glob("store/*/*.cypher")
)


def render(query, prefix="", **mapping):
    return Schema(MappingSettings(**mapping), prefix).render(query)


def test_every_query_of_the_store_is_valid_cypher_as_it_stands(store):
    faults = {}

    def explain(name):
        try:
            store.database.write(f"EXPLAIN {query_text(name)}")
        except DatabaseError as error:
            faults[name] = str(error)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(explain, QUERIES))
    assert len(QUERIES) > 30
    assert not faults, "\n".join(f"{name}: {fault}" for name, fault in faults.items())


def test_a_prefix_goes_on_our_names_and_on_no_others():
    query = "MATCH (a:Actor)-[m:MEMBER_OF]->(c:Community) RETURN a.id, a.isOutlier, m.role, c.id"
    assert render(query, "x_") == (
        "MATCH (a:`Actor`)-[m:x_MEMBER_OF]->(c:x_Community) "
        "RETURN a.`id`, a.x_isOutlier, m.role, c.id"
    )


def test_text_and_comments_are_left_as_they_are():
    tail = """ RETURN 'a.id :Actor', "it's :Window", $a.id // a.id"""
    assert render("MATCH (a:Actor)" + tail, "x_", id_property=["key"]).endswith(tail)


def test_a_mapped_name_cannot_end_its_quotes():
    assert render("MATCH (a:Actor)", actor_labels=["a`) DELETE a //"]) == (
        "MATCH (a:`a``) DELETE a //`)"
    )
    with pytest.raises(ValueError, match="cannot be used as a name"):
        MappingSettings(actor_labels=["a\\u0060) DELETE a //"])
