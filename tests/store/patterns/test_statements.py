import pytest

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.patterns.statements import EventKey, patterns_of
from cotiles.store.schema import Schema
from tests.store.tweets import MENTIONS


def cypher_of(**keys):
    mapping = MappingSettings(patterns=[MENTIONS | keys], actor_labels=["User"])
    return patterns_of(Schema(mapping, "x_"))[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"match": "(a)--(event:Tweet)--(target)"}, "match: no node is named source"),
        ({"match": "(source)--(event:Tweet)--(targets)"}, "match: no node is named target or item"),
        ({"match": "(source)--(event)--(target)"}, "match: .* one label or type"),
        ({"match": "(source)--(event:Post|Comment)--(target)"}, "match: .* one label or type"),
        ({"match": "(source)-[event:RATED]->(item)", "amount": "1"}, "amount: .* Remove it"),
        ({"time": "datetime()"}, "time: it reads no property of event"),
    ],
)
def test_a_pattern_that_lacks_a_name_is_refused(keys, message):
    with pytest.raises(InputError, match=f"Pattern 1, {message}"):
        cypher_of(**keys)


def test_an_event_can_be_a_relationship_with_names_in_backticks():
    cypher = cypher_of(match="(source)-[event:`WAS RATED`]->(item)", time="event.`rated at`")
    assert cypher.events == EventKey("WAS RATED", True, "rated at")
    assert cypher.is_two_sided
    assert not cypher.has_computed_time


def test_the_users_cypher_is_not_rewritten_for_the_mapping_or_the_prefix():
    where = "source.id <> '$labels' AND event.key > 0 AND (source)-[:MEMBER_OF]->(:Actor)"
    assert where in cypher_of(where=where).statement("matches", "events_by_index")
