"""Which of the tried candidates become the mapping."""

import pytest
from neo4j.time import Date

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.discovery.candidates import find_candidates
from cotiles.store.discovery.choice import choose
from cotiles.store.discovery.description import describe
from cotiles.store.discovery.ranking import PathTrial
from tests.store.discovery.sketch import GraphSketch

PAYMENTS = [
    ("User a", "PAID", "User b"),
    ("User b", "PAID", "User c"),
    ("User a", "PAID", "User c"),
]
LOGINS = [(f"User {name}", "HAS_IP", "IP 1") for name in "abcdef"]
ACCOUNTS = [(f"User {name}", "HAS_ACCOUNT", f"Account {name}") for name in "abcdefgh"]


def choice_for(links, key="id", **given):
    """The sample and the choice for some relationships, which all have a time in `at`."""
    graph, settings = GraphSketch(), MappingSettings(**given)
    for start, name, end in links:
        ends = (node.split() for node in (start, end))
        source, target = (
            graph.node(label, one, **{key: one} if key else {}) for label, one in ends
        )
        graph.link(source, name, target, at=Date(2024, 3, 1))
    sample = graph.sample()
    trials = [
        PathTrial(one, [(start, end) for start, name, end in links if name == one.event])
        for one in find_candidates(sample, settings)
    ]
    return sample, choose(sample, trials, settings)


def test_payments_are_mapped_alone_though_more_numerous_links_name_their_time_alike():
    _, choice = choice_for(PAYMENTS + LOGINS + ACCOUNTS)
    assert (choice.mapping.actor_labels, choice.mapping.relationship_types) == (
        ("User",),
        ("PAID",),
    )
    assert [one.candidate.item_label for one in choice.others] == ["IP", "Account"]


def test_owning_an_account_is_never_chosen_and_the_file_says_why():
    sample, choice = choice_for(ACCOUNTS)
    assert (choice.chosen, choice.mapping) == ([], MappingSettings())
    assert "No three actors share one Account node" in describe(sample, choice.others[0])[1]


def test_types_that_close_triangles_only_together_are_mapped_together():
    shopping = [("User a", "BOUGHT", "Shop x"), ("User b", "BOUGHT", "Shop x")]
    _, choice = choice_for([*shopping, ("User a", "REFERRED", "User b")])
    assert choice.mapping.relationship_types == ("BOUGHT", "REFERRED")
    assert choice.mapping.labels_from == "type"


def test_what_the_user_gave_stands():
    _, choice = choice_for(PAYMENTS + LOGINS, relationship_types=["HAS_IP"], id_property=["no"])
    assert choice.mapping.relationship_types == ("HAS_IP",)
    assert (choice.mapping.actor_labels, choice.mapping.id_property) == (("IP", "User"), ("no",))


def test_actors_without_an_id_are_an_error_that_names_the_remedy():
    with pytest.raises(InputError, match=r"tells the User nodes apart.*--id-property"):
        choice_for(PAYMENTS, key=None)
