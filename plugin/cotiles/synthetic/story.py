"""Adds to a planted stream what happens to single people: some leave, and one loses an account."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cotiles.stream.interactions import Interactions
from cotiles.stream.time import DAY
from cotiles.synthetic.generator import Planted

LEAVERS_PER_WINDOW = 8
_LAST_SPELL = 0.3  # A leaver is active for this share of its last window.
_INTRUSIONS = 24
_NIGHT = DAY // 6  # The intruder writes in the first four hours of the day.


@dataclass(frozen=True, eq=False)
class PlantedStory(Planted):
    """A planted stream, and the truth about its people.

    Attributes:
        taken_over: The account that someone else uses throughout the last window.
        fading: The regular who falls silent early in the last window.
    """

    taken_over: str
    fading: str


def with_story(planted: Planted) -> PlantedStory:
    """Let a few members leave in each window, the busiest leave last, and an account be stolen."""
    plan, rows = planted.plan, planted.interactions
    random = np.random.default_rng(plan.seed)
    counts = np.bincount(np.concatenate([rows.source, rows.target]))
    members = [code for code, actor in enumerate(rows.actors) if actor not in planted.outliers]
    *others, fading = sorted(members, key=counts.__getitem__)
    victim = others.pop(len(others) // 2)
    last_start = plan.start + (plan.windows - 1) * plan.window

    leaves_at = np.full(len(rows.actors), last_start + plan.window)
    # The last few interactions of someone in two groups would look like a misfit's.
    memberships = np.bincount(planted.rosters[0].actor)
    settled = [actor for actor in others if memberships[actor] == 1]
    leavers = random.choice(settled, (plan.windows - 1, LEAVERS_PER_WINDOW), replace=False)
    spell = round(_LAST_SPELL * plan.window)
    for window, leaving in enumerate(leavers):
        leaves_at[leaving] = plan.start + window * plan.window + spell
    leaves_at[fading] = last_start + spell
    leaves_at[victim] = last_start
    rows = rows.take(rows.time < np.minimum(leaves_at[rows.source], leaves_at[rows.target]))

    groups = planted.groups(plan.windows - 1).values()
    strangers = next(group for group in groups if rows.actors[victim] not in group)
    is_stranger = np.array([actor in strangers for actor in rows.actors])
    theirs = (rows.time >= last_start) & is_stranger[rows.source] & is_stranger[rows.target]
    chosen = random.choice(np.flatnonzero(theirs), _INTRUSIONS, replace=False)
    rows = Interactions.concat([rows, _intrusions(rows, chosen, victim)])
    told = replace(planted, interactions=rows.take(np.argsort(rows.time, kind="stable")))
    return PlantedStory(**vars(told), taken_over=rows.actors[victim], fading=rows.actors[fading])


def _intrusions(rows: Interactions, chosen: NDArray[np.intp], victim: int) -> Interactions:
    """Copy some of another group's interactions, as sent from the victim's account by night."""
    copies = rows.take(chosen)
    time = copies.time // DAY * DAY + copies.time % _NIGHT
    return replace(copies, source=np.full_like(copies.source, victim), time=time)
