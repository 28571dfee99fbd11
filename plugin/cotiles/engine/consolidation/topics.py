"""Dividing by topic a core that has no structure to divide it.

On a question-and-answer site a few regulars answer everybody, but the labels fall into groups.
Each group of labels, with the triangles whose edges all carry one of them, becomes a community.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from cotiles.engine.communities import Groups
from cotiles.engine.consolidation.cores import (
    as_network,
    first_groups,
    from_parts,
    inside_edges,
    split,
)
from cotiles.engine.consolidation.dividing import divide_each, parts_of
from cotiles.engine.consolidation.resolution import rescaled
from cotiles.engine.consolidation.structure import SMALLEST_DIVISIBLE
from cotiles.engine.partition.division import Bar
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import best_columns, from_pairs, row_of_entries, row_sizes
from cotiles.stream.interactions import ranges

BAR = Bar(
    evidence=0.7,
    closeness=0.4,
    leniency=0.3,
    inertia=0.5,
    weights_are_counts=True,
    finest=True,
    loyalty=0.01,
)
LEAST_MODULARITY = 0.3
GIANT_SHARE = 0.4
"""A topic with more than this share of its core's talk is tried for topics of its own."""
MOST_COMMON = 0.8
"""If the typical topic has this share of the core, the same people talk about them all."""
_MOST_LABELS_ON_AN_EDGE = 32  # An edge with more says little of any pair, at a quadratic cost.


def divide_by_topic(
    graph: LiveGraph, cores: csr_array, talkers: csr_array, living: Groups, resolution: float
) -> Groups:
    """Replace each core that has clear topics by a core for each.

    Args:
        graph: The live graph.
        cores: Cores by actors.
        talkers: For each core, the actors whose edges show its topics: the core, or more.
        living: The standing communities, whose topics are the seeds.
        resolution: The setting of that name.
    """
    whole = Groups.without_topics(cores, len(graph.labels))
    large = np.flatnonzero(row_sizes(cores) >= SMALLEST_DIVISIBLE)
    if not (len(graph.labels) and len(large)):
        return whole
    edge, group = inside_edges(talkers[large], graph.ends)
    group = large[group]

    # A term is a label within one core, so that all cores are divided in one graph of terms.
    carried = graph.edge_labels[edge]
    keys = group[row_of_entries(carried)].astype(np.int64) << 32 | carried.indices
    keys, term = np.unique(keys, return_inverse=True)
    term_group, term_label = keys >> 32, keys & 0xFFFFFFFF
    terms_of_edge = csr_array((np.ones(len(term)), term, carried.indptr), (len(edge), len(keys)))
    seeds = _seeds(talkers, living, term_group, term_label)
    topic = _topics(terms_of_edge, term_group, seeds, resolution)
    if not (topic >= 0).any():
        return whole

    terms = from_parts(topic, np.arange(len(keys)), len(keys))
    topic_group = _core_of(terms, term_group)
    on_topic = terms_of_edge @ terms.T.tocsr()
    # An edge without labels is on every topic of its core.
    blank = np.flatnonzero(graph.unlabelled[edge])
    first, end = np.searchsorted(topic_group, [group[blank], group[blank] + 1])
    parts, part_topic = _topic_cores(
        graph,
        edge[np.r_[row_of_entries(on_topic), np.repeat(blank, end - first)]],
        np.r_[on_topic.indices, ranges(first, end - first)],
    )
    divided = _worth_dividing(cores, talkers, parts, part_topic, topic_group)
    kept = divided[topic_group[part_topic]]
    labels = csr_array(
        (terms.data, term_label[terms.indices], terms.indptr), (terms.shape[0], len(graph.labels))
    )
    rest = whole.take(~divided)
    return Groups(
        vstack([rest.cores, parts[kept]], format="csr"),
        vstack([rest.topics, labels[part_topic[kept]]], format="csr"),
    )


def _seeds(cores: csr_array, living: Groups, term_group: NDArray, term_label: NDArray) -> NDArray:
    """For each term, the largest living topic with its label among those mostly in its core."""
    seeds = np.full(len(term_group), -1)
    topical = living.take(row_sizes(living.topics) > 0)
    if not topical.cores.shape[0]:
        return seeds
    topical = topical.take(np.argsort(-row_sizes(topical.cores), kind="stable"))
    home = best_columns(topical.cores @ cores.T.tocsr())
    topic = row_of_entries(topical.topics)
    _, terms, entries = np.intersect1d(
        term_group << 32 | term_label,
        home[topic] << 32 | topical.topics.indices,
        return_indices=True,
    )
    seeds[terms] = topic[entries]
    return seeds


