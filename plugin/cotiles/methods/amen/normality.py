"""Normality and focus (sections 3.1 and 3.2, Equations 5 to 12).

For each attribute, with sums over ordered pairs of distinct members and over boundary edges:

    x_I = sum (A_ij - k_i k_j / 2m) x_i x_j          internal = (x_I - I_min) / (|C|^2 - I_min)
    x_E = -sum surprise_ib sim(x_i, x_b)             external = x_E / (x_V - x_E)

where `I_min = -sum k_i k_j / 2m` and `x_V` is `sum surprise_ij x_i x_j` over the edges inside.
As the paper proposes, `sim` is equality for a binary attribute and the product otherwise.
Normality is `internal + external`, weighted by the focus that makes it greatest.

The paper leaves `external` undefined, as 0 / 0, for an attribute that explains no edge, and then
lets one that no member has become the focus. Here only attributes that two linked members share
compete, a group with none has the least normality, -1, and any other 0 / 0 is 0.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from cotiles.engine.sparse import refilled, row_of_entries, row_sizes
from cotiles.methods.amen.graph import AttributedGraph
from cotiles.scores.rows import blocks, kept, look_up, pattern, product_costs

Norm = Literal["l1", "l2"] | int
"""The constraint on the focus weights. A number k is top-k: no weight above 1 / k."""

Floats = NDArray[np.float64]

PLACES = 10
"""Scores are compared to this many places, so that rounding noise never breaks a tie."""


@dataclass(frozen=True)
class Assessment:
    """How normal a group is under its best focus, the weightiest attribute first."""

    internal: float = 0.0
    external: float = -1.0
    focus: tuple[str, ...] = ()
    weights: tuple[float, ...] = ()

    @property
    def normality(self) -> float:
        """The sum of the two terms (Equation 10)."""
        return round(self.internal + self.external, PLACES)


class Sums(NamedTuple):
    """What normality is made of. The fields broadcast: over attributes, groups, or both."""

    size: Floats
    chance: Floats
    """The edges that the degrees alone would put inside: `-I_min`."""
    excess: Floats
    """The edges inside that share the attribute, beyond those expected by chance: `x_I`."""
    inside: Floats
    """The surprise of the edges inside that share the attribute: `x_V`."""
    cut: Floats
    """The surprise of the boundary edges whose ends are alike in the attribute: `-x_E`."""

    def terms(self) -> tuple[Floats, Floats]:
        """Return internal consistency, from 0 to 1, and external separability, from -1 to 0."""
        cut = np.where(self.cut > 1e-9, self.cut, 0)
        internal = (self.excess + self.chance) / (self.size**2 + self.chance)
        return internal, -cut / np.maximum(self.inside + cut, 1e-9)


class Terms(NamedTuple):
    """One group's terms, for each attribute that could be its focus."""

    attributes: NDArray[np.int32]
    internal: Floats
    external: Floats

    def best_focus(self, norm: Norm) -> tuple[NDArray[np.int64], Floats]:
        """Return the focus that maximises normality, as positions in `attributes` and weights.

        This is the closed form of section 3.2.2. Under `l1` the best attribute takes all the
        weight. Under `l2` each attribute that scores above 0 is weighted by its score. Under top-k
        the k best are weighted equally. A tie goes to the first name.
        """
        scores = np.round(self.internal + self.external, PLACES)
        order = np.argsort(-scores, kind="stable")
        if norm == "l2" and (scores > 0).any():
            chosen = order[scores[order] > 0]
            return chosen, scores[chosen] / np.linalg.norm(scores[chosen])
        chosen = order[: norm if isinstance(norm, int) else 1]
        return chosen, np.ones(len(chosen)) / max(len(chosen), 1)

    def assessment(self, names: NDArray[np.object_], norm: Norm) -> Assessment:
        """Return the group's terms under its best focus. `names` names every attribute."""
        chosen, weights = self.best_focus(norm)
        if not len(chosen):
            return Assessment()
        focus = names[self.attributes[chosen]]
        named = focus != ""
        return Assessment(
            internal=float(weights @ self.internal[chosen]),
            external=float(weights @ self.external[chosen]) + 0.0,
            focus=tuple(focus[named].tolist()),
            weights=tuple(weights[named].tolist()),
        )


