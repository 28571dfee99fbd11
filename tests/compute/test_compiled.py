"""The shortcuts are taken only where they are safe, and refuse whatever would need counting."""

import os
import subprocess
import sys

import numpy as np
import pytest

from cotiles.compute.compiled import USES_SHORTCUTS, inner, leaf, takes_shortcuts
from cotiles.engine.online.bags import new_bags

READS_PAST_THE_END = """
import sys
import numpy as np
from cotiles.compute.compiled import borrowed, leaf, prefetch

@leaf
def read(array, index):
    prefetch(array, index + 100)
    return borrowed(array)[index]

assert "cotiles.compute.shortcuts" not in sys.modules
print(read(np.arange(3), 2))
read(np.arange(3), 3)
"""


@leaf
def allocating(bags):
    bags.used = len(np.empty(3))


@leaf
def storing(bags):
    bags.cells = bags.cells[:1]


@pytest.mark.skipif(not USES_SHORTCUTS, reason="Every reference is counted in this run.")
@pytest.mark.parametrize(
    ("kernel", "complaint"), [(allocating, "function empty"), (storing, "cannot store an array")]
)
def test_a_leaf_that_would_own_an_array_does_not_compile(kernel, complaint):
    @inner
    def caller():
        kernel(new_bags())

    with pytest.raises(Exception, match=complaint):
        caller.compile(())


@pytest.mark.parametrize(
    ("version", "taken"),
    [("0.68.0", True), ("0.68.1", True), ("0.62.1", False), ("0.680.0", False), ("1.0", False)],
)
def test_shortcuts_are_taken_only_on_a_tested_release(version, taken):
    assert takes_shortcuts(version, checks_bounds=False) == taken


@pytest.mark.slow
def test_checking_bounds_leaves_the_shortcuts_out_and_reaches_leaf_kernels():
    result = subprocess.run(
        [sys.executable, "-c", READS_PAST_THE_END],
        env={**os.environ, "NUMBA_BOUNDSCHECK": "1"},
        capture_output=True,
        text=True,
    )
    assert result.stdout == "2\n", result.stderr
    assert "IndexError" in result.stderr
