import numpy as np
import pytest

from cotiles.attention.behaviour import measure_behaviour
from cotiles.attention.oddness import FEWEST_PEERS, group_peers, measure_oddness
from cotiles.engine.model import Model, replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY

SETTINGS = ModelSettings(ttl="inf", window="1000d")


def snapshot_of(rows):
    return list(replay(Interactions.from_rows(rows), SETTINGS))[-1]


def ring(size=60, amount=None):
    """Each actor writes once to each of the next two, and each of those answers, days apart."""
    rows = []
    for actor in range(size):
        for step in (1, 2):
            pair = f"a{actor}", f"a{(actor + step) % size}"
            rows.append(Interaction(*pair, len(rows) * DAY, amount=amount))
            rows.append(Interaction(*pair[::-1], len(rows) * DAY, amount=amount))
    return rows


def test_behaviour_equals_a_count_row_by_row():
    random = np.random.default_rng(0)
    rows = [
        Interaction(f"a{source}", f"a{target}", int(time) * DAY // 3, amount=float(time - 9))
        for source, target, time in random.integers(0, [12, 12, 20], (150, 3))
    ]
    snapshot = snapshot_of(rows)
    found = measure_behaviour(snapshot)
    for at, actor in enumerate(snapshot.graph.actors):
        own = [row for row in rows if (row.source == actor) != (row.target == actor)]
        told = {row.target for row in own if row.source == actor}
        heard = {row.source for row in own if row.target == actor}
        times = {row.time for row in own}
        assert found.ends.counts[at] == len(own)
        assert found.contacts[at] == len(told | heard)
        assert found.mutual_contacts[at] == len(told & heard)
        assert found.sent[at] == sum(row.source == actor for row in own)
        assert found.occasions[at] == len(times)
        assert found.active_days[at] == len({time // DAY for time in times})
        assert found.mean_amount[at] == pytest.approx(np.mean([abs(row.amount) for row in own]))
        assert (found.earliest[at], found.latest[at]) == (min(times), max(times))


def test_nobody_is_odd_where_all_behave_alike():
    assert measure_oddness(snapshot_of(ring())).surprise.max() < 0.01


def test_an_actor_whom_nobody_answers_is_odd_and_is_told_so_in_numbers():
    rows = ring() + [Interaction("x", f"a{10 * step}", step * DAY) for step in range(5)]
    snapshot = snapshot_of(rows)
    sign, odd = measure_oddness(snapshot), snapshot.graph.position["x"]
    assert sign.score.argmax() == odd
    assert sign.surprise[odd] > 2
    assert sign.describe(odd) == (
        "interactions go both ways with 0 of its 5 contacts (0%), against 100% for the typical "
        "actor with 4 to 5 contacts"
    )


def test_a_hub_with_the_habits_of_the_rest_is_not_odd():
    rows = ring()
    for actor in range(60):
        rows.append(Interaction("hub", f"a{actor}", len(rows) * DAY))
        rows.append(Interaction(f"a{actor}", "hub", len(rows) * DAY))
    assert measure_oddness(snapshot_of(rows)).surprise.max() < 0.01


def test_amounts_unlike_the_peers_are_odd():
    rows = [
        row._replace(amount=5000.0) if "a7" in row[:2] else row for row in ring(200, amount=20.0)
    ]
    snapshot = snapshot_of(rows)
    sign = measure_oddness(snapshot)
    assert sign.describe(sign.score.argmax()).startswith("its mean amount is 5,000, against 20 for")


def test_too_few_actors_give_no_sign():
    rows = [*ring(8), *(Interaction("x", "a1", step) for step in range(50))]
    assert not measure_oddness(snapshot_of(rows)).score.any()
    assert len(measure_oddness(Model(SETTINGS).snapshot()).score) == 0


def test_every_group_of_peers_is_large_enough():
    contacts = np.repeat([1.0, 2.0, 5.0, 9.0, 700.0], [5, 30, 25, 19, 2])
    assert np.bincount(group_peers(contacts)).tolist() == [FEWEST_PEERS + 1, 25, 35]