def _topics(
    terms_of_edge: csr_array, term_group: NDArray, seeds: NDArray, resolution: float
) -> NDArray[np.intp]:
    """A number for each term's topic, rising with its core, or -1 where the core has just one."""
    sizes = row_sizes(terms_of_edge)
    telling = terms_of_edge[(sizes > 1) & (sizes <= _MOST_LABELS_ON_AN_EDGE)]
    shares, sizes = telling.copy(), row_sizes(telling)
    shares.data /= np.repeat(sizes - 1, sizes)
    together = telling.T.tocsr() @ shares
    together.data[row_of_entries(together) == together.indices] = 0
    together.eliminate_zeros()
    together.sort_indices()

    terms = len(term_group)
    groups = from_parts(np.where(row_sizes(together) > 0, term_group, -1), np.arange(terms), terms)
    part = divide_each(together, groups, seeds, BAR, 4)
    if not part.any():
        return np.full(terms, -1)
    topics = parts_of(groups, part)
    topic = first_groups(topics)
    familiar = np.bincount(term_group, seeds >= 0) > 0
    least = LEAST_MODULARITY * np.where(familiar, 1 - BAR.leniency, 1)
    has_topics = _modularity(together, topic, term_group) >= least
    topics = topics[has_topics[_core_of(topics, term_group)]]
    topics = _without_giants(together, topics, term_group, seeds)
    topics = rescaled(together, topics, seeds, resolution)
    topics = topics[np.argsort(_core_of(topics, term_group), kind="stable")]
    return first_groups(topics)


def _core_of(topics: csr_array, term_group: NDArray) -> NDArray:
    """The core that each topic lies in."""
    return term_group[topics.indices[topics.indptr[:-1]]]


def _without_giants(
    together: csr_array, topics: csr_array, term_group: NDArray, seeds: NDArray
) -> csr_array:
    """Try once more to divide each topic that is a large share of its core's talk."""
    volume, group = topics @ together.sum(axis=1), _core_of(topics, term_group)
    large = volume > GIANT_SHARE * np.bincount(group, volume)[group]
    parts = parts_of(topics[large], divide_each(together, topics[large], seeds, BAR, 4))
    return vstack([topics[~large], parts], format="csr")


def _modularity(together: csr_array, topic: NDArray, term_group: NDArray) -> NDArray:
    """Of the topics of each core."""
    term, groups = row_of_entries(together), int(term_group.max(initial=-1)) + 1
    group, own = term_group[term], topic[term]
    share = together.data / np.bincount(group, together.data)[group]
    expected = np.bincount(own, share)[own]
    return np.bincount(group, share * ((own == topic[together.indices]) - expected), groups)


def _topic_cores(graph: LiveGraph, edge: NDArray, topic: NDArray) -> tuple[csr_array, NDArray]:
    """The connected parts of the triangles that each topic's edges make, and each one's topic."""
    keys = topic.astype(np.int64) << 32 | graph.ends[edge].T
    keys, node = np.unique(keys.ravel(), return_inverse=True)
    nodes = len(keys)
    edges = from_pairs(node, np.roll(node, len(edge)), (nodes, nodes))
    parts = split(as_network(edges), from_parts(keys >> 32, np.arange(nodes), nodes), by_edges=True)
    cores = csr_array(
        (parts.data, keys[parts.indices] & 0xFFFFFFFF, parts.indptr),
        (parts.shape[0], len(graph.actors)),
    )
    return cores, keys[parts.indices[parts.indptr[:-1]]] >> 32


def _worth_dividing(
    cores: csr_array,
    talkers: csr_array,
    parts: csr_array,
    part_topic: NDArray,
    topic_group: NDArray,
) -> NDArray[np.bool_]:
    """Which cores have topics with different people, who are half the core.

    If just two, both must be sizeable: a member or two who talk of something else are misfits.
    A core with further talkers need not be half covered, since their labels will place the rest.
    """
    groups, group, sizes = cores.shape[0], topic_group[part_topic], row_sizes(parts)
    whole = row_sizes(cores)
    sizeable = sizes >= np.clip(whole[group] / 4, 4, 2 * SMALLEST_DIVISIBLE)
    topics = np.bincount(topic_group[np.unique(part_topic)], minlength=groups)
    large_topics = np.bincount(topic_group[np.unique(part_topic[sizeable])], minlength=groups)
    several = (topics > 2) | (large_topics > 1)
    typical = np.bincount(group, sizes**2.0, groups) / np.bincount(group, sizes, groups).clip(1)
    covered = row_sizes(from_pairs(group[row_of_entries(parts)], parts.indices, cores.shape))
    is_covered = (2 * covered >= whole) | (row_sizes(talkers) > whole)
    return several & (typical < MOST_COMMON * whole) & is_covered
