from itertools import pairwise

import numpy as np

from cotiles.methods.anomalies.objects import graph_objects
from cotiles.stream.interactions import Interactions

ROWS = [("b", "a", 1), ("c", "d", 2), ("a", "b", 3), ("a", "c", 3), ("e", "e", 4)]
NAMES = np.array(["mail", None, "mail", "mail", "note"], dtype=object)


def listed(objects):
    edges = [objects.edges[code] for code in objects.codes]
    spans = zip(objects.times, objects.names, pairwise(objects.start), strict=True)
    return [(time, name, tuple(edges[slice(*span)])) for time, name, span in spans]


def test_an_object_is_its_distinct_edges_at_the_time_of_its_last_row():
    assert listed(graph_objects(Interactions.from_rows(ROWS), NAMES)) == [
        (2, None, (("c", "d"),)),
        (3, "mail", (("a", "b"), ("a", "c"))),
    ]


def test_the_order_of_rows_changes_nothing():
    forwards, backwards = Interactions.from_rows(ROWS), Interactions.from_rows(ROWS[::-1])
    assert listed(graph_objects(forwards, None)) == listed(graph_objects(backwards, None))


def test_a_removal_is_no_object():
    assert not graph_objects(Interactions.from_rows([("a", "b", 1, (), True)]), None)
