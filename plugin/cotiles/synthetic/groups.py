"""Who is in which group in each window, and who is an outlier."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.synthetic.plan import Plan

OutlierKind = Literal["wanderer", "off-topic", "bridge"]
NO_GROUP = -1
BRIDGED_GROUPS = 5


class PlantedChange(NamedTuple):
    """At the start of `window`, `group` merged into `other`, or split from it."""

    kind: Literal["merge", "split"]
    window: int
    group: int
    other: int


@dataclass(frozen=True, eq=False)
class Roster:
    """One window's ties of actors to groups: a row for each place where an actor talks."""

    actor: NDArray[np.intp]
    group: NDArray[np.intp]
    share: NDArray[np.float64]
    """How much the actor talks there, as a share of what a member does."""
    member: NDArray[np.bool_]
    """Wanderers and bridges only visit."""


def draw_groups(
    plan: Plan, random: Generator
) -> tuple[Roster, dict[OutlierKind, NDArray[np.intp]]]:
    """The first window's roster, and the outliers of each kind."""
    order = random.permutation(plan.actors)
    each = round(plan.outliers * plan.actors)
    wanderers, bridges, members = np.split(order, [each, 2 * each])
    home = _fill_groups(len(members), plan.group_sizes, random)
    groups = int(home[-1]) + 1
    off_topic, doubled, _ = np.split(
        random.permutation(len(members)), np.cumsum([each, round(plan.overlap * plan.actors)])
    )
    reach = min(BRIDGED_GROUPS, groups)
    bridged = [random.choice(groups, reach, replace=False) for _ in bridges]
    roaming = _roaming_share(plan, home)
    parts = [
        (members, home, 1.0, True),
        (members[doubled], other_groups(home[doubled], groups, random), 1.0, True),
        (wanderers, np.full(each, NO_GROUP), roaming, False),
        (np.repeat(bridges, reach), np.ravel(bridged), roaming / reach, False),
    ]
    roster = Roster(
        actor=np.concatenate([actor for actor, *_ in parts]),
        group=np.concatenate([group for _, group, *_ in parts]).astype(np.intp),
        share=np.concatenate([np.full(len(actor), share) for actor, _, share, _ in parts]),
        member=np.concatenate([np.full(len(actor), member) for actor, *_, member in parts]),
    )
    return roster, dict(
        zip(get_args(OutlierKind), (wanderers, members[off_topic], bridges), strict=True)
    )


def draw_changes(plan: Plan, roster: Roster, random: Generator) -> list[PlantedChange]:
    """The largest groups split and others merge, each at most once, with a ttl before and after."""
    by_size = np.argsort(-np.bincount(roster.group[roster.member]), kind="stable")
    first, last = plan.windows_per_ttl, plan.windows - plan.windows_per_ttl - 1
    if plan.splits + 2 * plan.merges > len(by_size) or (plan.splits + plan.merges and first > last):
        raise InputError(
            f"{len(by_size)} groups and {plan.windows} windows are too few for {plan.merges} "
            f"merges and {plan.splits} splits. Plan more actors or windows."
        )
    merging = random.permutation(by_size[plan.splits :])[: 2 * plan.merges].reshape(-1, 2).tolist()
    splitting = enumerate(by_size[: plan.splits].tolist(), start=len(by_size))
    changes = [PlantedChange("merge", 0, group, other) for group, other in merging]
    changes += [PlantedChange("split", 0, group, other) for group, other in splitting]
    windows = np.linspace(first, last, len(changes)).round().astype(int).tolist()
    return [
        changes[position]._replace(window=window)
        for position, window in zip(random.permutation(len(changes)), windows, strict=True)
    ]


def changed(roster: Roster, change: PlantedChange, random: Generator) -> Roster:
    group = roster.group.copy()
    if change.kind == "merge":
        group[group == change.group] = change.other
    else:
        group[random.permutation(np.flatnonzero(group == change.other))[::2]] = change.group
    return replace(roster, group=group)


def drifted(roster: Roster, movable: NDArray[np.bool_], share: float, random: Generator) -> Roster:
    """Move a share of the movable entries, each to the group of a member drawn at random."""
    moving = movable & (random.random(len(movable)) < share)
    group = roster.group.copy()
    group[moving] = random.choice(roster.group[roster.member], moving.sum())
    return replace(roster, group=group)


def other_groups(own: NDArray[np.intp], groups: int, random: Generator) -> NDArray[np.intp]:
    return (own + random.integers(1, max(groups, 2), len(own))) % groups


def _fill_groups(members: int, sizes: tuple[int, int], random: Generator) -> NDArray[np.intp]:
    """A group for each member. A remainder too small to be one is dealt out to the others."""
    smallest, largest = sizes
    ends = np.cumsum(random.integers(smallest, largest + 1, members // smallest + 1))
    home = np.searchsorted(ends, np.arange(members), side="right")
    last = home == home[-1]
    if last.sum() < smallest and home[-1] > 0:
        home[last] = np.arange(last.sum()) % home[-1]
    return np.sort(home)


def _roaming_share(plan: Plan, home: NDArray[np.intp]) -> float:
    """How much less an actor who roams must talk to have as many contacts as a member.

    Members meet the same few people again, so at one rate degree would give outliers away.
    """
    peers = np.maximum(np.bincount(home)[home] - 1, 1)
    inside = plan.degree * (1 - plan.noise)
    return plan.noise + float(np.mean(peers * -np.expm1(-inside / peers))) / plan.degree
