"""How much of what an actor does is not accounted for by the communities of its contacts.

    misfitScore = 1 - (degree * min(contact fit, label fit) + 2 * 0.8) / (degree + 2)
    contact fit = (W1 + 0.75 * W2 * max(0, 1 - 2 / n2)) / the weight of all its contacts

W1 is the weight of its contacts in the nearest community. W2 and n2 are the weight and the number
of its other contacts in the second nearest. The label fit is defined in `label_fit.py`.

The score is ours, not a paper's. It is the posterior mean of a share, under a prior worth two
contacts that fit as an ordinary member's do. So one who spoke once cannot rank high, and neither
part can excuse the other.

A contact counts in each of its cores and in its primary community, and weighs as much as the
tie is strong. Whether the actor was itself admitted plays no part, so one that a community
turned away is still compared with that community.
"""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.compute.threads import map_at_once
from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import best_columns, row_of_entries, row_sizes
from cotiles.scores.label_fit import Vocabularies, fit_labels
from cotiles.scores.overlap import WIDESPREAD
from cotiles.scores.rows import (
    blocks,
    kept,
    leading,
    look_up,
    product_costs,
    row_maxima,
    row_sums,
)
from cotiles.stream.interactions import starts

BY_CHANCE = 2
"""This many contacts may share a community by chance, so a second community needs more to count."""
_SECOND_HOME = 0.75
"""What a contact in the second community is worth, beside one in the nearest."""
_PRIOR_FIT = 0.8
_PRIOR_CONTACTS = 2
_NEAR = 1 / 3
"""A community is near if it holds this much of the contacts that the nearest one does."""
_MOST_NEAR = 8
_TIE_BREAK = 1 + 1e-9
"""Of equally near communities, an actor's primary one comes first."""


class Actors(NamedTuple):
    """Some actors' rows of the tie strength, label and core matrices, and their primaries."""

    contacts: csr_array
    labels: csr_array
    cores: csr_array
    primary: NDArray[np.int32]

    @classmethod
    def of(cls, scored: Snapshot | Neighbourhood) -> Self:
        """Take the rows of all the actors of a snapshot, or of those of a neighbourhood."""
        near = Neighbourhood.of(scored) if isinstance(scored, Snapshot) else scored
        cores = near.cores[near.own_rows].sorted_indices()
        return cls(near.strengths, near.actor_labels, cores, near.primary[near.own_rows])

    def take(self, rows: slice) -> Self:
        """Keep only the actors in this range of rows."""
        return type(self)(
            self.contacts[rows], self.labels[rows], self.cores[rows], self.primary[rows]
        )


class CommunityProfiles(NamedTuple):
    """The members and the labels of each community, with which actors are compared."""

    firm_members: csr_array
    """A row for each actor, with 1 for each of its cores and for its primary community."""
    telling_members: csr_array
    """The same, but a hub that is in very many cores points only to its primary community."""
    vocabularies: Vocabularies

    @classmethod
    def of(cls, scored: Snapshot | Neighbourhood) -> Self:
        """Work out the profiles of the communities, as far as these actors can see them."""
        firm_members = scored.cores.maximum(primary_members(scored)).sorted_indices()
        actor = row_of_entries(firm_members)
        telling = (row_sizes(firm_members)[actor] <= WIDESPREAD) | (
            firm_members.indices == scored.primary[actor]
        )
        return cls(
            firm_members, kept(firm_members, telling), Vocabularies.of(scored.community_labels)
        )


class Fit(NamedTuple):
    """Each actor's `misfitScore` and its parts. All but `usual` have a value for each actor."""

    misfit: NDArray[np.float64]
    nearest: NDArray[np.intp]
    """The community that holds most of its contacts, as a column of `cores`, or -1."""
    in_nearest: NDArray[np.int64]
    second: NDArray[np.intp]
    """The one that holds most of the others, or -1."""
    in_second: NDArray[np.int64]
    in_both: NDArray[np.int64]
    """How many contacts are in both. They count in `in_nearest`, and not in `in_second`."""
    nearest_share: NDArray[np.float64]
    """The share of its contacts' weight that the nearest community holds."""
    contact_fit: NDArray[np.float64]
    """The share of its contacts that these two account for."""
    label_fit: NDArray[np.float64]
    usual: NDArray[np.float64]
    """How usual each label of each actor is, from 0, if no near community uses it, to 1."""


