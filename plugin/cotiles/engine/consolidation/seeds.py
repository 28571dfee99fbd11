"""Where the search for groups starts: from the division that already stands."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cotiles.engine.communities import Groups
from cotiles.engine.consolidation.cores import from_parts, merge
from cotiles.engine.sparse import best_columns, from_pairs, row_of_entries, row_sizes


def standing_cores(living: Groups) -> csr_array:
    """The present cores, each merged into a larger one that holds half of it.

    Topics that share actors count as one core, since they tell nothing of structure.
    """
    cores, topical = living.cores, row_sizes(living.topics) > 0
    if topical.any():
        topics = cores.multiply(topical[:, None]).tocsr()
        topics.eliminate_zeros()
        _, group = connected_components(topics @ topics.T, directed=False)
        cores = from_parts(group[row_of_entries(cores)], cores.indices, cores.shape[1])
    return merge(cores)


def seeds_from_cores(weights: csr_array, cores: csr_array) -> NDArray[np.intp]:
    """For each actor, the core that it is most tied to among those that it is in, or -1."""
    of_actor = cores.T.tocsr()
    return best_columns((weights @ of_actor).multiply(of_actor))


def seeds_from_homes(homes: NDArray, cores: csr_array, own_core: NDArray) -> NDArray:
    """Each actor's remembered home. A newcomer in a core takes the commonest home in that core.

    Args:
        homes: Each actor's home or -1. It is empty if the memory is off.
        cores: The standing cores.
        own_core: What `seeds_from_cores` makes of them.
    """
    if not len(homes):
        return own_core
    homed, unused = np.flatnonzero(homes >= 0), int(homes.max()) + 1
    commonest = best_columns(cores @ from_pairs(homed, homes[homed], (len(homes), unused + 1)))
    of_core = np.where(commonest >= 0, commonest, unused + np.arange(cores.shape[0]))
    # The appended entry is what the -1 of an actor in no core selects.
    return np.where(homes >= 0, homes, np.append(of_core, -1)[own_core])
