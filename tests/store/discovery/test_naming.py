from cotiles.settings.mapping import MappingSettings
from cotiles.store.discovery.naming import name_key_of
from cotiles.store.discovery.sample import GraphSample, SampledNode


def proposed(*actors, **mapping):
    nodes = [SampledNode(["Actor"], properties, []) for properties in actors]
    return name_key_of(GraphSample({"Actor": len(nodes)}, nodes, {}), MappingSettings(**mapping))


def test_the_fullest_name_that_most_actors_have_is_proposed():
    ann = {"id": 1, "username": "ann", "full_name": "Ann Lee"}
    assert proposed(ann) == "full_name"
    assert proposed(ann, {"id": 2, "username": "bob"}, {"id": 3, "username": "cy"}) == "username"


def test_an_id_or_a_number_is_no_name():
    assert proposed({"name": "ann", "title": 3}, id_property=["name"]) is None
