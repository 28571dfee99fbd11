"""What each preset does to the cores."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cotiles.engine.communities import Groups
from cotiles.engine.consolidation.cores import absorb, as_network, from_parts, merge, split
from cotiles.engine.consolidation.review import review
from cotiles.engine.consolidation.structure import SMALLEST_DIVISIBLE, structural_groups
from cotiles.engine.consolidation.topics import divide_by_topic
from cotiles.engine.partition.likeness import cosines
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.settings.model import ModelSettings


def consolidate(graph: LiveGraph, living: Groups, settings: ModelSettings) -> Groups:
    if not len(graph.actors):
        return living
    if settings.preset == "robust":
        cores = _by_structure(graph, living, settings.alpha)
        if settings.alpha < 1:
            return divide_by_topic(graph, cores, living)
    else:
        cores = absorb(split(as_network(graph.adjacency), living.cores, by_edges=False))
    return Groups(cores, csr_array((cores.shape[0], len(graph.labels)), dtype=np.int32))


def _by_structure(graph: LiveGraph, living: Groups, alpha: float) -> csr_array:
    weights = _weights(graph, alpha)
    network = as_network(weights)
    groups = structural_groups(weights, network, merge(_without_topics(living)))
    cores = merge(split(network, review(weights, groups), by_edges=True))
    # A few actors whose labels founded nothing are no community; many are, by structure alone.
    founded = cores @ (np.bincount(living.cores.indices, minlength=len(graph.actors)) > 0) >= 2
    return cores[founded | (row_sizes(cores) >= SMALLEST_DIVISIBLE)]


def _weights(graph: LiveGraph, alpha: float) -> csr_array:
    """`strength * (alpha + (1 - alpha) * cosine of the ends' labels)`, and never zero."""
    weight = graph.strengths
    if len(graph.labels):
        cosine = cosines(as_network(graph.actor_labels), len(graph.labels), graph.ends)
        weight *= np.maximum(alpha + (1 - alpha) * cosine, 1e-3)
    return graph.by_actors(weight)


def _without_topics(living: Groups) -> csr_array:
    """The cores, with topics that share actors as one: they tell nothing of structure."""
    cores, topical = living.cores, row_sizes(living.topics) > 0
    if not topical.any():
        return cores
    topics = cores.multiply(topical[:, None]).tocsr()
    topics.eliminate_zeros()
    _, group = connected_components(topics @ topics.T, directed=False)
    return from_parts(group[row_of_entries(cores)], cores.indices, cores.shape[1])
