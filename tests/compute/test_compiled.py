"""Leaf kernels count no references, so they must refuse whatever would need counting."""

import numpy as np
import pytest

from cotiles.compute.compiled import inner, leaf
from cotiles.engine.online.bags import new_bags


@leaf
def allocating(bags):
    bags.used = len(np.empty(3))


@leaf
def storing(bags):
    bags.cells = bags.cells[:1]


@pytest.mark.parametrize(
    ("kernel", "complaint"), [(allocating, "function empty"), (storing, "cannot store an array")]
)
def test_a_leaf_that_would_own_an_array_does_not_compile(kernel, complaint):
    @inner
    def caller():
        kernel(new_bags())

    with pytest.raises(Exception, match=complaint):
        caller.compile(())
