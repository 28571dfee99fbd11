"""The paper's second approach: a genetic search for the partition of highest modularity.

We have only its outline: a gene holds each node's community, the fittest genes are
crossed and mutated for a number of rounds, and a dynamic network starts from its previous
communities. Every detail here is ours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from cotiles.methods.dscan.clustering import NO_CLUSTER, Clustering, number_clusters

POPULATION = 10
MOST_GENERATIONS = 60
PATIENCE = 6
"""The search ends after this many generations that each gain less than `PROGRESS`."""
PROGRESS = 1e-4
MUTATION_RATE = 0.5

Partition = NDArray[np.int64]


class _Gene(NamedTuple):
    modularity: float
    partition: Partition


def genetic_clustering(
    ends: NDArray[np.int32], earlier: Partition | None = None, seed: int = 0
) -> Clustering:
    """Partition the actors of these edges; the result is at least as modular as `earlier`.

    Every actor gets a cluster, so none is a hub or an outlier: it is core if most of its neighbours
    are in its cluster, and else border.

    Args:
        ends: A row for each edge, with its two actors, which are numbered from 0.
        earlier: Each actor's cluster in an earlier result, or `NO_CLUSTER`, to start from.
        seed: The seed of the random choices.
    """
    search = _Search(ends, np.random.default_rng(seed))
    clusters = search.connected(search.run(earlier))
    inner = ends[clusters[ends[:, 0]] == clusters[ends[:, 1]]]
    is_core = 2 * np.bincount(inner.ravel(), minlength=len(clusters)) > search.degrees
    return Clustering(number_clusters(clusters), np.where(is_core, "core", "border").astype(object))


def modularity(ends: NDArray[np.int32], partition: Partition) -> float:
    """Return the modularity (Newman and Girvan, 2004) of a partition of these edges' actors.

        Q = share of the edges inside clusters - sum over clusters of (its share of edge ends)^2

    >>> modularity(np.array([[0, 1], [2, 3]]), np.array([0, 0, 1, 1]))
    0.5
    """
    at_ends = partition[ends]
    volumes = np.bincount(at_ends.ravel()) / at_ends.size
    return float(np.mean(at_ends[:, 0] == at_ends[:, 1]) - volumes @ volumes)


class _Search:
    def __init__(self, ends: NDArray[np.int32], random: np.random.Generator) -> None:
        self.ends, self.random = ends, random
        self.sources, self.targets = np.r_[ends, ends[:, ::-1]].T.copy()
        self.degrees = np.bincount(self.sources)
        self.alone = np.arange(len(self.degrees))

    def run(self, earlier: Partition | None) -> Partition:
        partitions = [self._mutate(self.alone) for _ in range(POPULATION)]
        if earlier is not None:
            newcomers = self.alone + earlier.max() + 1
            partitions.append(_compact(np.where(earlier == NO_CLUSTER, newcomers, earlier)))
        genes, idle = self._fittest([], partitions), 0
        for _ in range(MOST_GENERATIONS):
            best = genes[0].modularity
            children = [self._mutate(self._cross(gene, genes)) for gene in genes]
            genes = self._fittest(genes, children)
            idle = idle + 1 if genes[0].modularity < best + PROGRESS else 0
            if idle == PATIENCE:
                break
        return genes[0].partition

    def connected(self, partition: Partition) -> Partition:
        """Split each cluster into its connected parts, which never lowers modularity."""
        u, v = self.ends[partition[self.ends[:, 0]] == partition[self.ends[:, 1]]].T
        inner = coo_array((np.ones(len(u), bool), (u, v)), shape=(len(partition),) * 2)
        return connected_components(inner, directed=False)[1].astype(np.int64)

    def _fittest(self, parents: list[_Gene], children: list[Partition]) -> list[_Gene]:
        """Keep the fittest genes, one for each fitness, lest copies of the best crowd out all."""
        genes = [_Gene(modularity(self.ends, child), child) for child in children] + parents
        distinct = {round(gene.modularity, 12): gene for gene in genes}
        return [distinct[fitness] for fitness in sorted(distinct, reverse=True)[:POPULATION]]

    def _cross(self, gene: _Gene, genes: list[_Gene]) -> Partition:
        """Plant a random half of a mate's clusters, whole; the mate is the fitter of two."""
        mate = genes[self.random.integers(len(genes), size=2).min()].partition
        planted = (self.random.random(len(mate)) < 0.5)[mate]
        return _compact(np.where(planted, mate + len(mate), gene.partition))

    def _mutate(self, partition: Partition) -> Partition:
        """Break up one actor's cluster, move actors where they gain most, then merge clusters."""
        broken = partition == self.random.choice(partition)
        partition = _compact(np.where(broken, self.alone + len(partition), partition))
        for _ in range(2):
            partition = self._move(self.alone, partition)
        partition = _compact(partition)
        return self._move(partition, np.arange(partition.max() + 1))[partition]

    def _move(self, unit_of: Partition, home: Partition) -> Partition:
        """Move some units (actors, or whole clusters) to the cluster that gains most modularity."""
        units, others = unit_of[self.sources], unit_of[self.targets]
        moving = self.random.random(len(home)) < MUTATION_RATE
        kept = moving[units] & (units != others)
        links = csr_array(
            (np.ones(kept.sum()), (units[kept], home[others[kept]])), shape=(len(home),) * 2
        ).tocoo()
        unit, cluster = links.coords
        weights = np.bincount(unit_of, self.degrees)
        rest = np.bincount(home, weights)[cluster] - weights[unit] * (cluster == home[unit])
        gains = links.data - weights[unit] * rest / len(self.sources)
        gains += 1e-9 * (self.random.random(len(gains)) - 1)
        best = np.zeros(len(home))
        np.maximum.at(best, unit, gains)
        chosen = gains == best[unit]
        moved = home.copy()
        moved[unit[chosen]] = cluster[chosen]
        return moved


def _compact(partition: Partition) -> Partition:
    return np.unique(partition, return_inverse=True)[1]
