"""`changeScore` on an office of eight teams, in which the actor `0` is made to change."""

import math
import random
from collections import Counter

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression

from cotiles.attention import change
from cotiles.attention.aspects import distances_by_aspect
from cotiles.attention.change import measure_change
from cotiles.attention.change_reasons import describe_change
from cotiles.attention.conduct import Conduct
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import DAY
from tests.engine.streams import windows

ACTORS = 48
HOUR = DAY // 24
LAST = 64 * DAY
"""The office runs for ten days from here, so its last day is in the middle of a window."""


def office():
    """Each day, everyone sends a team-mate about 100 in working hours."""
    draw, rows = random.Random(0), []
    for day in range(74):
        for actor in range(ACTORS):
            other = draw.choice([n for n in range(ACTORS) if n // 6 == actor // 6 and n != actor])
            time = day * DAY + draw.randrange(9 * HOUR, 17 * HOUR)
            amount = float(draw.randint(80, 120))
            rows.append(Interaction(actor, other, time, [f"team{actor // 6}"], amount=amount))
    return [*rows, Interaction(22, 23, 74 * DAY - 1, ["team3"])]


def altered(alter):
    return [alter(row) if row.source == 0 and row.time >= LAST else row for row in office()]


def judge(rows, ttl="20d"):
    snapshot = windows(rows, ttl=ttl, window="10d")[-1]
    return measure_change(snapshot), snapshot.graph.position


def elsewhere(row):
    return row._replace(target=row.target + 6)


@pytest.mark.parametrize(
    ("alter", "evidence"),
    [
        (elsewhere, "10 of its"),
        (lambda row: row._replace(labels=["refunds"]), "were about refunds, against 0 of"),
        (
            lambda row: row._replace(time=row.time - 9 * HOUR),
            "it sent mostly between 00:00 and 08:00 UTC on 10 of 10 days, against 0 of 60 before",
        ),
        (lambda row: row._replace(amount=row.amount * 100), "its median amount was"),
    ],
)
def test_a_change_in_one_steady_aspect_leads_and_is_named(alter, evidence):
    sign, position = judge(altered(alter))
    assert np.argmax(sign.score) == position[0]
    assert sign.describe(position[0]).startswith("in the last 10 days ")
    assert evidence in sign.describe(position[0])


def test_a_flood_is_told_with_its_true_counts():
    rows = office() + [
        Interaction(0, 1 + n % 5, LAST + 10 * HOUR + n, ["team0"]) for n in range(400)
    ]
    sign, position = judge(rows)
    times = [row.time for row in rows if 0 in row[:2]]
    now, before = sum(t >= LAST for t in times), sum(4 * DAY <= t < LAST for t in times)
    assert np.argmax(sign.score) == position[0]
    assert f"it had {now} interactions, against {before} in the 60 days" in sign.describe(
        position[0]
    )
    assert sign.latest[position[0]] == max(times)


def test_new_contacts_are_no_reason_where_the_earlier_ones_were_brief_too():
    rows = [Interaction("guest", day - 40, day * DAY + 9 * HOUR) for day in range(56, 74)]
    sign, position = judge([*office(), *rows, Interaction("guest", 16, 62 * DAY)])
    assert "new" not in sign.describe(position["guest"])
    sign, position = judge(altered(lambda row: row._replace(target=row.time // DAY - 40)))
    assert "contacts were new, after 5 in the 60 days before" in sign.describe(position[0])


@pytest.mark.parametrize(
    ("days_before", "receivers", "firm_share"), [(12, 1, 1), (4, 1, 0.4), (12, 30, 1 / 7)]
)
def test_a_short_past_and_mails_to_many_are_thin_evidence(days_before, receivers, firm_share):
    past = [Interaction(1, "guest", LAST - (day + 1) * DAY) for day in range(days_before)]
    audience = ["guest", *range(receivers - 1)]
    mails = [Interaction(40, one, LAST + day * DAY + 1) for day in range(10) for one in audience]
    sign, position = judge([*office(), *past, *mails])
    guest = position["guest"]
    assert sign.surprise[guest] > 1
    assert sign.firm[guest] == pytest.approx(firm_share * sign.surprise[guest])


@pytest.mark.parametrize(("receivers", "is_named"), [(1, True), (30, False)])
def test_the_sender_of_mails_to_many_is_not_named_as_a_main_contact(receivers, is_named):
    mails = [
        Interaction("boss", one, LAST + day * DAY + turn)
        for day in range(10)
        for turn in (1, 2)
        for one in range(receivers)
    ]
    snapshot = windows([*office(), *mails], ttl="20d", window="10d")[-1]
    conduct = Conduct.of(snapshot)
    place = int(np.searchsorted(conduct.judged, snapshot.graph.position[0]))
    reason = describe_change(conduct, snapshot, place, {"contacts": 9, "volume": 0})
    assert ("with boss" in reason) == is_named


def test_nobody_stands_out_where_nothing_changed():
    assert judge(office())[0].score.max() < 0.5


def test_the_ttl_hardly_matters():
    rows = altered(elsewhere)
    for ttl in ("3d", "10d", "inf"):
        sign, position = judge(rows, ttl)
        assert np.argmax(sign.score) == position[0]
        assert sign.score.max() > 0.5


def test_a_newcomer_and_the_sender_of_one_mail_to_twenty_have_not_changed():
    rows = office() + [Interaction("new", n, LAST + n * HOUR) for n in range(20)]
    rows += [Interaction("rare", 1, day * DAY) for day in range(10, 60, 5)]
    rows += [Interaction("rare", n, LAST + HOUR) for n in range(4, 24)]
    sign, position = judge(rows)
    assert sign.score[position["new"]] == 0
    # One occasion is thin evidence, but more than an actor who carries on as ever has against it.
    assert np.median(sign.score) < sign.score[position["rare"]] < 0.3
    # Odds of 8 to 1 are one actor in nine, and one occasion is a fifth of enough.
    assert sign.surprise[position["rare"]] <= math.log10(9) / 5 + 1e-9


def test_one_late_sitting_is_no_change_of_hours():
    night = [Interaction(0, 1 + n % 5, LAST + 2 * HOUR + n, ["team0"]) for n in range(12)]
    sign, position = judge(office() + night)
    assert sign.score[position[0]] < 0.5
    assert "UTC" not in sign.describe(position[0])


@pytest.mark.parametrize("rows", [[Interaction(1, 1, 0)], [Interaction(1, 2, 0)]])
def test_a_stream_with_no_past_scores_zero(rows):
    assert not judge(rows)[0].score.any()


def slow_contact_distance(rows, actor):
    """The formula of docs/change.md, with a dictionary for each period of each actor."""
    parts = [
        (a, b, row.time) for row in rows for a, b in (row[:2], row[1::-1]) if row.time >= 4 * DAY
    ]
    sizes = Counter((a, time) for a, _, time in parts)
    counts = Counter()
    for a, b, time in parts:
        counts[a, time >= LAST, b] += 1 / sizes[a, time]
    damped = {key: math.log(1 + count) for key, count in counts.items()}
    before, now = (
        {b: value for (a, is_recent, b), value in damped.items() if (a, is_recent) == (actor, side)}
        for side in (False, True)
    )
    trust = 0.8 * sum(before.values()) / (sum(before.values()) + 3)
    total = 0
    for contact, value in now.items():
        anyone = sum(v for key, v in damped.items() if key[2] == contact) / sum(damped.values())
        own = trust * before.get(contact, 0) / sum(before.values()) + (1 - trust) * anyone
        total += value * math.log(anyone / own)
    return 4 * total / (sum(now.values()) + 3)


def test_the_distance_of_contacts_equals_a_slow_one():
    rows = altered(elsewhere) + [Interaction(3, n, t) for n in (7, 8, 9) for t in (9 * DAY, LAST)]
    snapshot = windows(rows, ttl="20d", window="10d")[-1]
    conduct, everyone = Conduct.of(snapshot), np.arange(ACTORS)
    found = distances_by_aspect(conduct)["contacts"](everyone, everyone)
    expected = [slow_contact_distance(rows, actor) for actor in snapshot.graph.actors]
    assert found == pytest.approx(expected)


def test_the_mix_of_contacts_and_the_direction_equal_their_formulas():
    rows = altered(elsewhere)
    snapshot = windows(rows, ttl="20d", window="10d")[-1]
    distances = distances_by_aspect(Conduct.of(snapshot))
    own = [row for row in rows if 0 in row[:2] and row.time >= 4 * DAY]
    before, now = ([row for row in own if (row.time >= LAST) == side] for side in (False, True))
    old, new = (Counter(row.source + row.target for row in part) for part in (before, now))
    overlap = sum(math.sqrt(old[other] / len(before) * new[other] / len(now)) for other in new)
    first, second = (
        math.asin(math.sqrt((sum(row.source == 0 for row in part) + 1) / (len(part) + 2)))
        for part in (before, now)
    )
    place = np.array([snapshot.graph.position[0]])
    assert distances["mix of contacts"](place, place) == pytest.approx(4 * (1 - overlap))
    turn = 4 * abs(first - second) * len(now) / (len(now) + 3)
    assert distances["direction"](place, place) == pytest.approx(turn)


def test_the_weights_equal_those_of_scikit_learn():
    is_stranger = np.arange(200) >= 100
    noise = np.random.default_rng(0).normal(size=(3, 200))
    distances = noise + np.outer([2, 0.5, -1], is_stranger)
    spread = distances.std(axis=1)
    table = np.c_[(distances.T - distances.mean(axis=1)) / spread, np.ones(200)]
    peer = LogisticRegression(fit_intercept=False, tol=1e-8).fit(table, is_stranger)
    expected = np.maximum(peer.coef_[0, :3], 0) / spread
    assert change._telling_weights(distances, 100) == pytest.approx(expected, abs=1e-3)
