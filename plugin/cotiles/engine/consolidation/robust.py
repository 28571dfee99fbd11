"""The steps of consolidation under preset `robust`, in the order of docs/algorithm.md."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.communities import Groups
from cotiles.engine.consolidation import lumps, review
from cotiles.engine.consolidation.cores import (
    as_network,
    chosen,
    densities,
    first_groups,
    from_parts,
    merge,
    split,
    stacked,
)
from cotiles.engine.consolidation.resolution import rescaled
from cotiles.engine.consolidation.seeds import seeds_from_cores, seeds_from_homes, standing_cores
from cotiles.engine.consolidation.structure import (
    DENSE,
    SMALLEST_DIVISIBLE,
    Descent,
    finest_useful,
    first_division,
)
from cotiles.engine.consolidation.ties import weigh_ties
from cotiles.engine.consolidation.topics import divide_by_topic
from cotiles.engine.memory import Memory, TrackRecord
from cotiles.engine.partition.triangles import components, core_parts
from cotiles.engine.snapshot import LiveGraph
from cotiles.engine.sparse import row_sizes
from cotiles.settings.model import ModelSettings


class RobustConsolidation:
    """One consolidation of a live graph. The arguments are those of `presets.consolidate`."""

    def __init__(
        self, graph: LiveGraph, living: Groups, memory: Memory, settings: ModelSettings
    ) -> None:
        self._graph, self._living, self._memory, self._settings = graph, living, memory, settings
        self._ties = weigh_ties(graph, memory, settings.alpha)
        self._component = components(as_network(self._ties.remembered))
        self._standing = standing_cores(living)
        self._own_core = seeds_from_cores(self._ties.live, self._standing)
        homes = memory.homes[: len(graph.actors)]
        self._seeds = seeds_from_homes(homes, self._standing, self._own_core)

    def run(self) -> tuple[Groups, Memory]:
        """Return the new cores with their topics, and the memory with the new homes."""
        weights, record = self._ties.remembered, self._memory.record
        # A division on trial must not earn the leniency that a published one has.
        seeds = self._own_core if record.on_trial else self._seeds
        # A published division of a lump is already Louvain's best, so a fresh search would be idle.
        afresh = not record.adopted
        descent = first_division(weights, self._component, self._standing, seeds, afresh=afresh)
        least_size = lumps.least_lump_size(descent.groups, record)
        descent = descent.deepened(weights, seeds, least_size, afresh=afresh)
        found = lumps.lumps_among(descent.settled, self._ties.live, least_size)
        if not afresh:  # Any other group must still have its fresh search.
            descent = descent.reopened(descent.settled @ _in_any(found) == 0)
        record = lumps.with_relapse_noted(record, descent.groups, found)._replace(by_labels=False)
        no_trial = record._replace(on_trial=False, adopted=False)
        if not found.shape[0]:
            groups = finest_useful(self._ties, descent, seeds)
            return self._communities(groups), self._remember(groups, no_trial)

        if len(self._graph.labels) and self._settings.alpha < 1:
            groups = finest_useful(self._ties, descent, seeds)
            if communities := self._topics_without_triangles(groups, found):
                return communities, self._remember(groups, no_trial._replace(by_labels=True))
            communities = self._communities(groups, rescale=False)
            found = found[~_divided_by_topic(found, communities)]
            if not found.shape[0]:
                return communities, self._remember(groups, no_trial)

        trial, record = self._put_on_trial(descent, found, record)
        if record.adopted:
            groups = finest_useful(self._ties, trial, seeds)
            communities = self._communities(groups, blurred=True)
            return communities, self._remember(groups, record)
        groups = finest_useful(self._ties, descent, seeds)
        return self._communities(groups), self._remember(trial.groups, record)

    def _topics_without_triangles(self, groups: csr_array, found: csr_array) -> Groups | None:
        """Divide by topic the components of these lumps, if few of their actors are in a core.

        So small a core has too few edges to show topics, so all the component's edges are used.
        Returns None if the cores are larger than that, or if there are no topics.
        """
        if not self._settings.memory:
            return None
        affected = self._in_components_of(found)
        in_core = affected & _in_any(split(as_network(self._ties.live), _one_group(affected), True))
        if not 0 < in_core.sum() / affected.sum() <= lumps.most_in_triangles(self._memory.record):
            return None
        others = self._cores(chosen(groups, groups @ affected == 0))
        cores, talkers = (stacked(others, _one_group(mask)) for mask in (in_core, affected))
        communities = divide_by_topic(
            self._graph, cores, talkers, self._living, self._settings.resolution
        )
        return communities if _divided_by_topic(found, communities).all() else None

    def _put_on_trial(
        self, descent: Descent, found: csr_array, record: TrackRecord
    ) -> tuple[Descent, TrackRecord]:
        """Divide anew the connected components that hold these lumps, and judge the last attempt.

        The whole component is divided, since the first cuts around a lump are seldom steady.
        """
        if not self._settings.memory:
            return descent, TrackRecord()
        weights = self._ties.remembered
        affected = self._in_components_of(found) & _in_any(descent.groups)
        parts = lumps.divide_softly(
            self._graph, weights, np.flatnonzero(affected), self._seeds, self._settings.alpha
        )
        settled, untried = (chosen(groups, groups @ affected == 0) for groups in descent)
        trial = Descent(settled, stacked(untried, parts))
        return trial, lumps.judged(record, self._memory, weights, found)

    def _in_components_of(self, groups: csr_array) -> NDArray[np.bool_]:
        """Which actors are connected to any of these groups."""
        return np.isin(self._component, self._component[groups.indices])

    def _communities(
        self, groups: csr_array, *, blurred: bool = False, rescale: bool = True
    ) -> Groups:
        """Let the groups overlap, take their cores, and divide those by topic where that fits.

        Args:
            groups: Groups by actors.
            blurred: The groups are parts of a lump, and so overlap more.
            rescale: Apply `resolution` to the groups, and not just to their topics.
        """
        weights = self._ties.remembered
        least_share = review.LEAST_SHARE_IF_BLURRED if blurred else review.LEAST_SHARE_OF_BEST
        groups = review.review(weights, groups, least_share)
        if rescale:
            groups = rescaled(weights, groups, self._own_core, self._settings.resolution)
        cores = self._cores(groups)
        if self._settings.alpha == 1:
            return Groups.without_topics(cores, len(self._graph.labels))
        return divide_by_topic(self._graph, cores, cores, self._living, self._settings.resolution)

    def _cores(self, groups: csr_array) -> csr_array:
        """The actors with a live triangle in their group, in connected parts.

        A faded tie connects only in a sparse group. In a dense one, a gap means a parting.
        """
        live, remembered = self._ties
        start, members, _ = as_network(groups)
        part = core_parts(as_network(live), start, members, True)
        if remembered.nnz > live.nnz:
            connected = core_parts(as_network(remembered), start, members, True)
            sparse = np.repeat(densities(live, groups) < DENSE, row_sizes(groups))
            part = np.where(sparse & (part >= 0), connected, part)
        cores = merge(from_parts(part, members, groups.shape[1]))
        # A few actors whose labels founded nothing are no community; many are, by structure alone.
        founded = cores @ _in_any(self._living.cores) >= 2
        return chosen(cores, founded | (row_sizes(cores) >= SMALLEST_DIVISIBLE))

    def _remember(self, groups: csr_array, record: TrackRecord) -> Memory:
        if not self._settings.memory:
            return self._memory
        return self._memory.rehomed(first_groups(groups), record)


def _divided_by_topic(groups: csr_array, communities: Groups) -> NDArray[np.bool_]:
    """Which groups have most of their core actors in communities that have a topic."""
    topical = communities.cores[row_sizes(communities.topics) > 0]
    return 2 * (groups @ _in_any(topical)) > groups @ _in_any(communities.cores)


def _one_group(is_member: NDArray[np.bool_]) -> csr_array:
    members = np.flatnonzero(is_member)
    return from_parts(np.zeros_like(members), members, len(is_member))


def _in_any(groups: csr_array) -> NDArray[np.bool_]:
    return np.bincount(groups.indices, minlength=groups.shape[1]) > 0
