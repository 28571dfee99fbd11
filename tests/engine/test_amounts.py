"""Amounts set the strength of ties, whatever their unit, order or batches."""

import math
import random
from itertools import combinations

import numpy as np
import pytest

from cotiles.engine.model import Model, replay
from cotiles.settings.model import ModelSettings
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.stream.time import DAY

SETTINGS = ModelSettings(ttl="3d", window="2d")


def payments(seed=0, rows=500):
    """With repeats of a pair at one instant, self-loops, removals and every kind of amount."""
    draw, found = random.Random(seed), []
    for _ in range(rows):
        first = 5 * draw.randrange(3)
        source, target = (f"a{first + draw.randrange(7)}" for _ in range(2))
        time = draw.randrange(24) * DAY // 2
        size = round(draw.lognormvariate(3, 2), 2)
        amount = draw.choice([size, size, size, size, -size, 0.0, None]) if time > DAY else None
        labels = [draw.choice("xy")]
        found.append(Interaction(source, target, time, labels, draw.random() < 0.04, amount))
    return found


def windows(rows):
    return list(replay(Interactions.from_rows(rows), SETTINGS))


def result(window, totals=True):
    return (
        window.graph.strengths.tolist(),
        repr(window.graph.amounts is not None and window.graph.amounts.tolist()) if totals else "",
        window.community_ids.tolist(),
        window.members.toarray().tolist(),
        window.primary.tolist(),
    )


def strengths_of(*amounts):
    rows = [Interaction("a", f"b{at}", 0, amount=amount) for at, amount in enumerate(amounts)]
    return windows(rows)[-1].graph.strengths.tolist()


def test_strengths_follow_the_documented_formula_through_expiry_and_removals():
    rows = payments()
    for window in windows(rows)[1:]:
        live, graph = list(window.interactions), window.graph
        assert all(row in rows for row in live)
        sizes = sorted(abs(row.amount) for row in live if row.amount)
        median, reference = (sizes[tenths * (len(sizes) - 1) // 10] for tenths in (5, 9))
        for edge, ends in enumerate(graph.actors[graph.ends]):
            amounts = [row.amount for row in live if {row.source, row.target} == set(ends)]
            given = [abs(amount) for amount in amounts if amount is not None]
            filled = given + [median] * amounts.count(None)
            volume = sum(min(max(size / reference, 1 / 64), 64) for size in filled)
            strength = 1 + math.log(volume) if volume > 1 else volume
            assert graph.strengths[edge] == pytest.approx(strength, abs=1e-3)
            total = sum(given) if given else math.nan
            assert graph.amounts[edge] == pytest.approx(total, nan_ok=True)


def test_zero_is_the_weakest_tie_a_sign_is_ignored_and_a_missing_amount_is_the_median():
    assert strengths_of(8, 8, 2, -4, 0, None) == [1, 1, 0.25, 0.5, 1 / 64, 0.5]


def test_one_huge_amount_is_bounded_and_leaves_the_other_ties_alone():
    assert strengths_of(8, 8, 4, 1e99) == pytest.approx([1, 1, 0.5, 1 + math.log(64)])


@pytest.mark.parametrize("amount", [19.99, 0.0, None])
def test_equal_amounts_give_what_no_amounts_give(amount):
    equal = windows([row._replace(amount=amount) for row in payments()])
    plain = windows([row[:5] for row in payments()])
    assert [result(w, totals=False) for w in equal] == [result(w, totals=False) for w in plain]


@pytest.mark.parametrize("rate", [100, 1 / 1.0837, 1e-12])
def test_the_unit_changes_nothing(rate):
    converted = [row._replace(amount=row.amount and row.amount * rate) for row in payments()]
    for ours, theirs in zip(windows(converted), windows(payments()), strict=True):
        assert result(ours, totals=False) == result(theirs, totals=False)


@pytest.mark.parametrize("seed", range(3))
def test_order_batches_and_restarts_change_no_bit(seed):
    rows = payments(seed)
    expected = windows(rows)
    random.Random(seed).shuffle(rows)
    batch, model, found = Interactions.from_rows(rows), Model(SETTINGS), []
    for time in np.unique(batch.time):
        found += model.feed(Interactions.from_rows(row for row in rows if row.time == time))
    assert list(map(result, [*found, model.snapshot()])) == list(map(result, expected))
    for at, closed in enumerate(expected[:-1]):
        model = Model.restore(SETTINGS, closed.checkpoint, batch)
        later = [*model.feed(batch.take(batch.time > closed.clock)), model.snapshot()]
        assert list(map(result, later)) == list(map(result, expected[at + 1 :]))


def everyone_pays_everyone(with_amounts):
    """Three groups of ten, which pay fifty times as much among themselves."""
    for one, other in combinations(range(30), 2):
        amount = 500 if one // 10 == other // 10 else 10
        yield Interaction(one, other, 0, amount=amount if with_amounts else None)


def test_groups_that_only_the_amounts_tell_apart_are_found():
    assert len(windows(everyone_pays_everyone(False))[-1].community_ids) == 1
    last = windows(everyone_pays_everyone(True))[-1]
    cores = {frozenset(last.graph.actors[column > 0]) for column in last.cores.toarray().T}
    assert cores == {frozenset(range(first, first + 10)) for first in (0, 10, 20)}


@pytest.mark.parametrize("favoured", "ax")
def test_the_primary_community_is_where_the_money_goes(favoured):
    pairs = [*combinations("abcde", 2), *combinations("vwxyz", 2)]
    rows = [Interaction(*pair, 0, amount=10) for pair in pairs]
    rows += [Interaction("m", to, 1, amount=500 if to == favoured else 10) for to in "ax"]
    last = windows(rows)[-1]
    position = last.graph.position
    assert last.primary[position["a"]] != last.primary[position["x"]]
    assert last.primary[position["m"]] == last.primary[position[favoured]]
