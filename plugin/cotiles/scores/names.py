"""What each community is called, and what it is about."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.consolidation.cores import inside_edges
from cotiles.engine.online.strength import tie_strength
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import best_columns, from_pairs, refilled, row_of_entries, row_sizes
from cotiles.scores.rows import (
    kept,
    leading,
    look_up,
    ranked_names,
    row_maxima,
    row_sums,
)

_NAME_PARTS = 3
_TELLING = 0.1
"""To be in a name, a label must tell this much of what the most telling one does."""
_SHARE_OF_CORE = 0.2
_FEWEST_VOICES = 3
_ENOUGH_VOICES = 8
"""A label in a name is used by that share of the core, within these two numbers of actors."""


class CommunityNaming(NamedTuple):
    """The communities' names, and a matrix with an entry for each label that is in one."""

    names: list[str]
    labels: csr_array


def describe_communities(snapshot: Snapshot) -> dict[str, list]:
    """`name` and `labels` (the most used first), in the order of `snapshot.community_ids`."""
    bags, labels = snapshot.community_labels, snapshot.graph.labels
    return {
        "name": community_names(snapshot),
        "labels": ranked_names(bags, bags.data, labels, len(labels)),
    }


def community_names(snapshot: Snapshot) -> list[str]:
    """The labels that set each community apart, or where none does, its most central actors."""
    return list(name_communities(snapshot).names)


def name_communities(snapshot: Snapshot) -> CommunityNaming:
    """Return the names with their labels, which are worked out once for each snapshot."""
    return snapshot.once(_naming)


def labels_in_name(name: str) -> list[str]:
    """Return the labels that a name from `community_names` lists, as it spells them."""
    return [] if name.startswith("around ") else name.partition(" (around ")[0].split(", ")


def _naming(snapshot: Snapshot) -> CommunityNaming:
    labels = _naming_labels(snapshot)
    return CommunityNaming(_names(snapshot, labels), labels)


def _names(snapshot: Snapshot, naming: csr_array) -> list[str]:
    ranked = ranked_names(naming, naming.data, snapshot.graph.labels, _NAME_PARTS)
    names = [", ".join(snapshot.names.of_labels_in_title(labels)) for labels in ranked]
    # Namesakes are found by the plain names, since a graph spells those anew when names change.
    plain_names = [", ".join(labels) for labels in ranked]
    uses = Counter(plain_names)
    if "" not in uses and len(uses) == len(names):
        return names
    around = ["around " + ", ".join(actors) for actors in _central_actors(snapshot)]
    return [
        actors if not name else name if uses[plain] == 1 else f"{name} ({actors})"
        for name, plain, actors in zip(names, plain_names, around, strict=True)
    ]


def _naming_labels(snapshot: Snapshot) -> csr_array:
    """Return the labels in each community's name, as a matrix in which the first weighs most.

    A community that was divided by topic is named from within its topic.
    """
    if not snapshot.community_labels.nnz:
        return snapshot.community_labels
    if snapshot.memory.record.by_labels:
        # Such cores have too few edges to be named by, so all the members have a voice.
        talk = (snapshot.members.T @ snapshot.graph.actor_labels).tocsr()
        snapshot = replace(snapshot, cores=snapshot.members, community_labels=talk)
    bags, voices = _common_talk(snapshot)
    topics = snapshot.topics.sorted_indices()
    community = row_of_entries(bags)
    on_topic = (row_sizes(topics)[community] == 0) | (look_up(topics, community, bags.indices) > 0)
    is_widespread = voices >= _voices_needed(snapshot)[community]
    telling = kept(refilled(bags, _divergence(bags)), on_topic & is_widespread)
    best = row_maxima(telling, telling.data)[row_of_entries(telling)]
    telling = kept(telling, telling.data >= np.minimum(_TELLING * best, best))
    chosen = leading(telling, telling.data, _NAME_PARTS)
    weights = np.zeros(telling.nnz)
    weights[chosen] = np.arange(len(chosen), 0, -1)
    return kept(refilled(telling, weights), weights > 0)


def _common_talk(snapshot: Snapshot) -> tuple[csr_array, NDArray[np.int32]]:
    """How much each core uses each label, without the member who uses that label most.

    Both ends of an edge have its labels, so one member who writes to everybody would otherwise
    make a label look like everybody's. Repeats on one edge count as they do in a tie's strength.

    Returns:
        The use as communities by labels, and for each entry the number of members behind it.
    """
    graph, bags = snapshot.graph, snapshot.community_labels.sorted_indices()
    edge, community = inside_edges(snapshot.cores.T, graph.ends)
    uses = graph.edge_labels[edge]
    pair = row_of_entries(uses)
    entry = look_up(refilled(bags, np.arange(1, bags.nnz + 1)), community[pair], uses.indices) - 1
    in_bag = entry >= 0
    entry, ends = entry[in_bag], graph.ends[edge[pair[in_bag]]]
    weight = tie_strength(uses.data[in_bag])

    def by_member(chosen: NDArray | slice) -> csr_array:
        shape = (bags.nnz, len(graph.actors))
        twice = entry[chosen].repeat(2)
        return from_pairs(twice, ends[chosen].ravel(), shape, weight[chosen].repeat(2))

    loudest = best_columns(by_member(slice(None)))[entry]
    others = by_member((ends[:, 0] != loudest) & (ends[:, 1] != loudest))
    voices = row_sizes(others)
    talk = refilled(bags, row_sums(others, others.data) / 2)
    return kept(talk, voices > 0), voices[voices > 0]


def _voices_needed(snapshot: Snapshot) -> NDArray[np.float64]:
    """How many members of each core, beside the loudest, must use a label for it to name them."""
    sizes = np.bincount(snapshot.cores.indices, minlength=len(snapshot.community_ids))
    return np.minimum(np.clip(_SHARE_OF_CORE * sizes, _FEWEST_VOICES, _ENOUGH_VOICES), sizes - 1)


def _divergence(bags: csr_array) -> NDArray[np.float64]:
    """Each label's term in the Kullback-Leibler divergence of its community from all the others."""
    own_total = row_sums(bags, bags.data)[row_of_entries(bags)]
    share = bags.data / own_total
    elsewhere = np.bincount(bags.indices, bags.data)[bags.indices] - bags.data
    # Laplace smoothing keeps the term finite for a label that nobody else has.
    others_total = bags.data.sum() - own_total
    other_share = (elsewhere + 1) / (others_total + 2)
    return np.where(others_total > 0, share * np.log(share / other_share), share)


def _central_actors(snapshot: Snapshot) -> list[list[str]]:
    """The core actors with the most contacts who have the same primary community."""
    graph, primary = snapshot.graph, snapshot.primary
    together = graph.ends.compress(np.equal(*primary.take(graph.ends.T)), axis=0)
    contacts = np.bincount(together.ravel(), minlength=len(primary))
    cores = snapshot.cores.T.tocsr()
    at_home = primary[cores.indices] == row_of_entries(cores)
    centrality = contacts[cores.indices] * at_home
    return ranked_names(cores, centrality, snapshot.actor_names, _NAME_PARTS)
