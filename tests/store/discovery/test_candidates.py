"""Candidates follow from the shape of a schema, whatever its labels and types are called."""

from neo4j.time import Date

from cotiles.settings.mapping import MappingSettings
from cotiles.store.discovery.candidates import find_candidates
from tests.store.discovery.sketch import GraphSketch

WHEN = Date(2024, 3, 1)


def patterns(graph, **given):
    found = find_candidates(graph.sample(), MappingSettings(**given))
    return {one.pattern.match: one.pattern for one in found}


def letters(extra_label=""):
    """A German post office: each letter has one writer, two readers and two keywords."""
    graph = GraphSketch()
    people = [graph.node(f"Bürger X{extra_label}", nr=number) for number in range(4)]
    words = [graph.node(f"Wort{extra_label}", text=text) for text in ("Bier", "Brot", "Salz")]
    for number in range(8):
        letter = graph.node(f"Brief{extra_label}", am=WHEN)
        graph.link(people[number % 4], "SCHRIEB", letter)
        for offset in (1, 2):
            graph.link(letter, "AN", people[(number + offset) % 4])
            graph.link(letter, "NENNT", words[(number + offset) % 3])
    return graph


LETTER = "(source:`Bürger X`)-[:SCHRIEB]->(event:Brief)-[:AN]->(target:`Bürger X`)"


def test_an_event_its_author_and_its_tags_are_found_under_foreign_names():
    pattern = patterns(letters())[LETTER]
    assert pattern.time == "event.am"
    assert pattern.labels == "[(event)-[:NENNT]->(tag:Wort) | tag.text]"


def test_a_label_that_every_node_has_hides_nothing():
    assert patterns(letters(":Resource")) == patterns(letters())


def test_a_given_time_property_is_the_only_one_considered():
    assert LETTER in patterns(letters(), time_property="am")
    assert patterns(letters(), time_property="other") == {}


def test_a_reply_is_the_event_unless_only_its_thread_has_a_time():
    def forum(**reply_properties):
        graph = GraphSketch()
        thread = graph.node("Thread", opened=WHEN)
        graph.link(graph.node("Member", 0, id=0), "STARTED", thread)
        for number in (1, 2):
            reply = graph.node("Reply", **reply_properties)
            graph.link(graph.node("Member", number, id=number), "WROTE", reply)
            graph.link(thread, "HAS", reply)
        return [match for match in patterns(graph) if "target" in match]

    assert forum(written=WHEN) == [
        "(source:Member)-[:WROTE]->(event:Reply)<-[:HAS]-(about:Thread)<-[:STARTED]-(target:Member)"
    ]
    assert forum() == [
        "(source:Member)-[:STARTED]->(event:Thread)-[:HAS]->(about:Reply)<-[:WROTE]-(target:Member)"
    ]


def test_an_item_is_reached_through_the_lines_of_an_order():
    graph = GraphSketch()
    for number in range(4):
        order = graph.node("Order", placed=WHEN)
        graph.link(graph.node("Buyer", number % 2, id=number % 2), "PLACED", order)
        for product in (0, 1):
            line = graph.node("Line", quantity=2)
            graph.link(order, "HAS", line)
            graph.link(line, "OF", graph.node("Product", product, id=product))
    assert list(patterns(graph)) == [
        "(source:Buyer)-[:PLACED]->(event:Order)-[:HAS]->(:Line)-[:OF]->(item:Product)"
    ]


def test_the_link_that_every_event_has_is_its_author_and_not_a_pointer_to_the_first():
    graph = GraphSketch()
    clients = [graph.node("Client", id=number) for number in range(3)]
    for number in range(6):
        transfer = graph.node("Transfer", at=WHEN)
        graph.link(clients[number % 3], "MADE", transfer)
        graph.link(transfer, "TO", clients[(number + 1) % 3])
        if number < 3:
            graph.link(clients[number], "STARTED_WITH", transfer)
    assert {match.partition("(event")[0] for match in patterns(graph)} == {
        "(source:Client)-[:MADE]->"
    }
