"""One sentence for each actor: where its contacts are, and whether its labels belong there."""

from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.scores.label_fit import MATCHING
from cotiles.scores.misfit import BY_CHANCE, Fit, primary_members
from cotiles.scores.names import community_names
from cotiles.scores.outlier import OutlierScores
from cotiles.scores.rows import kept, pattern, ranked_names, row_sums

_OFF_TOPIC = 1 / 3
"""The label fit below which an actor is said to talk about something else."""
_MOST = 2 / 3
_FOREIGN_LABELS = 2


class ContactCounts(NamedTuple):
    """How many contacts an actor has, and how many are in its nearest two communities."""

    degree: int
    nearest: int
    in_nearest: int
    second: int
    in_second: int
    is_close: int
    """Whether the contacts that fit outweigh the others, since it meets them more often."""
    placed: int
    """How many are in any community."""
    reached: int
    """How many communities are the primary one of a contact."""
    bridged: int
    """How many of those have three contacts or more, if together they have most; otherwise 0."""


def give_reasons(
    snapshot: Snapshot, fit: Fit, paper: OutlierScores, is_outlier: NDArray[np.bool_]
) -> list[str]:
    """Write the `outlierReason` of every actor, in the order of `snapshot.graph.actors`.

    Args:
        snapshot: The window that was scored.
        fit: How well each actor fits, from `measure_fit`.
        paper: The paper's scores, from `score_outliers`.
        is_outlier: Whether each actor's `outlierScore` is above the threshold.
    """
    named = zip(snapshot.community_ids.tolist(), community_names(snapshot), strict=True)
    titles = [f"community {community} ({name})" for community, name in named]
    degrees = snapshot.graph.degrees
    homes = (fit.nearest, fit.in_nearest, fit.second, fit.in_second)
    counts = (degrees, *homes, fit.contact_fit > 0.5, *_spread(snapshot))
    contacts = map(ContactCounts._make, zip(*np.array(counts).tolist(), strict=True))
    remarks = _remarks(snapshot, fit, paper, is_outlier)
    return list(map(_sentence, contacts, remarks, repeat(titles)))


def _sentence(contacts: ContactCounts, remark: str, titles: list[str]) -> str:
    """Describe the actor's contacts by the first case that applies."""
    degree, in_nearest, in_second = contacts.degree, contacts.in_nearest, contacts.in_second
    if not contacts.placed:
        if degree == 1:
            return "Its only contact is in no community."
        return f"None of its {degree} contacts is in a community."
    nearest = titles[contacts.nearest]
    has_two_homes = in_second > BY_CHANCE and 3 * in_second > in_nearest
    if has_two_homes and in_nearest + in_second >= _MOST * degree:
        second = titles[contacts.second]
        return f"{_some(in_nearest, degree)} in {nearest} and {in_second} in {second}{remark}."
    if 2 * in_nearest >= degree:
        return f"{_some(in_nearest, degree)} in {nearest}{remark}."
    if contacts.is_close and in_nearest > max(BY_CHANCE, 2 * in_second):
        return f"Its closest contacts, {in_nearest} of {degree}, are in {nearest}{remark}."
    if 2 * contacts.placed <= degree:
        return f"Only {_some(contacts.placed, degree)} in any community; the nearest is {nearest}."
    if contacts.bridged > 2:
        return (
            f"It bridges {contacts.bridged} communities: only {_some(in_nearest, degree)} in "
            f"the nearest, {nearest}."
        )
    return (
        f"Its {degree} contacts are scattered over {max(contacts.reached, 2)} communities, "
        f"with only {in_nearest} in the nearest, {nearest}."
    )


def _some(count: int, degree: int) -> str:
    if count < degree:
        return f"{count} of its {degree} contacts {'is' if count == 1 else 'are'}"
    if degree > 2:
        return f"All {degree} of its contacts are"
    return "Its only contact is" if degree == 1 else "Both of its contacts are"


def _spread(snapshot: Snapshot) -> tuple[NDArray, ...]:
    """Return the fields `placed`, `reached` and `bridged` of `ContactCounts`, for all actors."""
    graph = snapshot.graph
    homes = pattern(graph.adjacency) @ primary_members(snapshot)
    footholds = kept(homes, homes.data > BY_CHANCE)
    has_most = 2 * row_sums(footholds, footholds.data) > graph.degrees
    return homes.sum(axis=1), row_sizes(homes), row_sizes(footholds) * has_most


def _remarks(
    snapshot: Snapshot, fit: Fit, paper: OutlierScores, is_outlier: NDArray[np.bool_]
) -> list[str]:
    """Return a clause for each actor, to end its sentence if its contacts are mostly together.

    Each rule below overwrites those before it. For an outlier by the paper's score, the clause
    tells what that score holds against it.
    """
    graph, bags = snapshot.graph, snapshot.graph.actor_labels
    remarks = np.full(len(graph.actors), "", object)
    on_topic = row_sums(bags, bags.data * fit.usual) > MATCHING * row_sums(bags, bags.data)
    remarks[on_topic & ~is_outlier] = ", and it shares their topics"

    by_labels = is_outlier & (paper.match < paper.focus) & (bags.nnz > 0)
    percent = np.ceil(np.round(100 * paper.match[by_labels], 6))
    remarks[by_labels] = _phrased(", but it uses at most {}% of any community's labels", percent)
    in_core = np.rint(paper.focus * graph.degrees)
    by_contacts = is_outlier & ~by_labels & (in_core < fit.in_nearest)
    remarks[by_contacts] = _phrased(", but at most {} in any one core", in_core[by_contacts])
    remarks[by_contacts & (in_core == 0)] = ", but only on the periphery"

    foreign = kept(bags, (fit.label_fit < _MOST)[row_of_entries(bags)] & (fit.usual < MATCHING))
    strays = np.flatnonzero(row_sizes(foreign))
    foreign = foreign[strays]
    named = ranked_names(foreign, foreign.data, snapshot.label_names, _FOREIGN_LABELS)
    also = np.where(fit.label_fit[strays] < _OFF_TOPIC, "", "also ")
    remarks[strays] = [
        f", but it {word}talks about {' and '.join(labels)}, which others there rarely do"
        for word, labels in zip(also, named, strict=True)
    ]
    return remarks.tolist()


def _phrased(phrase: str, numbers: NDArray[np.float64]) -> NDArray[np.object_]:
    distinct, inverse = np.unique(numbers.astype(np.int64), return_inverse=True)
    return np.array([phrase.format(number) for number in distinct], object)[inverse]
