"""One sentence for each actor that says why its `misfitScore` is what it is.

The sentence tells where the actor's contacts are, and whether its labels belong there. As in the
score, a contact is in each community whose core it is in, and in its primary community.
"""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.engine.neighbourhood import Neighbourhood
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import from_pairs, row_of_entries, row_sizes
from cotiles.scores.label_fit import MATCHING
from cotiles.scores.misfit import BY_CHANCE, Fit, primary_members
from cotiles.scores.names import labels_in_name, name_communities
from cotiles.scores.rows import kept, leading, look_up, pattern, row_sums
from cotiles.stream.display_names import DisplayNames

_OFF_TOPIC = 0.8
"""The label fit below which an actor is said to talk about something else."""
_MOST = 2 / 3
_FOREIGN_LABELS = 2
_UNEVEN = 0.15
"""The strength of some ties is told when its share is this far from the share of their number."""


class ContactCounts(NamedTuple):
    """How many contacts an actor has, and how many are in its nearest two communities."""

    degree: int
    nearest: int
    in_nearest: int
    second: int
    in_second: int
    """How many are in the second community and not in the nearest."""
    in_both: int
    strength: int
    """The percentage of its ties' strength that is with contacts in the nearest community."""
    on_topic: int
    """Whether most of its labels are usual in the communities near it."""
    placed: int
    """How many are in any community."""
    reached: int
    """How many communities are the primary one of a contact."""
    bridged: int
    """How many of those have three contacts or more, if together they have most; otherwise 0."""


class Wording(NamedTuple):
    """What the sentences call each community and each label."""

    titles: list[str]
    naming: csr_array
    """Communities by labels, with an entry for each label that is in the community's name."""
    label_names: NDArray[np.object_]

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        """Name the snapshot's communities, which takes a pass over all of them."""
        names, naming = name_communities(snapshot)
        titles = map(_title, snapshot.community_ids.tolist(), names)
        return cls(list(titles), naming, snapshot.label_names)

    @classmethod
    def from_names(
        cls, near: Neighbourhood, names: Mapping[int, str], spellings: DisplayNames
    ) -> Self:
        """Use the names that communities were given earlier, by id. Any other goes by its id."""
        ids = near.community_ids.tolist()
        label_names = spellings.of_labels_in_prose(near.labels.tolist())
        column = {name: place for place, name in enumerate(label_names)}
        pairs = [
            (row, column[label])
            for row, community in enumerate(ids)
            for label in labels_in_name(names.get(community, ""))
            if label in column
        ]
        rows, columns = np.reshape(pairs, (-1, 2)).T
        naming = from_pairs(rows, columns, near.community_labels.shape)
        titles = [_title(community, names.get(community)) for community in ids]
        return cls(titles, naming, np.array(label_names, object))


def give_reasons(near: Neighbourhood, fit: Fit, wording: Wording) -> list[str]:
    """Write the `outlierReason` of each of a neighbourhood's actors.

    Args:
        near: The actors that were scored.
        fit: How well each of them fits, from `measure_fit`.
        wording: What to call its communities and labels.
    """
    bags = near.actor_labels
    homes = (fit.nearest, fit.in_nearest, fit.second, fit.in_second, fit.in_both)
    strength = np.rint(100 * fit.nearest_share).astype(np.int64)
    on_topic = row_sums(bags, bags.data * fit.usual) > MATCHING * row_sums(bags, bags.data)
    on_topic &= fit.label_fit >= _OFF_TOPIC
    counts = (row_sizes(near.adjacency), *homes, strength, on_topic, *_spread(near))

    @cache  # Most actors have few contacts, and so share their sentence with many others.
    def sentence(contacts: tuple[int, ...], talk: str) -> str:
        return _sentence(ContactCounts._make(contacts), talk, wording.titles)

    contacts = zip(*np.array(counts).tolist(), strict=True)
    return list(map(sentence, contacts, _stray_talk(near, fit, wording)))


def _title(community: int, name: str | None) -> str:
    return f"community {community}" if name is None else f"community {community} ({name})"


