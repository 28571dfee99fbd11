import random
from collections import defaultdict
from itertools import combinations
from statistics import fmean

import numpy as np
import pytest

from cotiles.attention.behaviour import measure_behaviour
from cotiles.attention.events import measure_strange_events
from cotiles.engine.model import replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions

TEAMS = [
    (f"{team}{one}", f"{team}{other}")
    for team in "abc"
    for one, other in combinations(range(12), 2)
]


def window_with(extra, ordinary=TEAMS):
    rows = [(*pair, at) for at, pair in enumerate(ordinary)] + extra
    stream = Interactions.from_rows([*rows, ("loop", "loop", 86_400_000_000)])
    return next(replay(stream, ModelSettings(window="1d")))


def sign_of(snapshot):
    return measure_strange_events(snapshot, measure_behaviour(snapshot))


def surprises(snapshot):
    return dict(zip(snapshot.graph.actors, sign_of(snapshot).surprise, strict=True))


def test_nobody_is_strange_where_teams_keep_to_themselves():
    assert not any(surprises(window_with([])).values())


def test_a_window_without_actors_has_an_empty_sign():
    assert surprises(window_with([("loop", "loop", 0)], ordinary=[])) == {}


def test_the_event_is_named_and_dated_by_its_first_interaction():
    snapshot = window_with([("a0", "b0", 1000), ("b0", "a0", 2000)])
    sign, position = sign_of(snapshot), snapshot.graph.position
    home, away = snapshot.community_ids[snapshot.primary[[position["a0"], position["b0"]]]]
    assert set(snapshot.graph.actors[sign.score > 0]) == {"a0", "b0"}
    assert sign.latest[position["a0"]] == 1000
    # The other 11 of each team have 121 ends of ties, out of 398: 121 * 121 / 398 is 37.
    assert sign.describe(position["a0"]) == (
        f"on 1970-01-01 it contacted b0 of community {away}, though the others in communities "
        f"{home} and {away} have no tie between them, where chance would give 37"
    )
    assert "was contacted by a0" in sign.describe(position["b0"])


def test_of_equally_strange_events_the_latest_is_told():
    snapshot = window_with([("a0", "c0", 1000), ("a0", "b0", 3000), ("a0", "a1", 5000)])
    sign, position = sign_of(snapshot), snapshot.graph.position
    assert sign.latest[position["a0"]] == 3000
    assert "contacted b0" in sign.describe(position["a0"])
    assert sign.latest[position["a1"]] == 5000


def test_one_mail_to_several_people_counts_once():
    one = surprises(window_with([("a0", "b0", 1000)]))
    mail = surprises(window_with([("a0", f"b{member}", 1000) for member in range(3)]))
    assert 0 < mail["a0"] <= one["a0"]
    assert mail["b0"] < one["b0"]


@pytest.mark.parametrize("seed", range(4))
def test_the_evidence_is_that_of_the_formula_worked_out_slowly(seed):
    chance = random.Random(seed)
    names = sorted({name for pair in TEAMS for name in pair})
    extra = [(*chance.sample(names, 2), 1000 + at // 3) for at in range(12)]
    extra += [("a0", f"c{member}", 2000) for member in range(2)]
    snapshot = window_with(extra)
    home = dict(zip(snapshot.graph.actors, snapshot.primary, strict=True))
    opened, contacts = defaultdict(list), defaultdict(set)
    for sender, receiver, at in [(*pair, at) for at, pair in enumerate(TEAMS)] + extra:
        if receiver not in contacts[sender]:
            opened[sender, at].append(receiver)
        contacts[sender].add(receiver)
        contacts[receiver].add(sender)

    def rarity(one, other):
        if home[one] == home[other]:
            return 1
        here, there = ({n for n in names if home[n] == home[end]} - {end} for end in (one, other))
        joining = sum(len(contacts[name] & there) for name in here)
        ends = [sum(len(contacts[name]) for name in group) for group in (here, there, names)]
        ratio = (ends[0] * ends[1] / ends[2] + 0.1) / (joining + 0.1)
        return max(ratio / (1 + len(contacts[one] & contacts[other])), min(ratio, 1))

    events = defaultdict(list)
    for (sender, _), receivers in opened.items():
        events[sender].append(fmean(rarity(sender, receiver) for receiver in receivers))
        for receiver in receivers:
            events[receiver].append(rarity(sender, receiver) / len(receivers))
    expected = {name: np.log10(max(fmean(events[name]), 1)) for name in names}
    assert any(expected.values())
    assert surprises(snapshot) == pytest.approx(expected)
