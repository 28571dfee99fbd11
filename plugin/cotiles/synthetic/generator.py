"""A labelled stream with planted groups, changes and outliers.

In each window every actor opens a Poisson number of interactions in each of its groups, and those
of a group are paired at random, as in the configuration model. Outliers have ordinary degree:

- a *wanderer* talks to anyone, about whatever they talk about;
- an *off-topic* member talks to its own group, but always on another group's topic;
- a *bridge* divides its time among five groups, on their topics.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from cotiles.stream.interactions import Interactions
from cotiles.stream.time import SECOND
from cotiles.synthetic.groups import (
    NO_GROUP,
    OutlierKind,
    PlantedChange,
    Roster,
    changed,
    draw_changes,
    draw_groups,
    drifted,
    other_groups,
)
from cotiles.synthetic.plan import Plan
from cotiles.synthetic.topics import blended, coded, draw_labels, numbered_topics


@dataclass(frozen=True, eq=False)
class Planted:
    """A stream in time order, and the truth about it."""

    plan: Plan
    interactions: Interactions
    outliers: dict[str, OutlierKind]
    changes: list[PlantedChange]
    rosters: list[Roster]

    def groups(self, window: int) -> dict[int, set[str]]:
        """Each group's members in a window. Wanderers and bridges are in none."""
        roster = self.rosters[window]
        actors = self.interactions.actors[roster.actor[roster.member]]
        groups: dict[int, set[str]] = {}
        for group, actor in zip(roster.group[roster.member].tolist(), actors, strict=True):
            groups.setdefault(group, set()).add(actor)
        return groups


def generate(
    plan: Plan, actors: Sequence[str] = (), topics: Sequence[Sequence[str]] = ()
) -> Planted:
    """The same plan gives the same stream. Actors and topics are numbered unless they are named."""
    random = np.random.default_rng(plan.seed)
    roster, outliers = draw_groups(plan, random)
    changes = draw_changes(plan, roster, random)
    groups = int(roster.group.max()) + 1
    count = groups + plan.splits
    labels, vocabulary = coded(topics or numbered_topics(count, random), count)
    activity = random.lognormal(-(plan.activity_spread**2) / 2, plan.activity_spread, plan.actors)
    off_topic = np.isin(roster.actor, outliers["off-topic"])
    obsession = np.full(plan.actors, NO_GROUP)
    obsession[roster.actor[off_topic]] = other_groups(roster.group[off_topic], groups, random)

    history, columns = [], []
    for window in range(plan.windows):
        if window:
            roster = drifted(roster, roster.member & ~off_topic, plan.drift, random)
        for change in (change for change in changes if change.window == window):
            roster = changed(roster, change, random)
            if change.kind == "merge":
                vocabulary[change.other] = blended(*vocabulary[[change.other, change.group]])
        history.append(roster)
        pairs = _draw_pairs(plan, roster, activity, random)
        ends = roster.actor[pairs]
        topic = _choose_topics(
            obsession[ends], roster.group[pairs], random.integers(groups, size=len(ends))
        )
        time = _draw_times(plan, window, len(ends), random)
        columns.append((*ends.T, time, *draw_labels(vocabulary, topic, random)))

    names = actors or [f"actor{number}" for number in range(plan.actors)]
    source, target, time, counts, codes = map(np.concatenate, zip(*columns, strict=True))
    return Planted(
        plan,
        Interactions.from_codes(names, source, target, time, labels, counts, codes),
        {names[actor]: kind for kind, planted in outliers.items() for actor in planted},
        changes,
        history,
    )


def _draw_pairs(
    plan: Plan, roster: Roster, activity: NDArray[np.float64], random: Generator
) -> NDArray[np.intp]:
    """One window's interactions, as pairs of roster entries in random order."""
    rates = plan.degree * plan.window / plan.ttl * roster.share * activity[roster.actor]
    openings = random.permutation(np.repeat(np.arange(len(rates)), random.poisson(rates)))
    place = np.where(random.random(len(openings)) < plan.noise, NO_GROUP, roster.group[openings])
    by_place = np.argsort(place, kind="stable")[len(openings) % 2 :]
    pairs = openings[by_place].reshape(-1, 2)
    places, ends = place[by_place].reshape(-1, 2), roster.actor[pairs]
    pairs = pairs[(places[:, 0] == places[:, 1]) & (ends[:, 0] != ends[:, 1])]
    return pairs[random.permutation(len(pairs))]


def _choose_topics(
    obsessions: NDArray[np.intp], homes: NDArray[np.intp], fallback: NDArray[np.int64]
) -> NDArray[np.intp]:
    """An off-topic end has its way; otherwise it is the topic of the first end that has a group."""
    choices = [*obsessions.T, *homes.T]
    return np.select([choice != NO_GROUP for choice in choices], choices, fallback)


def _draw_times(plan: Plan, window: int, count: int, random: Generator) -> NDArray[np.int64]:
    offsets = np.sort(random.integers(plan.window, size=count)) // SECOND * SECOND
    return plan.start + window * plan.window + offsets