def _sentence(contacts: ContactCounts, talk: str, titles: list[str]) -> str:
    """Describe the actor's contacts by the first case that applies, and then its labels."""
    degree, in_nearest, in_second = contacts.degree, contacts.in_nearest, contacts.in_second
    if not contacts.placed:
        if degree == 1:
            return "Its only contact is in no community."
        return f"None of its {degree} contacts is in a community."
    nearest = titles[contacts.nearest]
    if abs(contacts.strength / 100 - in_nearest / degree) >= _UNEVEN:
        nearest += f", with {contacts.strength}% of the strength of its ties"
    has_two_homes = in_second > BY_CHANCE and 3 * in_second > in_nearest
    if has_two_homes and in_nearest + in_second >= _MOST * degree:
        second = f"{in_second + contacts.in_both} in {titles[contacts.second]}"
        if contacts.in_both:
            second += f", counting {contacts.in_both} in both"
        where = f"{_some(in_nearest, degree)} in {nearest}, and {second}"
    elif 2 * in_nearest >= degree or contacts.strength > 50:
        where = f"{_some(in_nearest, degree)} in {nearest}"
    else:
        where = _scattered(contacts, nearest)
        return f"{where}, and it talks about {talk}." if talk else f"{where}."
    if talk:
        return f"{where}, but it talks about {talk}."
    return f"{where}, and it shares their topics." if contacts.on_topic else f"{where}."


def _scattered(contacts: ContactCounts, nearest: str) -> str:
    """Describe contacts of which no community holds half."""
    degree, in_nearest = contacts.degree, contacts.in_nearest
    if 2 * contacts.placed <= degree:
        return f"Only {_some(contacts.placed, degree)} in any community; the nearest is {nearest}"
    if contacts.bridged > 2:
        return (
            f"It bridges {contacts.bridged} communities: only {_some(in_nearest, degree)} in "
            f"the nearest, {nearest}"
        )
    if contacts.reached == 1:
        return f"Only {_some(in_nearest, degree)} in the nearest, {nearest}"
    return (
        f"Its {degree} contacts are scattered over {contacts.reached} communities, "
        f"with only {in_nearest} in the nearest, {nearest}"
    )


def _some(count: int, degree: int) -> str:
    if count < degree:
        return f"{count} of its {degree} contacts {'is' if count == 1 else 'are'}"
    if degree > 2:
        return f"All {degree} of its contacts are"
    return "Its only contact is" if degree == 1 else "Both of its contacts are"


def _spread(near: Neighbourhood) -> tuple[NDArray, ...]:
    """Return the fields `placed`, `reached` and `bridged` of `ContactCounts`, for all actors."""
    homes = pattern(near.adjacency) @ primary_members(near)
    footholds = kept(homes, homes.data > BY_CHANCE)
    has_most = 2 * row_sums(footholds, footholds.data) > row_sizes(near.adjacency)
    return homes.sum(axis=1), row_sizes(homes), row_sizes(footholds) * has_most


def _stray_talk(near: Neighbourhood, fit: Fit, wording: Wording) -> list[str]:
    """Name the labels of each actor whose labels are what raises its score. Others get "".

    A label can be in a community's name and still be a small part of its talk. To call that label
    rare there would contradict the name, so it is a side topic, told only if none is rare.
    """
    bags = near.actor_labels
    is_stray = fit.label_fit < np.minimum(fit.contact_fit, _OFF_TOPIC)
    is_foreign = is_stray[row_of_entries(bags)] & (fit.usual < 1)
    foreign = kept(bags, is_foreign)
    actor = row_of_entries(foreign)
    is_rare = fit.usual[is_foreign] < MATCHING
    for community in (fit.nearest[actor], fit.second[actor]):
        is_named = look_up(wording.naming, np.maximum(community, 0), foreign.indices) > 0
        is_rare &= ~is_named | (community < 0)
    has_rare = row_sums(foreign, is_rare) > 0
    told = kept(foreign, is_rare == has_rare[actor])
    entries = leading(told, told.data, _FOREIGN_LABELS)

    totals = near.adjacency.sum(axis=1).tolist()
    talk = [""] * len(totals)
    labels = wording.label_names[told.indices[entries]]
    rows, counts = row_of_entries(told)[entries].tolist(), told.data[entries].tolist()
    for row, label, count in zip(rows, labels, counts, strict=True):
        evidence = f"in {count}" if talk[row] else f"in {count} of its {totals[row]} interactions"
        about = label if totals[row] == 1 else f"{label} ({evidence})"
        talk[row] = f"{talk[row]} and {about}" if talk[row] else about
    for row in set(rows):
        talk[row] += ", which others there rarely do" if has_rare[row] else ", a side topic there"
    return talk
