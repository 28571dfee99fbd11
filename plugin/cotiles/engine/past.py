"""The interactions that expired lately, against which `changeScore` measures each actor.

They are kept as rows. In a sparse stream that is smaller than a profile of each actor's contacts,
labels and hours would be, and it lets a reason quote true counts.
"""

import base64
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.sparse import inverse
from cotiles.stream.interactions import ActorId, Interactions, starts

WINDOWS_RECALLED = 7
"""An actor's last window is compared with the six before it."""
ROWS_ALWAYS_ALLOWED = 60_000
WINDOWS_ALWAYS_ALLOWED = 2
"""The past has room for so many rows, or so many windows of rows if that is more."""
_MOST_ADDITIONS = 64  # More additions than this are joined, since each has its own names.


@dataclass(frozen=True, eq=False)
class Past:
    """The interactions that have expired, or will before the open window ends.

    What it holds is the same whether rows are added all at once or a few at a time.

    Attributes:
        rows: The interactions in canonical order, without self-loops or removals.
        horizon: Rows before this instant are dropped.
        room: The most rows that are kept. The oldest instants make way.
        additions: Later rows, which have yet to be joined to `rows`.
    """

    rows: Interactions = field(default_factory=Interactions.from_rows)
    horizon: int = 0
    room: int = 0
    additions: tuple[Interactions, ...] = ()

    def renewed(self, expiring: Interactions, horizon: int, rows_per_window: float) -> Self:
        """Begin a window, given the live rows that will expire in it and the stream's pace."""
        room = max(ROWS_ALWAYS_ALLOWED, round(WINDOWS_ALWAYS_ALLOWED * rows_per_window))
        additions = (*self.additions, _narrowed(expiring))
        return type(self)(self.rows, horizon, room, additions)._joined()

    def extended(self, arrivals: Interactions) -> Self:
        """Add the rows of a batch that will expire within the window in which they arrive."""
        kept = arrivals.take(~arrivals.removal & (arrivals.source != arrivals.target))
        longer = replace(self, additions=(*self.additions, _narrowed(kept)))
        is_due = len(self.additions) >= _MOST_ADDITIONS
        return longer._joined() if is_due or sum(map(len, longer.additions)) > self.room else longer

    def until(self, instant: int) -> Interactions:
        """Return the rows up to and including an instant."""
        rows = self._joined().rows
        end = np.searchsorted(rows.time, instant, "right")
        return rows if end == len(rows) else _narrowed(rows.take(slice(end)))

    def _joined(self) -> Self:
        if not self.additions:
            return self
        rows = Interactions.concat([self.rows, *self.additions])
        since = self.horizon
        if len(rows) > self.room:
            since = max(since, int(rows.time[-self.room - 1]) + 1)
        kept = rows.take(slice(np.searchsorted(rows.time, since), None))
        return replace(self, rows=_narrowed(kept), additions=())


def rows_without(
    rows: Interactions, actors: Collection[ActorId], labels: Collection[str]
) -> Interactions:
    """Take these actors' interactions out of a past, and these labels off the others."""
    actor_stays = np.array([actor not in actors for actor in rows.actors.tolist()], bool)
    label_stays = np.array([label not in labels for label in rows.labels.tolist()], bool)
    rows = rows.take(actor_stays[rows.source] & actor_stays[rows.target])
    kept = label_stays[rows.label_codes]
    label_start = starts(kept)[rows.label_start]
    return _narrowed(replace(rows, label_start=label_start, label_codes=rows.label_codes[kept]))


def rows_to_stored(rows: Interactions) -> dict[str, Any]:
    """The form in which a checkpoint holds a past. Columns are little-endian bytes in Base64."""
    return {
        "actors": rows.actors.tolist(),
        "labels": rows.labels.tolist(),
        "source": _packed(rows.source, "<i4"),
        "target": _packed(rows.target, "<i4"),
        "gaps": _packed(np.diff(rows.time, prepend=0), "<i8"),
        "label_counts": _packed(np.diff(rows.label_start), "<i4"),
        "label_codes": _packed(rows.label_codes, "<i4"),
        "optional": {name: _packed(values, "<f8") for name, values in rows.optional.items()},
    }


def rows_from_stored(stored: dict[str, Any]) -> Interactions:
    """Read what `rows_to_stored` returned."""
    time = np.cumsum(_unpacked(stored["gaps"], "<i8"))
    return Interactions(
        actors=np.array(stored["actors"], object),
        labels=np.array(stored["labels"], object),
        source=_unpacked(stored["source"], "<i4"),
        target=_unpacked(stored["target"], "<i4"),
        time=time,
        label_start=starts(_unpacked(stored["label_counts"], "<i4")),
        label_codes=_unpacked(stored["label_codes"], "<i4"),
        removal=np.zeros(len(time), bool),
        **{name: _unpacked(text, "<f8") for name, text in stored["optional"].items()},
    )


def _narrowed(rows: Interactions) -> Interactions:
    """Keep only the names and columns that the rows use, with actors in order of appearance.

    Equal rows then have equal codes, whatever batches they came in.
    """
    ends = np.stack([rows.source, rows.target], axis=1).ravel()
    first_seen = np.full(len(rows.actors), len(ends))
    np.minimum.at(first_seen, ends, np.arange(len(ends)))
    actors = ends[np.sort(first_seen[first_seen < len(ends)])]
    labels = np.flatnonzero(np.bincount(rows.label_codes, minlength=len(rows.labels)))
    actor_code, label_code = inverse(actors, len(rows.actors)), inverse(labels, len(rows.labels))
    optional: dict[str, Any] = {
        name: None if np.isnan(values).all() else values.copy()
        for name, values in rows.optional.items()
    }
    return replace(
        rows,
        actors=rows.actors[actors],
        labels=rows.labels[labels],
        source=actor_code.take(rows.source),
        target=actor_code.take(rows.target),
        time=rows.time.copy(),  # A slice would keep the dropped rows in memory.
        label_codes=label_code.take(rows.label_codes),
        **optional,
    )


def _packed(column: NDArray, kind: str) -> str:
    return base64.b64encode(column.astype(kind).tobytes()).decode()


def _unpacked(text: str, kind: str) -> NDArray:
    return np.frombuffer(base64.b64decode(text), kind)
