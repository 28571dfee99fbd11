"""Overlap: an actor also takes each group that pulls it nearly as much as its own."""

import numpy as np
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import leaks
from cotiles.engine.consolidation.structure import LEAKY
from cotiles.engine.sparse import from_pairs, row_of_entries

LEAST_SHARE_OF_BEST = 0.55
LEAST_SHARE_IF_BLURRED = 0.2
"""Where the groups are parts of a lump, their borders are not sharp, and many belong to several."""
LEAST_SHARE_IF_REPEATED = 0.15
"""For an actor's repeated ties into a group that has many ties to the outside."""
REPEATED = 1.6
"""Ties of this mean weight are mostly of several interactions, and so are no accident."""


def review(weights: csr_array, groups: csr_array, least_share: float) -> csr_array:
    """Add the actors whose pull to a group is positive, and at least this share of their best.

    The pull is the weight of the actor's ties into the group, less `strength(actor) *
    strength(group) / total strength`. A group that is most of the graph pulls nobody by that
    measure, so the weight itself must also be that share of the actor's highest.
    """
    strength = weights.sum(axis=1)
    # One product gives both sums: the real part adds the weights, and the imaginary part counts.
    counted = csr_array((weights.data + 1j, weights.indices, weights.indptr), weights.shape)
    ties = counted @ groups.T.tocsr()
    actor, group, tie, contacts = row_of_entries(ties), ties.indices, ties.data.real, ties.data.imag
    repeated, is_open = tie >= REPEATED * contacts, leaks(weights, groups) > LEAKY
    share = np.where(repeated & is_open[group], LEAST_SHARE_IF_REPEATED, least_share)
    pull = tie - strength[actor] * (groups @ strength)[group] / strength.sum()
    taken = pull > 0
    for measure in (pull, tie):
        best = np.zeros(len(strength))
        np.maximum.at(best, actor, measure)
        taken &= measure >= share * best[actor]
    reviewed = groups + from_pairs(group[taken], actor[taken], groups.shape)
    reviewed.data[:] = 1
    return reviewed
