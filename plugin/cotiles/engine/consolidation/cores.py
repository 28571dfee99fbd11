"""Operations on a set of groups, each a row of a sparse matrix of groups by actors."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from cotiles.engine.partition.network import Network, group_totals
from cotiles.engine.partition.triangles import core_parts
from cotiles.engine.sparse import from_pairs, row_of_entries, row_sizes


def as_network(matrix: csr_array) -> Network:
    return Network(
        matrix.indptr.astype(np.int64),
        np.asarray(matrix.indices, np.int32),
        np.asarray(matrix.data, np.float64),
    )


def from_parts(part: NDArray, members: NDArray, actors: int) -> csr_array:
    """A group for each part, in the order of their numbers; -1 is no part."""
    kept = part >= 0
    keys = np.sort(part[kept].astype(np.int64) << 32 | members[kept])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    start = np.append(np.flatnonzero(np.diff(keys >> 32, prepend=-1)), len(keys))
    # Narrowing a key to 32 bits leaves its member.
    entries = np.ones(len(keys), np.int32), keys.astype(np.int32), start.astype(np.int32)
    return csr_array(entries, (len(start) - 1, actors))


def joined(groups: csr_array, into: NDArray) -> csr_array:
    """Unite the groups that `into` gives the same number."""
    return from_parts(into[row_of_entries(groups)], groups.indices, groups.shape[1])


def chosen(groups: csr_array, is_chosen: NDArray[np.bool_]) -> csr_array:
    """As `groups[is_chosen]`, without the checks that a consolidation would pay for many times."""
    if is_chosen.all():
        return groups
    sizes = row_sizes(groups)
    entries = np.repeat(is_chosen, sizes)
    start = np.append(0, np.cumsum(sizes[is_chosen])).astype(groups.indptr.dtype)
    shape = (len(start) - 1, groups.shape[1])
    return csr_array((groups.data[entries], groups.indices[entries], start), shape)


def stacked(upper: csr_array, lower: csr_array) -> csr_array:
    """The groups of one matrix, followed by those of another."""
    if not lower.shape[0]:
        return upper
    if not upper.shape[0]:
        return lower
    start = np.concatenate([upper.indptr[:-1], lower.indptr + upper.nnz])
    entries = np.concatenate([upper.data, lower.data]), np.append(upper.indices, lower.indices)
    return csr_array((*entries, start), (len(start) - 1, upper.shape[1]))


def first_groups(groups: csr_array) -> NDArray[np.intp]:
    """The first group that each actor is in, or -1."""
    count, actors = groups.shape
    first = np.full(actors, count, np.int32)
    np.minimum.at(first, groups.indices, row_of_entries(groups))
    return np.where(first < count, first, -1).astype(np.intp)


def leaks(weights: csr_array, groups: csr_array) -> NDArray[np.float64]:
    """The share of each group's weight that goes to actors outside it."""
    start, members, _ = as_network(groups)
    _, inside, total = group_totals(as_network(weights), start, members)
    return 1 - inside / total.clip(1e-12)


def densities(weights: csr_array, groups: csr_array) -> NDArray[np.float64]:
    """The share of the pairs in each group that are tied."""
    start, members, _ = as_network(groups)
    entries, _, _ = group_totals(as_network(weights), start, members)
    sizes = row_sizes(groups).astype(np.float64)
    return entries / (sizes * (sizes - 1)).clip(1)


def split(network: Network, groups: csr_array, by_edges: bool) -> csr_array:
    """The connected parts of each group's triangles."""
    start, members, _ = as_network(groups)
    return from_parts(core_parts(network, start, members, by_edges), members, groups.shape[1])


def inside_edges(groups: csr_array, ends: NDArray) -> tuple[NDArray, NDArray]:
    """Pairs of an edge and a group that holds both its ends, in the order of the edges."""
    of_actor = groups.T.tocsr()
    both = of_actor[ends[:, 0]].multiply(of_actor[ends[:, 1]])
    return row_of_entries(both), both.indices


def absorb(groups: csr_array) -> csr_array:
    """Without each group that lies within another; of equal groups, the first stays."""
    ours, theirs, count = _overlaps(groups)
    sizes = row_sizes(groups)
    within = (count == sizes[ours]) & ((sizes[theirs] > sizes[ours]) | (theirs < ours))
    return groups[np.setdiff1d(np.arange(len(sizes)), ours[within])]


def merge(groups: csr_array) -> csr_array:
    """Each group joins the larger one that holds most of it, if that is at least half."""
    ours, theirs, count = _overlaps(groups)
    sizes = row_sizes(groups)
    larger = (sizes[theirs] > sizes[ours]) | ((sizes[theirs] == sizes[ours]) & (theirs < ours))
    fit = np.flatnonzero(larger & (2 * count >= sizes[ours]))
    if not len(fit):
        return groups
    fit = fit[np.lexsort((theirs[fit], -count[fit], ours[fit]))]
    fit = fit[np.unique(ours[fit], return_index=True)[1]]
    joins = from_pairs(ours[fit], theirs[fit], (len(sizes), len(sizes)))
    _, into = connected_components(joins, directed=False)
    return joined(groups, into)


def _overlaps(groups: csr_array) -> tuple[NDArray, NDArray, NDArray]:
    shared = groups @ groups.T.tocsr()
    return row_of_entries(shared), shared.indices, shared.data
