import json
from collections import defaultdict

import pytest

from cotiles.bloom import perspective
from cotiles.store.store import open_store
from scripts.bloom_perspective import FILE, render


def shapes(value, place="", found=None):
    """For each place in a document, the types that stand there and the keys of each object."""
    found = defaultdict(set) if found is None else found
    if isinstance(value, dict):
        by_label = place == "/labels"
        found[place].add("labels" if by_label else frozenset(value))
        for key, item in value.items():
            shapes(item, f"{place}/{'*' if by_label else key}", found)
    elif isinstance(value, list):
        found[place].add("list")
        for item in value:
            shapes(item, f"{place}/*", found)
    elif place.endswith(("/dataType", "styleRules/*/type", "/condition", "captions/*/type")):
        found[place.rpartition("/")[2]].add(value)
    else:
        found[place].add("number" if type(value) in (int, float) else type(value).__name__)
    return found


def test_the_shipped_perspective_is_the_generated_one():
    assert FILE.read_text() == render(), "Run: make docs"


def test_it_has_what_every_real_export_has_and_nothing_that_none_has(shared_data):
    real = defaultdict(set)
    exports = sorted((shared_data / "bloom-perspectives").glob("*.json"))
    assert len(exports) == 4
    for export in exports:
        shapes(json.loads(export.read_text()), found=real)
    for place, ours in shapes(json.loads(render())).items():
        objects = [keys for keys in real[place] if isinstance(keys, frozenset)]
        for shape in ours:
            if isinstance(shape, frozenset):
                assert frozenset.intersection(*objects) <= shape <= frozenset.union(*objects), place
            else:
                assert shape in real[place], place


@pytest.mark.parametrize("model", ["store", "mapped_store"])
def test_every_query_in_it_draws_something_and_every_style_finds_its_property(
    model, request, forum
):
    store = request.getfixturevalue(model)
    read, document = store.database.read, perspective(store)
    nodes = [row["id"] for row in read("MATCH (n) RETURN elementId(n) AS id")]
    typed = {"$community": forum.communities[0]["id"], "$actor": "actor5", "$label": "Topic"}
    for phrase in document["templates"]:
        given = {each["name"][1:]: typed[each["name"]] for each in phrase["params"]}
        assert read(phrase["cypher"], given) or phrase["text"] == "Members at risk", phrase["text"]
        assert all(read(each["cypher"]) for each in phrase["params"] if each["cypher"])
    for action in document["sceneActions"]:
        assert read(action["cypher"], {"nodes": nodes}), action["name"]
    kinds = {"bigint": int, "number": float}
    for category in document["categories"]:
        label = category["labels"][0]
        stored = read(f"MATCH (n:`{label}`) RETURN n ORDER BY size(keys(n)) DESC LIMIT 1")[0]["n"]
        assert all(caption["key"] in stored for caption in category["captions"])
        for rule in category["styleRules"]:
            key, _, kind = rule["basedOn"].rpartition("_")
            assert type(stored[key]) is kinds[kind]


def test_numbers_as_ids_are_searched_as_numbers(database):
    database.execute_query("CREATE (:Actor {id: 7})")
    with open_store() as store:
        phrases = perspective(store)["templates"]
    kinds = {each["name"]: each["dataType"] for phrase in phrases for each in phrase["params"]}
    assert kinds["$actor"] == "Integer"
