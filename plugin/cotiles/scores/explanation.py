"""The parts behind one actor's scores."""

from dataclasses import dataclass

import numpy as np

from cotiles.engine.snapshot import Snapshot
from cotiles.scores.label_fit import MATCHING
from cotiles.scores.misfit import Actors, CommunityProfiles, block_fit


@dataclass(frozen=True)
class Explanation:
    """The figures from which one actor's `misfitScore` is worked out, by `misfit.py`'s formula."""

    degree: int
    nearest: int | None
    """The id of the community that holds most of its contacts."""
    in_nearest: int
    second: int | None
    """The id of the one that holds most of the others."""
    in_second: int
    """How many of its contacts are there, whether or not they are in the nearest too."""
    contact_fit: float
    """The weighted share of its contacts that those two communities account for."""
    label_fit: float
    matching_labels: dict[str, int]
    """Its labels that are usual in a near community, with its live uses, the most used first."""
    foreign_labels: dict[str, int]
    """Its labels that are usual in no near community, in the same form."""


def explain_actor(snapshot: Snapshot, row: int) -> Explanation:
    """Explain the actor at this position of `snapshot.graph.actors`."""
    actor = Actors.of(snapshot).take(slice(row, row + 1))
    fit = block_fit(actor, CommunityProfiles.of(snapshot))
    nearest, second = (
        int(snapshot.community_ids[column]) if column >= 0 else None
        for column in (fit.nearest[0], fit.second[0])
    )
    by_use = np.lexsort((actor.labels.indices, -actor.labels.data))
    matches = fit.usual[by_use] >= MATCHING
    names, uses = snapshot.graph.labels[actor.labels.indices], actor.labels.data
    matching, foreign = (
        dict(zip(names[entries], uses[entries].tolist(), strict=True))
        for entries in (by_use[matches], by_use[~matches])
    )
    return Explanation(
        degree=actor.contacts.nnz,
        nearest=nearest,
        in_nearest=int(fit.in_nearest[0]),
        second=second,
        in_second=int(fit.in_second[0] + fit.in_both[0]),
        contact_fit=float(fit.contact_fit[0]),
        label_fit=float(fit.label_fit[0]),
        matching_labels=matching,
        foreign_labels=foreign,
    )
