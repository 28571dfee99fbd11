"""Whether ids last, and whether planted merges and splits are the ones reported."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from benchmarks.quality.measures import cores, pairwise_f1
from benchmarks.quality.streams import planted_stream
from cotiles.engine.snapshot import Event, Snapshot
from cotiles.synthetic.generator import Planted
from cotiles.synthetic.groups import PlantedChange
from cotiles.synthetic.plan import Plan

STEADY = Plan(windows=8)
CHANGING = Plan(windows=10, merges=8, splits=8)
_SAME = 0.5
"""The F1 at which a core counts as a group."""


class Report(NamedTuple):
    event: Event
    cores: list[set]
    """The two communities while they are apart: before a merge, or after a split."""


def kept_ids(planted: Planted) -> float:
    """The share of core actors that have the same `communityId` in the next window."""
    kept = []
    for before, after in _steps(planted):
        ids = _primary_ids(after)
        core = set().union(*cores(before).values())
        kept += [
            ids.get(actor) == community
            for actor, community in _primary_ids(before).items()
            if actor in core
        ]
    return sum(kept) / len(kept)


def reported_changes(planted: Planted) -> Iterator[dict]:
    """A change is found if its two groups are reported within one ttl; other reports are false."""
    reports = list(_reports(planted))
    for kind in ("merge", "split"):
        ours = [report for report in reports if report.event.kind == kind]
        changes = [change for change in planted.changes if change.kind == kind]
        found = sum(any(_tells(report, change, planted) for report in ours) for change in changes)
        yield {
            "event": kind,
            "planted": len(changes),
            "reported": len(ours),
            "precision": found / max(len(ours), 1),
            "recall": found / len(changes),
        }


def _steps(planted: Planted) -> Iterator[tuple[Snapshot, Snapshot]]:
    stream = planted_stream(planted)
    return pairwise(list(stream.snapshots())[stream.first_full :])


def _primary_ids(snapshot: Snapshot) -> dict:
    placed = snapshot.primary >= 0
    ids = snapshot.community_ids[snapshot.primary[placed]]
    return dict(zip(snapshot.graph.actors[placed], ids.tolist(), strict=True))


def _reports(planted: Planted) -> Iterator[Report]:
    for before, after in _steps(planted):
        apart = {"merge": cores(before), "split": cores(after)}
        for event in after.events:
            if event.kind in apart:
                pair = (event.community, event.other)
                yield Report(event, [apart[event.kind].get(side, set()) for side in pair])


def _tells(report: Report, change: PlantedChange, planted: Planted) -> bool:
    plan = planted.plan
    if not 0 <= report.event.at - (plan.start + change.window * plan.window) <= plan.ttl:
        return False
    groups = planted.groups(change.window - (change.kind == "merge"))
    f1 = pairwise_f1(report.cores, [groups[change.group], groups[change.other]])
    return max(min(f1[0, 0], f1[1, 1]), min(f1[0, 1], f1[1, 0])) >= _SAME
