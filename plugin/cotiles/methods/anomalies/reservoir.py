"""Structural reservoir sampling: edge samples whose components stay small.

Each reservoir ranks all edges by a fixed hash. Its sample is the longest prefix of the edges so far
in which no component has more than `max_component` actors. The components are the parts of its
partition, and an actor outside the sample is alone in one.

The slides bound components only, and a stream of ever new pairs would fill any memory. So a sample
also stops at `capacity` edges, which keeps the criterion monotone as the method needs.
"""

from collections.abc import Sequence
from hashlib import shake_128
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import leaf, unsigned

Edge = tuple[str, str]
"""Two actors, the one that sorts lower first."""

CAPACITY = 20_000
EDGES, ACTORS, CHANGES, LAST_PART = range(4)
"""The places in `Reservoirs.totals`."""


def edge_ranks(edges: Sequence[Edge], reservoirs: int) -> NDArray[np.uint64]:
    """Hash each edge to a rank for each reservoir. The ranks are fixed, uniform and independent."""
    texts = (f"{len(u)}:{u}{v}".encode(errors="surrogatepass") for u, v in edges)
    digests = b"".join([shake_128(text).digest(8 * reservoirs) for text in texts])
    return np.frombuffer(digests, "<u8").reshape(len(edges), reservoirs)


class Reservoirs(NamedTuple):
    """The samples, over a known list of edges. An array with two axes has a column for each.

    The pool is the union of the samples. Each actor has a run of places in `contacts`, with room
    for all its edges. The first of them hold those that are in the pool, in no order.
    """

    ends: NDArray[np.int32]
    """The two actors of edge `e` are at `2e` and `2e + 1`."""
    first_contact: NDArray[np.int64]
    degree: NDArray[np.int32]
    """How many edges each actor has in the pool."""
    contacts: NDArray[np.int32]
    contact_edges: NDArray[np.int32]
    holders: NDArray[np.int32]
    """How many samples hold each edge."""
    totals: NDArray[np.int64]
    """The pool's edges and actors, how often a sample has changed, and the last id of a part."""
    by_rank: NDArray[np.int32]
    """A row for each sample, with the edges that may enter it in order of rank."""
    places: NDArray[np.int32]
    """Each edge's place in that order. One that may not enter has a place beyond all others."""
    limits: NDArray[np.int64]
    """The place of the first edge that did not fit. It never rises."""
    sampled: NDArray[np.bool_]
    sample_sizes: NDArray[np.int64]
    part: NDArray[np.int64]
    """The id of each actor's part."""
    part_size: NDArray[np.int32]
    next_member: NDArray[np.int32]
    """Links the actors of each part in a ring."""
    max_component: int
    capacity: int

    @classmethod
    def empty(
        cls,
        edges: Sequence[Edge],
        may_enter: NDArray,
        ranks: NDArray,
        max_component: int,
        capacity: int,
    ) -> Self:
        """Make empty samples.

        Args:
            edges: The distinct edges that will be offered.
            may_enter: For each edge and sample, whether its rank is low enough.
            ranks: From `edge_ranks`.
            max_component: The most actors in one part.
            capacity: The most edges in one sample.
        """
        halves = list(chain.from_iterable(edges))
        code = {actor: place for place, actor in enumerate(dict.fromkeys(halves))}
        samples, actors = ranks.shape[1], len(code)
        ends = np.fromiter(map(code.__getitem__, halves), np.int32, len(halves))
        room = np.bincount(ends, minlength=actors)
        by_rank = np.zeros((samples, len(edges)), np.int32)
        places = np.full((len(edges), samples), len(edges), np.int32)
        for sample in range(samples):
            allowed = np.flatnonzero(may_enter[:, sample])
            allowed = allowed[np.argsort(ranks[allowed, sample])]
            by_rank[sample, : len(allowed)] = allowed
            places[allowed, sample] = np.arange(len(allowed))
        alone = np.arange(actors, dtype=np.int64).repeat(samples).reshape(actors, samples)
        return cls(
            ends=ends,
            first_contact=np.cumsum(room, dtype=np.int64) - room,
            degree=np.zeros(actors, np.int32),
            contacts=np.zeros(len(ends), np.int32),
            contact_edges=np.zeros(len(ends), np.int32),
            holders=np.zeros(len(edges), np.int32),
            totals=np.array([0, 0, 0, actors], np.int64),
            by_rank=by_rank,
            places=places,
            limits=may_enter.sum(axis=0, dtype=np.int64),
            sampled=np.zeros(places.shape, bool),
            sample_sizes=np.zeros(samples, np.int64),
            part=alone,
            part_size=np.ones(alone.shape, np.int32),
            next_member=alone.astype(np.int32),
            max_component=min(max_component, actors),
            capacity=capacity,
        )


@leaf
def offer(state: Reservoirs, sample: int, edge: int) -> None:
    """Take in an edge whose place is below the limit, and drop the last edges until all fit."""
    one, other = state.ends[2 * edge], state.ends[2 * edge + 1]
    state.totals[CHANGES] += 1
    _hold(state, sample, edge, 1)
    if state.part[one, sample] != state.part[other, sample]:
        _gather(state, sample, one)
    while (
        state.sample_sizes[sample] > state.capacity
        or state.part_size[one, sample] > state.max_component
    ):
        state.limits[sample] -= 1
        last = state.by_rank[sample, state.limits[sample]]
        if state.sampled[last, sample]:
            _hold(state, sample, last, -1)
            lower, upper = state.ends[2 * last], state.ends[2 * last + 1]
            _gather(state, sample, lower)
            if state.part[lower, sample] != state.part[upper, sample]:
                _gather(state, sample, upper)


@leaf
def _hold(state: Reservoirs, sample: int, edge: int, step: int) -> None:
    """Put an edge in a sample if `step` is 1, or take it out if -1, and keep the pool true."""
    state.sampled[edge, sample] = step > 0
    state.sample_sizes[sample] += step
    state.holders[edge] += step
    if state.holders[edge] != (1 if step > 0 else 0):
        return
    state.totals[EDGES] += step
    for half in range(2 * edge, 2 * edge + 2):
        actor = state.ends[half]
        first, degree = state.first_contact[actor], state.degree[actor]
        if step > 0:
            state.contacts[first + degree] = state.ends[half ^ 1]
            state.contact_edges[first + degree] = edge
        else:
            hole, last = first, first + degree - 1
            while state.contact_edges[hole] != edge:
                hole += 1
            state.contacts[hole] = state.contacts[last]
            state.contact_edges[hole] = state.contact_edges[last]
        state.degree[actor] += step
        if degree == 0 or degree + step == 0:
            state.totals[ACTORS] += step


@leaf
def _gather(state: Reservoirs, sample: int, start: int) -> None:
    """Make a new part of all that the sample connects to `start`. Its ring serves as the queue."""
    state.totals[LAST_PART] += 1
    part = state.totals[LAST_PART]
    state.part[start, sample] = part
    state.next_member[start, sample] = start
    member, last, size = start, start, 1
    while True:
        first = state.first_contact[member]
        for at in range(first, first + state.degree[member]):
            contact, edge = state.contacts[unsigned(at)], state.contact_edges[unsigned(at)]
            if state.sampled[edge, sample] and state.part[contact, sample] != part:
                state.part[contact, sample] = part
                state.next_member[last, sample] = contact
                state.next_member[contact, sample] = start
                last = contact
                size += 1
        member = state.next_member[member, sample]
        if member == start:
            break
    for _ in range(size):
        state.part_size[member, sample] = size
        member = state.next_member[member, sample]
