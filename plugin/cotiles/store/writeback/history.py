"""Writes windows as they close, and takes back those that a late change has made untrue.

A window counts once its checkpoint is saved. Whatever a crash leaves beyond the last checkpoint is
taken back like any other, which is why its Window node is written first and removed last.
"""

from collections import deque
from typing import Any

from cotiles.attention.assessment import checkpoint_to_store
from cotiles.compute.threads import map_ahead
from cotiles.engine.snapshot import Snapshot
from cotiles.output.columns import actor_columns, window_counts
from cotiles.store.locking.fence import Fence
from cotiles.store.locking.writer import BATCH_ROWS, Writer
from cotiles.store.names import NODE_PROPERTIES
from cotiles.store.reading.replay import Closed, read_checkpoint
from cotiles.store.reading.state import Mark
from cotiles.store.store import Store
from cotiles.store.times import epoch
from cotiles.store.writeback import communities
from cotiles.store.writeback.communities import Living, Row

SCORED_PROPERTIES = (
    *("outlierScore", "communityFocus", "labelSetMatch", "isOutlier", "misfitScore"),
    *("communityId", "communityRole", "changeScore", "attentionScore", "needsAttention"),
)
_SCORED_LISTS = ("communityIds", "coreCommunityIds")
"""These follow `SCORED_PROPERTIES` in a row."""
_FEW_SCORES = 2000

NewCheckpoint = dict[str, Any]
"""The properties of a `CotilesCheckpoint` node that is yet to be saved."""


class Closing:
    """Writes the windows that close in one step. Only those that will be kept are scored.

    Args:
        store: The model's store.
        writer: Sends the writes.
        last: The checkpoint that the first of these windows follows.
        history: How many closed windows keep their scores.
        living: The communities at `last`, from a caller that is replacing the stored checkpoint.
    """

    def __init__(
        self, store: Store, writer: Writer, last: Mark, history: int, living: Living | None = None
    ) -> None:
        self._store = store
        self._writer = writer
        self._last = last
        self._history = history
        self._living_at_last = living
        self._kept: deque[Closed] = deque(maxlen=history + 1)
        self._windows: list[Row] = []
        self._ended: list[Row] = []
        self._lineage: list[Row] = []
        self.count = 0

    def add(self, closed: Closed) -> None:
        """Take the next window. It is written with others, at the latest by `finish`."""
        snapshot = closed.snapshot
        # Scorings wrote provisional lineage while this window was open, unless it is the first.
        if not self.count and self._last.window is not None:
            self._writer.send("store/communities/forget_lineage", after=epoch(self._last.clock))
        if ends := communities.endings(snapshot):
            self._ended += communities.ended(ends, self._living_before())
        self._windows.append(_window_row(snapshot))
        self._lineage += communities.lineage(snapshot)
        self._kept.append(closed)
        self.count += 1
        if len(self._windows) + len(self._ended) >= BATCH_ROWS:
            self._flush()

    def finish(self) -> list[NewCheckpoint]:
        """Write what is left and the kept windows' scores, and return the checkpoints to save."""
        self._flush()
        checkpoints = []
        # The next window is scored while Neo4j takes this one, since the writer's queue is short.
        for scores, living, checkpoint in map_ahead(self._prepare, self._kept, threads=1):
            window = checkpoint["window"]
            if scores is not None:
                self._writer.send_halves("store/windows/score", scores, window=window)
                values = _listed_communities(living)
                self._writer.send("store/windows/describe", window=window, values=values)
            checkpoints.append(checkpoint)
        return checkpoints

    def _prepare(self, closed: Closed) -> tuple[list[tuple] | None, Living, NewCheckpoint]:
        """Return a kept window's scores, communities and checkpoint."""
        # The window before the kept history is there only to be replayed from.
        is_scored = len(self._kept) <= self._history or closed is not self._kept[0]
        scores = _scores(closed.snapshot) if is_scored else None
        living = communities.living(closed.snapshot)
        return scores, living, _checkpoint(closed, living)

    def _living_before(self) -> Living:
        if self._kept:
            return communities.living(self._kept[-1].snapshot)
        if self._living_at_last is not None:
            return self._living_at_last
        return living_at(self._store, self._last)

    def _flush(self) -> None:
        self._writer.send_rows("store/windows/write", self._windows)
        communities.write_communities(self._writer, self._ended)
        self._writer.send_rows("store/communities/link", self._lineage)
        self._windows = []
        self._ended = []
        self._lineage = []


def living_at(store: Store, checkpoint: Mark) -> Living:
    """Read the communities that lived at a checkpoint."""
    if checkpoint.window is None:
        return {}
    return communities.unpack(read_checkpoint(store, checkpoint.window, "communities"))


def take_back(fence: Fence, last: Mark) -> None:
    """Remove what was written of the windows after this checkpoint."""
    store = fence.store
    first = 0 if last.window is None else last.window + 1
    newest = store.value("store/windows/last_index")
    if newest is None or newest < first:
        return
    fence.repeat(store.render("store/communities/reopen"), after=epoch(last.clock))
    fence.write("store/communities/forget_lineage", after=epoch(last.clock))
    forget_scores(fence, first, newest + 1)
    fence.repeat(store.render("store/windows/delete"), first=first, keys=NODE_PROPERTIES["Window"])


def forget_scores(fence: Fence, first: int, end: int) -> None:
    """Delete the scores and the listed communities of the windows from `first` to before `end`."""
    fence.write("store/windows/forget_communities", first=first, end=end)
    fence.repeat(fence.store.render("store/windows/forget_scores"), first=first, end=end)


def forget_some_scores(fence: Fence, end: int) -> bool:
    """Delete one transaction's worth of the scores before window `end`, and tell if any were."""
    answer = fence.write("store/windows/forget_scores", first=0, end=end, limit=_FEW_SCORES)
    return answer["done"] > 0


def _window_row(snapshot: Snapshot) -> Row:
    return {
        "values": {"index": snapshot.index, **window_counts(snapshot)},
        "start": epoch(snapshot.start),
        "end": epoch(snapshot.end),
    }


def _scores(snapshot: Snapshot) -> list[tuple]:
    columns: dict[str, Any] = actor_columns(snapshot)
    values = (columns[key].tolist() for key in ("id", *SCORED_PROPERTIES))
    return list(zip(*values, *(columns[key] for key in _SCORED_LISTS), strict=True))


def _listed_communities(living: Living) -> dict[str, list]:
    values = [row["values"] for row in living.values()]
    return {
        "communityIds": list(living),
        "communityNames": [one["name"] for one in values],
        "communitySizes": [one["size"] for one in values],
        "communityCoreSizes": [one["coreSize"] for one in values],
    }


def _checkpoint(closed: Closed, living: Living) -> NewCheckpoint:
    snapshot, tally = closed
    return {
        "window": snapshot.index,
        "clock": snapshot.clock,
        "tally": list(tally),
        "model": checkpoint_to_store(snapshot).to_bytes(),
        "communities": communities.pack(living),
    }
