from itertools import combinations

import numpy as np
import pytest

from cotiles.explorer.figures import placement


@pytest.mark.parametrize("count", [1, 2, 30, 100])
def test_packed_discs_keep_clear_of_each_other(count):
    random = np.random.default_rng(count)
    radii = random.uniform(0.8, 1.2, count)
    ties = [(0, other, random.random()) for other in range(1, count)]
    centres = placement.pack(radii, ties)
    assert np.isfinite(centres).all()
    for a, b in combinations(range(count), 2):
        assert np.linalg.norm(centres[a] - centres[b]) > 0.95 * (radii[a] + radii[b])


def test_tied_discs_end_up_as_neighbours():
    centres = placement.pack(np.ones(20), [(a, a + 10, 1.0) for a in range(10)])
    assert np.linalg.norm(centres[:10] - centres[10:], axis=1).max() < 2.5


def test_discs_on_one_spot_are_parted():
    one, other = placement.separate(np.zeros((2, 2)), np.ones(2))
    assert np.linalg.norm(one - other) == pytest.approx(2)


def test_everyone_gets_a_spot_of_its_own_though_all_wish_for_one():
    spots = placement.assign_spots(np.zeros((12, 2)), placement.sunflower(12))
    assert len(np.unique(spots, axis=0)) == 12
