"""The attributed graph that AMEN works on, and the parts of it that one task needs."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.sparse import refilled, row_of_entries
from cotiles.methods.amen.attributes import Attributes


@dataclass(frozen=True, eq=False)
class AttributedGraph:
    """A simple graph, or a part of one that remembers the degrees and the volume of the whole."""

    actors: NDArray[np.object_]
    adjacency: csr_array
    """A row and a column for each actor, with 1 for an edge."""
    attributes: Attributes
    degrees: NDArray[np.float64]
    volume: float
    """The sum of all degrees, the paper's 2m."""

    @classmethod
    def of(cls, actors: NDArray[np.object_], adjacency: csr_array, attributes: Attributes) -> Self:
        """Build the whole graph from a symmetric adjacency matrix, whose weights are ignored."""
        edges = csr_array(adjacency != 0, dtype=np.float64)
        edges.sort_indices()
        return cls(actors, edges, attributes, edges.sum(axis=1), float(max(edges.nnz, 1)))

    @cached_property
    def surprise(self) -> csr_array:
        """How unexpected each edge is, given its ends' degrees: `1 - min(1, k_i k_j / 2m)`."""
        edges = self.adjacency
        chance = self.degrees[row_of_entries(edges)] * self.degrees[edges.indices] / self.volume
        return refilled(edges, 1 - np.minimum(1, chance))

    def neighbours(self, row: int) -> NDArray[np.int32]:
        """Return the rows of the actors that are linked to the actor in this row."""
        return self.adjacency.indices[self.adjacency.indptr[row] : self.adjacency.indptr[row + 1]]

    def around(self, rows: NDArray) -> tuple[Self, NDArray[np.int64]]:
        """Return the part of the graph that groups of these actors depend on.

        That is the actors, their edges and their neighbours, in the same order. The second result
        gives, for each actor of the part, the row that it has in this graph.
        """
        kept = np.union1d(rows, self.adjacency[rows].indices).astype(np.int64)
        return self._induced(kept), kept

    def without(self, row: int) -> Self:
        """Return the graph as it would be if this actor and its edges had never existed."""
        degrees = self.degrees.copy()
        degrees[self.neighbours(row)] -= 1
        rest = replace(self, degrees=degrees, volume=max(self.volume - 2 * degrees[row], 1))
        return rest._induced(np.delete(np.arange(len(self.actors)), row))

    def _induced(self, rows: NDArray) -> Self:
        return replace(
            self,
            actors=self.actors[rows],
            adjacency=self.adjacency[rows][:, rows],
            attributes=replace(self.attributes, values=self.attributes.values[rows]),
            degrees=self.degrees[rows],
        )
