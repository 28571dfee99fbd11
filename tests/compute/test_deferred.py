"""Kernels give the same bits uncompiled, and are compiled only once that pays."""

import threading
from dataclasses import replace
from pathlib import Path

import numba
import numpy as np
import pytest

from cotiles.compute import deferred
from cotiles.compute.deferred import PACKAGES, KernelPackage
from cotiles.compute.uncompiled import run_uncompiled
from cotiles.engine.model import Model
from cotiles.engine.partition import division
from cotiles.settings.model import ModelSettings
from cotiles.synthetic.generator import generate
from cotiles.synthetic.plan import Plan
from tests.engine.streams import plain

STREAM = generate(Plan(actors=45, group_sizes=(10, 20), windows=2)).interactions
RANDOM = np.random.default_rng(1)
WITH_AMOUNTS_AND_REMOVALS = replace(
    STREAM,
    amount=RANDOM.lognormal(size=len(STREAM)),
    removal=RANDOM.random(len(STREAM)) < 0.05,
)


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    """Calling it makes the packages look as after an install. The kernels stay loaded."""

    def empty():
        monkeypatch.setattr(deferred, "cache_folder", lambda source: tmp_path)
        for name in PACKAGES:
            monkeypatch.setitem(PACKAGES, name, KernelPackage(Path(name)))
        if any(package.is_compiled for package in PACKAGES.values()):
            pytest.skip("Kernels never run uncompiled here.")

    return empty


def results(stream, settings, midway=lambda: None):
    model = Model(settings)
    half = int(np.median(stream.time))
    closed = list(model.feed(stream.take(stream.time <= half)))
    model = model.copy()
    midway()
    closed += model.feed(stream.take(stream.time > half))
    restored = Model.restore(model.settings, closed[-1].checkpoint, closed[-1].interactions)
    snapshots = [*closed, model.snapshot(), restored.snapshot()]
    assert len(snapshots[0].community_ids) > 1
    return [plain(snapshot) for snapshot in snapshots], model.take_changes().actors


@pytest.mark.parametrize(
    ("stream", "preset"), [(STREAM, "paper"), (WITH_AMOUNTS_AND_REMOVALS, "robust")]
)
def test_a_small_stream_is_not_compiled_for_and_gives_the_same_results(empty_cache, stream, preset):
    settings = ModelSettings(preset=preset, ttl="20d")
    compiled = results(stream, settings)
    empty_cache()
    assert results(stream, settings) == compiled
    assert not any(package.is_compiled or package.is_cached for package in PACKAGES.values())


@pytest.mark.slow
def test_compiled_kernels_take_over_midway_once_the_time_is_spent(empty_cache, monkeypatch):
    compiled = results(STREAM, ModelSettings())
    empty_cache()
    spend_the_time = lambda: monkeypatch.setattr(deferred, "MOST_SECONDS", -1)  # noqa: E731
    assert results(STREAM, ModelSettings(), spend_the_time) == compiled
    assert all(package.is_compiled and package.is_cached for package in PACKAGES.values())


def test_a_large_batch_waits_for_the_compilers_at_once(empty_cache):
    empty_cache()
    waits = []
    PACKAGES["online"].wait_for_cache = lambda: waits.append("online")
    deferred.expect_rows(deferred.MOST_ROWS)
    assert not waits
    deferred.expect_rows(deferred.MOST_ROWS + 1)
    assert waits == ["online"]
    assert PACKAGES["online"].is_compiled


def test_compiled_kernels_do_not_take_over_during_an_uncompiled_call(empty_cache, monkeypatch):
    empty_cache()
    package = PACKAGES["online"]
    other = threading.Thread(target=package.use_compiled)

    def call_that_is_interrupted(function, arguments):
        other.start()
        other.join(0.05)  # With no guard, it would end at once.
        return package.is_compiled

    monkeypatch.setattr(deferred, "run_uncompiled", call_that_is_interrupted)
    was_taken_over = package.call(None, None, ())
    other.join()
    assert not was_taken_over
    assert package.is_compiled


def test_the_evidence_for_a_division_is_the_same_to_the_bit():
    saving = division._saving
    compiled = numba.njit(lambda *arguments: saving(*arguments))
    random = np.random.default_rng(2)
    for _ in range(300):
        volume = random.dirichlet(np.ones(5))
        sizes = random.integers(0, 500, 5).astype(float)
        arguments = (sizes, volume * random.random(5), volume, random.random() * 1e4, 0.9)
        assert run_uncompiled(saving.py_func, arguments) == compiled(*arguments)


def test_products_of_narrow_integers_are_widened_as_numba_widens_them():
    def square(values):
        return values[0] * values[0]

    assert run_uncompiled(square, (np.array([2**30], np.int32),)) == 2**60
