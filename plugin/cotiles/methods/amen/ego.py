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
    """All that the circles of one actor depend on: its neighbours, the alters, and theirs.

    The paper counts the ego in every circle. It is linked to every alter by definition, so its
    edges tell no circle from another, and its many boundary edges drown those of a small circle.
    Here circles are scored in the graph without it.
    """

    graph: AttributedGraph
    alters: NDArray[np.int64]
    """Rows of `graph`. The rest of this module numbers the alters by their place here."""

    @classmethod
    def of(cls, graph: AttributedGraph, ego: int) -> Self:
        alters = graph.neighbours(ego)
        near, rows = graph.around(np.append(alters, ego))
        alone = near.without(int(np.searchsorted(rows, ego)))
        return cls(alone, np.searchsorted(rows[rows != ego], alters))

    def unattributed(self) -> Self:
        alike = Attributes.alike(len(self.graph.actors))
        return replace(self, graph=replace(self.graph, attributes=alike))

    def groups(self, circles: list[NDArray]) -> csr_array:
        """Sets of alters as a matrix of groups by the graph's actors."""
        start = np.cumsum([0, *map(len, circles)])
        members = self.alters[np.concatenate([np.zeros(0, int), *circles])]
        shape = (len(circles), len(self.graph.actors))
        return csr_array((np.ones(len(members)), members, start), shape=shape)

    @cached_property
    def surprise(self) -> csr_array:
        """Alters by alters, with an entry for each edge, even one of no surprise."""
        return self.all_edges[:, self.alters]

    @cached_property
    def all_edges(self) -> csr_array:
        """Alters by the graph's actors: the surprise of each edge."""
        return self.graph.surprise[self.alters]

    @cached_property
    def columns(self) -> csc_array:
        """The graph's attribute values, quick to take a few attributes from."""
        return self.graph.attributes.values.tocsc()

    def edges(self, alter: int) -> tuple[NDArray[np.int32], Floats]:
        """The alters that this one is linked to, and the surprise of each link."""
        entries = slice(*self.surprise.indptr[alter : alter + 2])
        return self.surprise.indices[entries], self.surprise.data[entries]


class CircleSums:
    """A circle's sums over a few attributes, and what they would be after any one move."""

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
        """The circle's normality under each attribute."""
        return np.add(*self.sums.terms())

    def scores_after(self, alters: NDArray) -> Floats:
        """Alters by attributes: the same, if that alter alone came in or went out."""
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
