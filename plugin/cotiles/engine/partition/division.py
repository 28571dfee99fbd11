"""Dividing a group, but only where its edges give evidence that it is several.

Louvain cuts even a random graph into parts, so its parts have to pass two tests.

*Evidence.* They must shorten the group's description. Under a degree-corrected block model with a
rate for each part and one between parts, the gain in log-likelihood is

    sum over blocks of  observed * ln(observed / expected from the degrees alone)

and the cost is that of naming each node's part, and the rates. This is the comparison with a
degree-preserving rewiring, done exactly rather than on one sample.

*Contrast.* With enough edges any unevenness is evidence, as are circles of friends in a school
class. So no two parts may be too close: `between / (2 sqrt(inside one * inside the other))`, which
is 1 for an arbitrary cut.

Both tests are easier on a division that the seeds already make, so that a marginal one does not
come and go.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.compute.compiled import inner, leaf, wide
from cotiles.compute.deferred import deferred
from cotiles.engine.partition.louvain import contracted, louvain, move_nodes, movers_of
from cotiles.engine.partition.network import Network, filled, grouped, induced, renumber

_MOST_PARTS_TO_REJOIN = 64  # Rejoining is cubic; so many parts are then judged as they are.


class Bar(NamedTuple):
    evidence: float
    """The gain must be this multiple of the cost. Random graphs reach about 0.75."""
    closeness: float
    leniency: float
    """The share by which both ease for a division that the seeds already make."""
    inertia: float
    """The share by which a fresh division must beat the one grown from the seeds."""
    weights_are_counts: bool
    """Otherwise each edge is one observation, and uneven weights make them worth fewer."""
    finest: bool
    """Take the finest division that passes, rather than the one that saves most."""
    afresh: bool = True
    """Search from nothing as well as from the seeds."""
    loyalty: float = 0.0
    """A node leaves its seed only to gain more than this share of its strength."""


@deferred
def divide(
    network: Network,
    start: NDArray[np.int64],
    members: NDArray[np.int32],
    seeds: NDArray[np.int32],
    bar: Bar,
) -> NDArray[np.int32]:
    """For each member of each group, its part of that group: all 0 where the group is one.

    `seeds` gives each member's present community, or -1.
    """
    part = np.zeros(len(members), np.int32)
    local = filled(len(network.start) - 1, wide(-1))
    number = filled(_highest(seeds) + 1, wide(-1))
    for group in range(len(start) - 1):
        first, end = start[group], start[group + 1]
        subgraph = induced(network, members[first:end], local)
        if len(subgraph.neighbour):
            own_seeds = _from_zero(seeds[first:end], number)
            for at, value in enumerate(_best_division(subgraph, own_seeds, bar)):
                part[first + at] = value
    return part


@inner
def _from_zero(seeds: NDArray[np.int32], number: NDArray[np.int32]) -> NDArray[np.int32]:
    """Renumber all seeds but -1. `number` is scratch space, all -1 before and after."""
    renumbered, count = seeds.copy(), 0
    for at, seed in enumerate(seeds):
        if seed >= 0:
            if number[seed] < 0:
                number[seed], count = count, count + 1
            renumbered[at] = number[seed]
    for seed in seeds:
        if seed >= 0:
            number[seed] = -1
    return renumbered


@leaf
def _highest(seeds: NDArray[np.int32]) -> int:
    highest = -1
    for seed in seeds:
        highest = max(highest, seed)
    return highest


@inner
def _best_division(network: Network, seeds: NDArray[np.int32], bar: Bar) -> NDArray[np.int32]:
    """The better of a search from the seeds and one from nothing, or no division."""
    best, best_saving = np.zeros(len(seeds), np.int32), 0.0
    movers, highest_seed = movers_of(network), _highest(seeds)
    for search in range(2 if bar.afresh and highest_seed >= 0 else 1):
        part = filled(len(seeds), wide(-1)) if search else seeds.copy()
        loyalty = 0.0 if search or highest_seed < 0 else bar.loyalty
        parts = louvain(network, movers, part, loyalty)
        if parts > 1:
            ease = bar.leniency * _familiarity(part, parts, seeds)
            saving = _rejoin(network, part, parts, bar, 1 - ease)
            if saving > best_saving * (1 + bar.inertia):
                best, best_saving = part, saving
    if best_saving:
        move_nodes(network, movers, best, bar.loyalty)
        renumber(best)
    return best


@inner
def _familiarity(part: NDArray[np.int32], parts: int, seeds: NDArray[np.int32]) -> float:
    """The share of the parts' entropy that the seeds explain; those without one are a class."""
    highest = _highest(seeds)
    of_seed, together = np.zeros(highest + 2, np.int64), np.zeros(highest + 2, np.int64)
    for seed in seeds:
        of_seed[seed] += 1
    start, nodes = grouped(part, parts)
    entropy = left = 0.0
    for value in range(parts):
        members = nodes[start[value] : start[value + 1]]
        entropy += len(members) * math.log(len(part) / len(members))
        for node in members:
            together[seeds[node]] += 1
        for node in members:
            count, together[seeds[node]] = together[seeds[node]], 0
            if count:
                left += count * math.log(of_seed[seeds[node]] / count)
    return 1 - left / entropy


