"""Actors scored in their neighbourhood get, to the bit, what a scoring of everyone gives them."""

from dataclasses import replace

import numpy as np
import pytest

from cotiles.engine.model import Model
from cotiles.engine.numbering import Numbering
from cotiles.scores.actors import score_actors, score_neighbourhood
from cotiles.scores.names import community_names
from cotiles.scores.reasons import Wording
from cotiles.settings.model import ModelSettings
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.interactions import Interaction, Interactions
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan


def planted():
    return generate(Plan(actors=120, group_sizes=(15, 25), windows=3)).interactions


def assert_as_among_everyone(model, actors):
    snapshot = model.snapshot()
    names = dict(zip(snapshot.community_ids.tolist(), community_names(snapshot), strict=True))
    near = model.neighbourhood(actors)
    wording = Wording.from_names(near, names, DisplayNames())
    found = score_neighbourhood(near, wording, model.settings.weight, model.settings.threshold)
    for key, column in score_actors(snapshot).items():
        assert list(found[key]) == [column[snapshot.graph.position[one]] for one in actors], key


@pytest.mark.parametrize("case", ["robust", "paper", "amounts", "renumbered"])
def test_the_ends_of_new_and_expired_interactions_are_scored_as_among_everyone(case):
    rows = planted()
    model = Model(ModelSettings(preset="paper" if case == "paper" else "robust"))
    if case == "amounts":
        rows = replace(rows, amount=np.random.default_rng(0).lognormal(size=len(rows)))
    if case == "renumbered":
        model.numbering = Numbering({one: 50 - one for one in range(1, 50)}, first_new=50)
    for until in np.quantile(rows.time, [0.3, 0.6, 0.9], method="lower"):
        end = np.searchsorted(rows.time, until, "right")
        fed = 0 if model.clock is None else np.searchsorted(rows.time, model.clock, "right")
        split = np.searchsorted(rows.time, rows.time[end - 10])
        list(model.feed(rows.take(slice(fed, split))))
        model.take_changes()
        list(model.feed(rows.take(slice(split, end))))
        changes = model.take_changes()
        involved = np.array(changes.actors, object)[changes.active & changes.involved].tolist()
        assert {row.source for row in rows.take(slice(split, end))} <= set(involved)
        assert len(involved) < 60
        assert_as_among_everyone(model, involved)


def test_a_label_far_away_counts_as_it_does_among_everyone():
    triangle = [Interaction(source, target, 0, []) for source, target in ("ab", "bc", "ca")]
    model = Model(ModelSettings())
    list(model.feed(Interactions.from_rows([*triangle, Interaction("x", "y", 0, ["far"])])))
    assert_as_among_everyone(model, ["a"])
