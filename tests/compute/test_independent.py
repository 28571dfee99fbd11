"""A task whose process dies is tried again, and one that always kills it spares the others."""

import os
from pathlib import Path

import pytest

from cotiles.compute.independent import run_each


def die_if_told(path):
    if path.name == "always" or (path.name == "once" and not path.exists()):
        path.touch()
        os._exit(1)
    return path.name


@pytest.mark.slow
def test_a_lost_process_costs_at_most_its_own_task(tmp_path):
    tasks = [Path(tmp_path, name) for name in ("once", "always", "never", "nor")]
    assert dict(run_each(die_if_told, tasks, 2)) == {0: "once", 1: None, 2: "never", 3: "nor"}
