"""When the division of a lump is published without a trial, and for how long."""

import numpy as np
import pytest

from cotiles.engine.consolidation import lumps
from cotiles.engine.consolidation.cores import from_parts
from cotiles.engine.memory import Memory, TrackRecord


def record_after(*divisions):
    """Each division is its groups' sizes. A group with over 30% of the actors is a lump."""
    record = TrackRecord()
    for sizes in map(np.array, divisions):
        actors = sizes.sum()
        groups = from_parts(np.repeat(np.arange(len(sizes)), sizes), np.arange(actors), actors)
        record = lumps.with_relapse_noted(record, groups, groups[sizes > 0.3 * actors])
    return record, groups


@pytest.mark.parametrize(
    ("before", "after", "published"),
    [
        ([50, 50, 50, 50], [100, 50, 50], True),
        ([90, 60, 50], [100, 50, 50], False),
        ([200], [400], False),
        ([5, 5, 5, 5], [200], False),
    ],
)
def test_only_a_lump_that_swallowed_proved_groups_skips_its_trial(before, after, published):
    record, _ = record_after(before, after)
    assert record.adopted == published


def test_the_credit_of_such_a_lump_fades_if_no_new_pair_bears_it_out():
    record, groups = record_after([50, 50, 50, 50], [200])
    assert lumps.judged(record, Memory(), groups, groups).adopted
    assert lumps.judged(record.faded(0.5), Memory(), groups, groups).on_trial
