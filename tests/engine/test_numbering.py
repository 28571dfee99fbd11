import random

import pytest

from cotiles.engine.model import Model, replay
from cotiles.engine.numbering import Likeness, Numbering, carry_over
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions
from tests.store.graphs import SETTINGS, stream

REVERSING = Numbering({one: 1000 - one for one in range(1, 500)}, first_new=500, shift=500)


def group(core, labels=""):
    return Likeness(frozenset(core), frozenset(labels))


def facts(snapshot, renamed=lambda community: community):
    """All that a snapshot says of its communities, in no order."""
    ids = [renamed(community) for community in snapshot.community_ids.tolist()]
    members = snapshot.members.tocoo()
    return {
        "members": {
            (actor, ids[column], since, bool(snapshot.cores[actor, column]))
            for actor, column, since in zip(members.row, members.col, snapshot.since, strict=True)
        },
        "primary": [ids[column] if column >= 0 else None for column in snapshot.primary],
        "born": dict(zip(ids, snapshot.born_at, strict=True)),
        "labels": dict(zip(ids, snapshot.community_labels.toarray().tolist(), strict=True)),
        "topics": dict(zip(ids, snapshot.topics.toarray().tolist(), strict=True)),
        "events": {
            event._replace(
                community=renamed(event.community), other=event.other and renamed(event.other)
            )
            for event in snapshot.events
        },
    }


def test_a_numbering_changes_the_ids_and_nothing_else():
    batch, settings = Interactions.from_rows(stream()), ModelSettings(**SETTINGS)
    model = Model(settings)
    model.numbering = REVERSING
    renumbered = [*model.feed(batch), model.snapshot()]
    assert max(len(snapshot.community_ids) for snapshot in renumbered) > 2
    for ours, plain in zip(renumbered, replay(batch, settings), strict=True):
        assert facts(ours) == facts(plain, REVERSING.published)
        assert ours.community_ids.tolist() == sorted(ours.community_ids)

    changes, last = model.take_changes(), renumbered[-1]
    seats = list(zip(changes.actor.tolist(), changes.community.tolist(), strict=True))
    assert seats == sorted(seats)
    assert {(changes.actors[actor], community) for actor, community in seats} == {
        (last.graph.actors[actor], community) for actor, community, *_ in facts(last)["members"]
    }


def test_communities_keep_their_ids_when_one_born_before_them_is_gone():
    old = {1: group("abx"), 2: group("def"), 3: group("ghix")}
    new = {1: group("def"), 2: group("ghi")}
    numbering = carry_over([(old, new)], used=[1, 2, 3], undecided=range(1, 3))
    assert [numbering.published(community) for community in (1, 2, 3)] == [2, 3, 4]
    assert Numbering.from_json(numbering.to_json()) == numbering


def test_an_unchanged_history_keeps_the_engines_own_ids():
    roster = {1: group("abc"), 4: group("def")}
    numbering = carry_over([(roster, roster)], used=[1, 4], undecided=range(1, 7))
    assert (numbering.given, numbering.shift) == ({}, 0)


def test_labels_tell_apart_two_communities_of_the_same_actors():
    old = {5: group("abc", "xy"), 6: group("abc", "z")}
    new = {1: group("abc", "z"), 2: group("abc", "x")}
    numbering = carry_over([(old, new)], used=[5, 6], undecided=range(1, 3))
    assert [numbering.published(community) for community in (1, 2)] == [6, 5]


def test_the_present_chooses_before_the_past():
    present = ({2: group("abc")}, {1: group("abc")})
    past = ({1: group("abc")}, {1: group("abc")})
    assert carry_over([present, past], used=[1, 2], undecided=range(1, 2)).published(1) == 2


@pytest.mark.parametrize("seed", range(30))
def test_no_id_is_given_twice_or_to_a_stranger(seed):
    rng = random.Random(seed)
    old, new = (
        {one: group(rng.sample(range(40), 4)) for one in rng.sample(range(1, end), 8)}
        for end in (rng.randint(10, 40), 20)
    )
    numbering = carry_over([(old, new)], used=list(old), undecided=range(1, 20))
    published = {community: numbering.published(community) for community in range(1, 80)}
    assert len(set(published.values())) == len(published)
    for community, number in published.items():
        if number in old:
            assert len(old[number].core & new[community].core) >= 2
