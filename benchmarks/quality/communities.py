"""Communities against true groups: ours in closed and in open windows, and the peers'."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from benchmarks.quality import peers
from benchmarks.quality.measures import all_members, best_match_f1, cover, live, overlapping_nmi
from benchmarks.quality.streams import Stream
from cotiles.engine.snapshot import Snapshot
from cotiles.stream.interactions import Interactions

PRESETS = ("robust", "paper")
METHODS = (*PRESETS, "leiden", "slpa", "tiles")
LOOKS = (0.33, 0.66, 0.99)
"""How far into each window it is looked at while open."""


def compare(stream: Stream, methods: Sequence[str], nmi: bool) -> Iterator[dict]:
    """A row for each method. Means are over the windows that have a whole ttl behind them.

    NMI is of the last window alone: it takes CDlib half a minute for TILES's many communities.
    """
    presets = [method for method in methods if method in PRESETS] or ["robust"]
    runs = {preset: list(stream.snapshots(preset, LOOKS)) for preset in presets}
    closed = [snapshot for snapshot in runs[presets[0]] if snapshot.closed]
    truths = [live(stream.groups(snapshot.index), snapshot) for snapshot in closed]
    for method in methods:
        ours = method in runs
        if ours:
            found = [cover(snapshot) for snapshot in runs[method] if snapshot.closed]
        elif method == "tiles":
            found = peers.tiles(stream)
        else:
            found = [getattr(peers, method)(snapshot.graph) for snapshot in closed]
        pairs = list(zip(found, truths, strict=True))
        full = pairs[stream.first_full :]
        yield {
            "method": method,
            "F1": fmean(best_match_f1(*pair) for pair in full),
            "F1 from the start": fmean(best_match_f1(*pair) for pair in pairs),
            "F1 while open": _while_open(stream, runs[method]) if ours else None,
            "F1 of communityIds": _closed_f1(stream, runs[method], all_members) if ours else None,
            "F1 without labels": _without_labels(stream) if method == "robust" else None,
            **({"NMI": overlapping_nmi(*pairs[-1])} if nmi else {}),
            "found": round(fmean(len(communities) for communities, _ in full)),
            "true": round(fmean(len(groups) for _, groups in full)),
        }


def _closed_f1(
    stream: Stream, snapshots: Iterable[Snapshot], read: Callable[[Snapshot], list[set]]
) -> float:
    closed = [snapshot for snapshot in snapshots if snapshot.closed]
    return fmean(
        best_match_f1(read(snapshot), live(stream.groups(snapshot.index), snapshot))
        for snapshot in closed[stream.first_full :]
    )


def _without_labels(stream: Stream) -> float | None:
    """The F1 of `robust` on what the peers see, or None for a stream that has no labels anyway."""
    rows = stream.interactions
    if not len(rows.labels):
        return None
    bare = Interactions.from_codes(rows.actors, rows.source, rows.target, rows.time)
    return _closed_f1(stream, replace(stream, interactions=bare).snapshots(), cover)


def _while_open(stream: Stream, snapshots: Sequence[Snapshot]) -> float:
    return fmean(
        best_match_f1(cover(snapshot), live(stream.groups(snapshot.index), snapshot))
        for snapshot in snapshots
        if not snapshot.closed
        and snapshot.clock >= stream.start + stream.ttl
        and len(snapshot.graph.actors)
    )