@inner
def _rejoin(
    network: Network, part: NDArray[np.int32], parts: int, bar: Bar, rigour: float
) -> float:
    """Join the closest parts pair by pair, keep the best stage in `part`, and return its saving."""
    total = squares = 0.0
    for weight in network.weight:
        total += weight
        squares += weight * weight
    edges = total / 2 if bar.weights_are_counts else total * total / squares / 2
    blocks, sizes = contracted(network, part, parts), np.zeros(parts, np.float64)
    for value in part:
        sizes[value] += 1
    inside, volume = np.zeros(parts, np.float64), np.zeros(parts, np.float64)
    side = parts if parts <= _MOST_PARTS_TO_REJOIN else 0
    between = np.zeros(side * side, np.float64)
    for ours in range(parts):
        for entry in range(blocks.start[ours], blocks.start[ours + 1]):
            volume[ours] += blocks.weight[entry] / total
            if blocks.neighbour[entry] == ours:
                inside[ours] = blocks.weight[entry] / total
            elif side:
                between[ours * side + blocks.neighbour[entry]] = blocks.weight[entry] / total
    if not side:
        return _saving(sizes, inside, volume, edges, bar.evidence * rigour)

    into = filled(parts, wide(-1))
    renumber(into)
    best, best_saving = into, 0.0
    for _ in range(parts - 1):
        ours, theirs, closeness = _closest(between, inside, sizes)
        saving = _saving(sizes, inside, volume, edges, bar.evidence * rigour)
        if closeness * rigour <= bar.closeness and saving > best_saving:
            best, best_saving = into.copy(), saving
            if bar.finest:
                break
        inside[ours] += inside[theirs] + 2 * between[ours * side + theirs]
        volume[ours] += volume[theirs]
        sizes[ours], sizes[theirs] = sizes[ours] + sizes[theirs], 0
        for other in range(parts):
            between[ours * side + other] += between[theirs * side + other]
            between[other * side + ours] = between[ours * side + other]
            if into[other] == theirs:
                into[other] = ours
    for node in range(len(part)):
        part[node] = best[part[node]]
    return best_saving


@inner
def _closest(between: NDArray, inside: NDArray, sizes: NDArray) -> tuple[int, int, float]:
    best = (0, 0, -1.0)
    for theirs in range(len(sizes)):
        for ours in range(theirs):
            if sizes[ours] and sizes[theirs]:
                scale = math.sqrt(inside[ours] * inside[theirs]) + 1e-12
                closeness = between[ours * len(sizes) + theirs] / scale
                if closeness > best[2]:
                    best = (ours, theirs, closeness)
    return best


@inner
def _saving(
    sizes: NDArray, inside: NDArray, volume: NDArray, edges: float, evidence: float
) -> float:
    """Gain less cost, in nats. `inside` and `volume` are shares of all the weight."""
    gain = cost = nodes = parts = 0.0
    outside = expected_outside = 1.0
    for at in range(len(sizes)):
        if sizes[at]:
            expected = volume[at] * volume[at]
            if inside[at]:
                gain += inside[at] * math.log(inside[at] / expected)
            outside -= inside[at]
            expected_outside -= expected
            cost -= math.lgamma(sizes[at] + 1)
            nodes, parts = nodes + sizes[at], parts + 1
    if outside > 1e-12:
        gain += outside * math.log(outside / expected_outside)
    cost += math.lgamma(nodes + 1) - math.lgamma(parts + 1)
    return edges * gain - evidence * (cost + parts * math.log1p(edges))
