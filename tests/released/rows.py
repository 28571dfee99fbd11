"""The interactions and settings with which the stored results of each release were made."""

from itertools import combinations

from cotiles.stream.interactions import Interaction
from tests.store.graphs import day, stream

FLAGS = ("--ttl", "4d", "--window", "2d")
"""The settings of the released graph, which are those that `tests.store.graphs` assumes."""


def _parting_group():
    """Eight actors who all talk on the first day, and then only within each half."""
    talks = [(0, "pqrswxyz")]
    talks += [(number, half) for number in range(3, 16, 3) for half in ("pqrs", "wxyz")]
    return [
        Interaction(source, target, day(number), [group])
        for number, group in talks
        for source, target in combinations(group, 2)
    ]


_STREAM = sorted(stream(seed=2, days=16, rows=320) + _parting_group(), key=lambda row: row.time)
ROWS = [row for row in _STREAM if row.time < day(11)]
"""The interactions that the release loads. They make communities merge, split and end."""
LATER_ROWS = _STREAM[len(ROWS) :]
"""The rest of the same stream, with which a test can carry the graph on."""