def assess(graph: AttributedGraph, groups: csr_array, norm: Norm = "l1") -> list[Assessment]:
    """Find the normality and focus of each group.

    A group's result depends on `graph.around` its members alone, not on the other groups.

    Args:
        graph: The graph that the groups are in.
        groups: A row for each group, with an entry in the column of each member.
        norm: The constraint on the focus weights.
    """
    return [terms.assessment(graph.attributes.names, norm) for terms in terms_of(graph, groups)]


def terms_of(graph: AttributedGraph, groups: csr_array) -> Iterator[Terms]:
    """Yield each group's terms, working on as many groups at once as fit a bounded memory."""
    groups = csr_array(groups != 0, dtype=np.float64)
    groups.sort_indices()
    values, members = graph.attributes.values, np.unique(groups.indices)
    # This is done once for each member, since a hub is in many groups and has most of the edges.
    on_all_edges = _products(graph.surprise[members], members, values)
    held = row_sizes(values)
    nearby = np.minimum(groups @ (graph.adjacency @ held), values.shape[1])
    for block in blocks((groups @ (graph.degrees + held) + nearby).astype(np.int64)):
        part = groups[block]
        yield from _block_terms(graph, part, part[:, members] @ on_all_edges)


def _block_terms(
    graph: AttributedGraph, groups: csr_array, on_all_edges: csr_array
) -> Iterator[Terms]:
    """Yield the terms of a block of groups.

    `on_all_edges` is `sum surprise_ij x_i x_j` over all the members' edges, inside or not.
    """
    values, degrees, members = graph.attributes.values, graph.degrees, groups.indices
    shape = (groups.shape[0], len(members))
    by_group = csr_array((groups.data, np.arange(len(members)), groups.indptr), shape=shape)
    edges = graph.surprise[members]
    is_inside = look_up(groups, row_of_entries(groups)[row_of_entries(edges)], edges.indices) > 0
    inner, cut = kept(edges, is_inside), kept(edges, ~is_inside)
    links = (by_group @ _products(pattern(inner), members, values)).sorted_indices()
    group, attribute = row_of_entries(links), links.indices

    def where_linked(matrix: csr_array) -> Floats:
        return look_up(matrix.sorted_indices(), group, attribute)

    by_degree = refilled(groups, degrees[members])
    squares = where_linked(by_degree.power(2) @ values.power(2))
    expected = (where_linked(by_degree @ values) ** 2 - squares) / graph.volume
    chance = ((groups @ degrees) ** 2 - groups @ degrees**2) / graph.volume
    inside = where_linked(by_group @ _products(inner, members, values))
    both = where_linked(on_all_edges) - inside
    near_ends = refilled(groups, cut.sum(axis=1))
    either = where_linked((near_ends + by_group @ cut).sorted_indices() @ values)
    equal = near_ends.sum(axis=1)[group] - either + 2 * both  # [a = b] is 1 - a - b + 2ab.
    internal, external = Sums(
        size=groups.sum(axis=1)[group],
        chance=chance[group],
        excess=links.data - expected,
        inside=inside,
        cut=np.where(graph.attributes.binary[attribute], equal, both),
    ).terms()
    for first, end in pairwise(links.indptr):
        yield Terms(attribute[first:end], internal[first:end], external[first:end])


def _products(edges: csr_array, actors: NDArray, values: csr_array) -> csr_array:
    """Return `sum over j of edge_ij x_i x_j` for each actor i, whose edges are a row of `edges`."""
    rows = blocks(product_costs(edges, values))
    return vstack([values[actors[row]] * (edges[row] @ values) for row in rows], format="csr")
