"""Every number and claim in a reason is worked out again from the live rows."""

import math
import random
import re
from collections import Counter, defaultdict

import pytest

from cotiles.engine.model import replay
from cotiles.scores.actors import score_actors
from cotiles.scores.explanation import explain_actor
from cotiles.scores.names import community_names
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interactions


def check_reasons(snapshot):
    """Hold each reason to the rows, and count the kinds of claim that were checked."""
    ids, actors = snapshot.community_ids.tolist(), snapshot.graph.actors.tolist()
    names = dict(zip(ids, community_names(snapshot), strict=True))
    primary = {a: ids[c] for a, c in zip(actors, snapshot.primary, strict=True) if c >= 0}
    homes = defaultdict(set, {actor: {home} for actor, home in primary.items()})
    for row, column in zip(*snapshot.cores.nonzero(), strict=True):
        homes[actors[row]].add(ids[column])
    contacts, uses = defaultdict(Counter), defaultdict(Counter)
    for row in snapshot.interactions:
        for actor, other in (row[:2], row[1::-1]):
            contacts[actor][other] += 1
            uses[actor].update(row.labels)
    scores, checked = score_actors(snapshot), Counter()
    for row, (actor, reason) in enumerate(zip(actors, scores["outlierReason"], strict=True)):
        named = [int(number) for number in re.findall(r"community (\d+) \(", reason)]
        for community in named:
            reason = reason.replace(f"community {community} ({names[community]})", "@")
        where, _, talk = reason.partition(" it talks about ")
        checked.update(check_contacts(where, named, contacts[actor], homes, primary))
        if talk:
            titles = {part for community in named for part in names[community].split(", ")}
            checked[check_labels(talk, titles, uses[actor], contacts[actor].total())] += 1
        elif where.startswith(("All", "Both", "Its only contact is in @")):
            assert scores["misfitScore"][row] <= 0.2, reason
        if len(named) == 2:
            parts = explain_actor(snapshot, row)
            assert [parts.nearest, parts.second] == named
            assert f"{parts.in_nearest} of its {parts.degree} " in where
            assert f"and {parts.in_second} in @" in where
    return checked


def check_contacts(where, named, contacts, homes, primary):
    degree, placed = len(contacts), [other for other in contacts if homes[other]]
    inside = [{other for other in contacts if home in homes[other]} for home in named]
    first, second, *_ = [*inside, set(), set()]
    strength = {other: 1 + math.log(count) for other, count in contacts.items()}
    share = 100 * sum(map(strength.get, first)) / sum(strength.values())
    reached = Counter(primary[other] for other in placed)
    claims = {
        r"^Its only contact is in no": [] if degree == 1 and not placed else None,
        r"^None of its (\d+) contacts": None if placed else [degree],
        r"^Its only contact is in @": [] if len(first) == degree == 1 else None,
        r"^Both of its contacts are in @": [] if len(first) == degree == 2 else None,
        r"^All (\d+) of its contacts are in @": [degree] if len(first) == degree else None,
        r"(\d+) of its (\d+) contacts \w+ in (?:@|the nearest)": [len(first), degree],
        r"Only (\d+) of its (\d+) contacts \w+ in any": [len(placed), degree],
        r"and (\d+) in @": [len(second)],
        r"(\d+) in both": [len(first & second)],
        r"(\d+)% of the strength": [pytest.approx(share, abs=0.501)],
        r"bridges (\d+)": [sum(count > 2 for count in reached.values())],
        r"Its (\d+) contacts are scattered over (\d+)": [degree, len(reached)],
        r"only (\d+) in the nearest": [len(first)],
    }
    for claim, numbers in claims.items():
        if found := re.search(claim, where):
            assert [int(number) for number in found.groups()] == numbers, where
            where = where.replace(found[0], "")
            yield claim
    assert not re.search(r"\d", where), f"A number was not checked: {where}"


def check_labels(talk, titles, uses, interactions):
    about, rare, _ = talk.removesuffix(", a side topic there.").partition(", which others")
    for told in about.split(" and "):
        label, _, counts = told.partition(" (in ")
        numbers = [int(number) for number in re.findall(r"\d+", counts)] or [1, 1]
        assert numbers == [uses[label], interactions][: len(numbers)], talk
        assert not (rare and label in titles), talk
    return "rare" if rare else "side topic"


def chatter(seed):
    """Five teams with their own topics, and actors who stray from both to different degrees."""
    draw = random.Random(seed)
    for at in range(700):
        team, member = draw.randrange(5), draw.randrange(10)
        other = draw.randrange(5) if draw.random() < member / 15 else team
        topic = draw.choice("vwxyz") if member == 1 else "abcde"[team]
        sender = f"{team}/{member}" if draw.random() < 0.9 else f"guest{draw.randrange(30)}"
        yield sender, f"{other}/{draw.randrange(10)}", at, [topic]


@pytest.mark.parametrize("preset", ["robust", "paper"])
@pytest.mark.parametrize("seed", range(3))
def test_every_claim_of_every_reason_is_true_of_the_rows(seed, preset):
    stream = Interactions.from_rows([*chatter(seed), ("loop", "loop", 86_400_000_000)])
    checked = check_reasons(next(replay(stream, ModelSettings(window="1d", preset=preset))))
    assert len(checked) >= 3


def test_a_label_in_the_communitys_name_is_never_called_rare_there(team, snapshot_of):
    office = team("a", ["mail"]) * 9 + team("b", ["mail"]) * 9 + team("a", ["pipes"], size=5)
    snapshot = snapshot_of([*office, ("x", "a7", ["pipes"]), ("x", "a7", ["pipes"])])
    reason = score_actors(snapshot)["outlierReason"][snapshot.graph.position["x"]]
    assert reason.endswith(
        "(pipes), but it talks about pipes (in 2 of its 2 interactions), a side topic there."
    )
