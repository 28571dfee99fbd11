"""Bags are read as sorted matrices, whatever the order and the length of their rows."""

import numpy as np

from cotiles.engine.online import transfer
from cotiles.engine.online.matrices import as_matrix, keys_in
from cotiles.engine.online.rules import Rules
from cotiles.engine.state import LiveState
from cotiles.stream.interactions import Interactions

ACTORS = 60


def neighbours_and_adjacency():
    """Actor 0 knows nearly everyone, the last actor nobody, and the others a few."""
    pairs = np.random.default_rng(0).integers(ACTORS - 1, size=(300, 2))
    pairs[:150, 0] = 0
    source, target = pairs[pairs[:, 0] != pairs[:, 1]].T
    rows = Interactions.from_codes(range(ACTORS), source, target, np.arange(len(source)))
    state = LiveState(Rules(1000, True, 0.5, 1), rows)
    adjacency = np.zeros((ACTORS, ACTORS), bool)
    adjacency[source, target] = adjacency[target, source] = True
    return transfer.view_bags(state._graph, state._cores).neighbours, adjacency


def test_chosen_rows_come_out_sorted_by_their_new_columns_without_the_keys_that_have_none():
    bags, adjacency = neighbours_and_adjacency()
    slots, keys = np.array([7, 0, ACTORS - 1, 3]), np.arange(ACTORS - 1, 5, -1)
    column_of = np.full(ACTORS, -1, np.int32)
    column_of[keys] = np.arange(len(keys))
    matrix = as_matrix(bags, slots, column_of, len(keys))
    assert matrix.indices.tolist() == adjacency[slots][:, keys].nonzero()[1].tolist()
    assert ((matrix.toarray() > 0) == adjacency[slots][:, keys]).all()


def test_the_keys_of_some_rows_are_marked_and_no_others():
    bags, adjacency = neighbours_and_adjacency()
    assert (keys_in(bags, np.array([7, 3]), ACTORS) == adjacency[7] | adjacency[3]).all()
