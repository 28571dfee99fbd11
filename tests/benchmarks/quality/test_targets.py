"""The quality targets that need no peer, on fewer windows than the benchmark takes."""

from dataclasses import replace

import pytest

from benchmarks.quality import communities, lifecycle, outliers
from benchmarks.quality.streams import PLANS, highschool, planted_stream
from benchmarks.quality.targets import missed
from cotiles.synthetic.generator import generate


def shortened(name):
    return generate(replace(PLANS[name], windows=3))


@pytest.mark.parametrize("name", ["planted-8", "planted-12", "planted-20", "planted-large"])
def test_planted_groups_are_found_in_closed_and_open_windows(name):
    (row,) = communities.compare(planted_stream(shortened(name)), ["robust"], nmi=False)
    assert row["F1"] >= 0.92
    assert row["F1 while open"] >= 0.92


def test_the_classes_of_a_school_are_found(shared_data):
    (row,) = communities.compare(highschool(shared_data), ["robust"], nmi=False)
    assert row["F1"] >= 0.95


def test_core_actors_keep_their_community_id():
    assert lifecycle.kept_ids(generate(replace(lifecycle.STEADY, windows=4))) >= 0.95


def test_planted_merges_and_splits_are_the_ones_reported():
    rows = list(lifecycle.reported_changes(generate(replace(lifecycle.CHANGING, windows=7))))
    assert missed("lifecycle", "planted-changing", rows) == []


@pytest.mark.slow
def test_misfit_finds_each_planted_kind_and_degree_does_not():
    # The target is set for the whole stream. Over its first three windows the ratio is 1.99.
    case = outliers.planted_case(generate(PLANS["planted-12"]))
    attention, misfit, paper, degree = outliers.rank(*case)
    for kind in ("wanderer", "off-topic", "bridge"):
        assert misfit[f"AUC {kind}"] >= 0.95
        assert attention[f"AUC {kind}"] >= misfit[f"AUC {kind}"] - 0.03
        assert 0.3 < degree[f"AUC {kind}"] < 0.7
    assert misfit["AP"] >= 2 * paper["AP"]


def test_misfit_is_no_worse_than_the_papers_score_on_rewired_pupils(shared_data):
    rows = list(outliers.rank(*outliers.rewired_pupils(shared_data, seed=0)))
    assert missed("outliers", "highschool-2013", rows) == []
