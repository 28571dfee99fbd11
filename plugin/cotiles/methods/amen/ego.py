"""An ego network, and a circle in it whose normality is kept up to date as actors come and go."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array

from cotiles.methods.amen.attributes import Attributes
from cotiles.methods.amen.graph import AttributedGraph
from cotiles.methods.amen.normality import Floats, Sums


@dataclass(frozen=True, eq=False)
class EgoNetwork:
    """The part of the graph that one actor's circles depend on.

    That is the ego's neighbours, which the paper calls alters, and their own neighbours.

    The paper counts the ego in every circle. It is linked to every alter by definition, so its
    edges tell no circle from another, and its many boundary edges drown those of a small circle.
    Here circles are scored in the graph without it.
    """

    graph: AttributedGraph
    alters: NDArray[np.int64]
    """The alters' rows in `graph`. Everywhere else, an alter is its position in this array."""

    @classmethod
    def of(cls, graph: AttributedGraph, ego: int) -> Self:
        """Return the ego network of the actor in row `ego` of the graph."""
        alters = graph.neighbours(ego)
        near, rows = graph.around(np.append(alters, ego))
        alone = near.without(int(np.searchsorted(rows, ego)))
        return cls(alone, np.searchsorted(rows[rows != ego], alters))

    def unattributed(self) -> Self:
        """Return the same network with all actors alike, so that structure alone decides."""
        alike = Attributes.alike(len(self.graph.actors))
        return replace(self, graph=replace(self.graph, attributes=alike))

    def groups(self, circles: list[NDArray]) -> csr_array:
        """Turn sets of alters into a matrix with a row for each set and a column for each actor."""
        start = np.cumsum([0, *map(len, circles)])
        members = self.alters[np.concatenate([np.zeros(0, int), *circles])]
        shape = (len(circles), len(self.graph.actors))
        return csr_array((np.ones(len(members)), members, start), shape=shape)

    @cached_property
    def surprise(self) -> csr_array:
        """The surprise of each edge between two alters. An edge of no surprise has an entry too."""
        return self.all_edges[:, self.alters]

    @cached_property
    def all_edges(self) -> csr_array:
        """The surprise of every edge of an alter, with a row for each alter."""
        return self.graph.surprise[self.alters]

    @cached_property
    def columns(self) -> csc_array:
        """The graph's attribute values stored by column, so that a few are quick to extract."""
        return self.graph.attributes.values.tocsc()

    def edges(self, alter: int) -> tuple[NDArray[np.int32], Floats]:
        """Return the alters that this one is linked to, and the surprise of each link."""
        entries = slice(*self.surprise.indptr[alter : alter + 2])
        return self.surprise.indices[entries], self.surprise.data[entries]


class CircleSums:
    """The `Sums` of one circle, kept up to date as alters join and leave it.

    For each alter it also keeps what that alter's edges would add to each sum. Trying a move thus
    needs no pass over the edges, and making one needs only those of the alter that moves.

    Args:
        network: The ego network that the circle is in.
        attributes: The columns of the attributes to keep sums for.
        members: The alters that are in the circle at first.
    """

    def __init__(self, network: EgoNetwork, attributes: NDArray, members: Iterable[int]) -> None:
        self._network = network
        self._volume = network.graph.volume
        self._degrees = network.graph.degrees[network.alters, np.newaxis]
        values = network.columns[:, attributes].toarray(order="C")
        self._values = values[network.alters]
        # An edge's similarity is base + slope * (the far end's value): equality, or the product.
        binary = network.graph.attributes.binary[attributes]
        self._base = binary * (1 - self._values)
        self._slope = self._values - self._base
        total = network.all_edges @ np.ones((len(values), 1))
        self._cut_gain = self._base * total + self._slope * (network.all_edges @ values)
        self._inside_gain = np.zeros_like(self._values)
        self._link_gain = np.zeros_like(self._values)
        self._degree_sum = np.zeros(1)
        self._weighted_degrees = np.zeros(len(attributes))
        self.sums = Sums(np.zeros(1), np.zeros(1), *np.zeros((3, len(attributes))))
        self.is_member = np.zeros(len(network.alters), bool)
        self.links = np.zeros(len(network.alters), np.int64)
        """How many members each alter is linked to."""
        for member in members:
            self.move(member)

    def scores(self) -> Floats:
        """Return the circle's normality under each attribute."""
        return np.add(*self.sums.terms())

    def scores_after(self, alters: NDArray) -> Floats:
        """Return a row for each of these alters: the `scores` if it alone joined or left."""
        return np.add(*self._sums_after(alters).terms())

    def move(self, alter: int) -> None:
        """Let the alter in, or put it out if it is in."""
        self.sums = Sums(*(field[0] for field in self._sums_after(np.array([alter]))))
        sign = -1 if self.is_member[alter] else 1
        self.is_member[alter] ^= True
        values = self._values[alter]
        self._degree_sum += sign * self._degrees[alter]
        self._weighted_degrees += sign * self._degrees[alter] * values
        others, surprise = self._network.edges(alter)
        both_ways = 2 * sign * surprise[:, np.newaxis]
        product = self._values[others] * values
        self.links[others] += sign
        self._link_gain[others] += 2 * sign * product
        self._inside_gain[others] += both_ways * product
        self._cut_gain[others] -= both_ways * (self._base[others] + self._slope[others] * values)

    def _sums_after(self, alters: NDArray) -> Sums:
        leaving = self.is_member[alters, np.newaxis]
        sign = 1.0 - 2 * leaving
        degree = self._degrees[alters]
        weighted = degree * self._values[alters]
        chance = 2 / self._volume * degree * (self._degree_sum - leaving * degree)
        expected = 2 / self._volume * weighted * (self._weighted_degrees - leaving * weighted)
        now = self.sums
        return Sums(
            size=now.size + sign,
            chance=now.chance + sign * chance,
            excess=now.excess + sign * (self._link_gain[alters] - expected),
            inside=now.inside + sign * self._inside_gain[alters],
            cut=now.cut + sign * self._cut_gain[alters],
        )
