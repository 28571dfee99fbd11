"""A labelled stream with almost no triangles is divided by its labels."""

import random
from collections import Counter

import pytest

from cotiles.engine.checkpoint import Checkpoint
from cotiles.engine.model import Model
from cotiles.scores.names import community_names
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY
from tests.engine.streams import plain, rows_of, windows

PACE = {"ttl": "4d", "window": "2d"}
TOPICS = 3


def questions(days=8):
    """Askers keep to one topic. Anyone may answer, and its few regulars often do."""
    draw, rows = random.Random(0), []
    for at in range(days * 200):
        asker = draw.randrange(18) if draw.random() < 0.1 else draw.randrange(900)
        regular = draw.randrange(asker % TOPICS, 18, TOPICS)
        helper = regular if draw.random() < 0.3 else draw.randrange(900)
        labels = sorted(f"t{asker % TOPICS}-{n}" for n in draw.sample(range(6), 2))
        rows.append(Interaction(asker, helper, at * DAY // 200, labels))
    return rows


@pytest.fixture(scope="module")
def found():
    return windows(questions(), **PACE)


def test_an_actor_that_borders_on_no_core_is_in_the_topics_that_it_talks_of(found):
    snapshot = found[-2]
    graph, topics = snapshot.graph, rows_of(snapshot.topics, snapshot.graph.labels)
    assert sorted({label[1] for label in topic}.pop() for topic in topics) == list("012")
    borders = (graph.adjacency @ snapshot.cores).sum(axis=1) > 0
    assert borders.mean() < 0.5
    bags, members = rows_of(graph.actor_labels, graph.labels), snapshot.members.toarray()
    for bag, member, near in zip(map(Counter, bags), members, borders, strict=True):
        shares = [sum(bag[label] for label in topic) / bag.total() for topic in topics]
        assert near or member.tolist() == [share >= 0.3 for share in shares]


def test_such_a_community_is_named_by_its_topic_however_small_its_core(found):
    topics = rows_of(found[-2].topics, found[-2].graph.labels)
    for name, topic in zip(community_names(found[-2]), topics, strict=True):
        assert len(set(name.split(", ")) & set(topic)) == 3


@pytest.mark.parametrize("settings", [{"preset": "paper"}, {"alpha": 1}, {"memory": 0}])
def test_otherwise_every_member_borders_on_a_core(settings):
    snapshot = windows(questions(days=5), **PACE, **settings)[-2]
    borders = (snapshot.graph.adjacency @ snapshot.cores).sum(axis=1) > 0
    assert borders[snapshot.primary >= 0].all()


def test_a_restart_changes_nothing(found):
    batch = Interactions.from_rows(questions())
    checkpoint = Checkpoint.from_bytes(found[1].checkpoint.to_bytes())
    assert checkpoint.memory.record.by_labels
    model = Model.restore(ModelSettings(**PACE), checkpoint, batch)
    later = [*model.feed(batch.take(batch.time > checkpoint.clock)), model.snapshot()]
    assert plain(later) == plain(found[2:])


def test_the_changes_reach_every_member_of_a_topic_that_ends():
    model, told = Model(ModelSettings(**PACE)), {}
    batch = Interactions.from_rows(questions())
    for until in range(DAY // 4, 13 * DAY, DAY // 4):
        arrived = (until - DAY // 4 <= batch.time) & (batch.time < until)
        list(model.feed(batch.take(arrived), until - 1))
        changes = model.take_changes()
        told |= dict.fromkeys(changes.actors)
        entries = zip(changes.actor, changes.community, strict=True)
        told |= {changes.actors[actor]: community for actor, community in entries}
        assert set(told.values()) <= {None, *model.snapshot().community_ids}