def measure_fit(scored: Snapshot | Neighbourhood) -> Fit:
    """Measure the fit of every actor, in blocks that bound the memory."""
    actors, communities = Actors.of(scored), CommunityProfiles.of(scored)
    costs = product_costs(actors.contacts, communities.telling_members) + row_sizes(actors.contacts)
    parts = blocks(costs + _MOST_NEAR * row_sizes(actors.labels))
    fits = map_at_once(lambda rows: block_fit(actors.take(rows), communities), parts)
    return Fit(*map(np.concatenate, zip(*fits, strict=True)))


def block_fit(actors: Actors, communities: CommunityProfiles) -> Fit:
    """Measure the fit of these actors, by the formulas at the top of this module."""
    contacts = actors.contacts
    # An actor's pull to a community is the weight of its contacts there.
    pull = contacts @ communities.telling_members
    pull.data[pull.indices == actors.primary[row_of_entries(pull)]] *= _TIE_BREAK
    nearest = best_columns(pull)
    is_in_nearest = _are_inside(contacts, nearest, communities.firm_members)
    in_nearest, of_nearest = _count_and_weigh(contacts, is_in_nearest)
    others = kept(contacts, ~is_in_nearest)
    second = best_columns(others @ communities.telling_members)
    is_in_second = _are_inside(contacts, second, communities.firm_members)
    in_second, of_second = _count_and_weigh(others, is_in_second[~is_in_nearest])
    in_both = _count(contacts, is_in_nearest & is_in_second)

    beyond_chance = 1 - BY_CHANCE / np.maximum(in_second, BY_CHANCE)
    accounted = of_nearest + _SECOND_HOME * beyond_chance * of_second
    weight = row_sums(contacts, contacts.data)
    contact_fit = accounted / weight
    label_fit, usual = fit_labels(
        actors.labels, actors.cores, _near(pull, actors.labels), communities.vocabularies
    )
    misfit = to_misfit(np.minimum(contact_fit, label_fit), row_sizes(contacts))
    homes = (nearest, in_nearest, second, in_second, in_both)
    return Fit(misfit, *homes, of_nearest / weight, contact_fit, label_fit, usual)


def to_misfit(share: NDArray[np.float64], degrees: NDArray) -> NDArray[np.float64]:
    """Return the misfit of actors with so many contacts, of whose conduct this share fits."""
    fitting = degrees * share + _PRIOR_CONTACTS * _PRIOR_FIT
    # More decimal places would say nothing, and change whenever anyone in the community speaks.
    return np.round(1 - fitting / (degrees + _PRIOR_CONTACTS), 4)


def primary_members(scored: Snapshot | Neighbourhood) -> csr_array:
    """Return a matrix like `cores`, with a 1 in the column of each row's primary community."""
    placed = scored.primary >= 0
    parts = np.ones(placed.sum(), np.int32), scored.primary[placed], starts(placed)
    return csr_array(parts, shape=scored.cores.shape)


def _are_inside(
    contacts: csr_array, chosen: NDArray[np.intp], firm_members: csr_array
) -> NDArray[np.bool_]:
    """Mark each actor's contacts that are in the community chosen for that actor."""
    wanted = np.repeat(chosen.astype(np.int32), row_sizes(contacts))
    # Most contacts are in one community, and so need no search. A last item stands for the rest.
    sizes = row_sizes(firm_members)
    place = np.where(sizes == 1, firm_members.indptr[:-1], -1)
    inside = np.append(firm_members.indices, -2).take(place).take(contacts.indices) == wanted
    several = np.flatnonzero((sizes > 1).take(contacts.indices))
    inside[several] = look_up(firm_members, contacts.indices[several], wanted[several]) > 0
    return inside


def _count_and_weigh(contacts: csr_array, marked: NDArray[np.bool_]) -> tuple[NDArray, NDArray]:
    """Return the number and the weight of each actor's marked contacts."""
    return _count(contacts, marked), row_sums(contacts, contacts.data * marked)


def _count(contacts: csr_array, marked: NDArray[np.bool_]) -> NDArray[np.int64]:
    return np.diff(np.searchsorted(np.flatnonzero(marked), contacts.indptr))


def _near(pull: csr_array, labels: csr_array) -> csr_array:
    """Keep only the pull of the near communities, and only for actors with labels to compare."""
    actor = row_of_entries(pull)
    strong = pull.data >= _NEAR * row_maxima(pull, pull.data)[actor]
    near = kept(pull, strong & (row_sizes(labels)[actor] > 0))
    chosen = np.zeros(near.nnz, bool)
    chosen[leading(near, near.data, _MOST_NEAR)] = True
    return kept(near, chosen)
