"""Decides what is news, by comparing the results with what the last look saw."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

from cotiles.settings.alerts import AlertKind, AlertSettings
from cotiles.store.outbox import Alert, AlertWatch, Outbox
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import span_micros

_ACTORS_RECALLED = 5000


class CommunityLife(NamedTuple):
    """When a community began and ended, the one that it split from, and the one that it joined."""

    id: int
    born: int
    ended: int | None = None
    parent: int | None = None
    heir: int | None = None


@dataclass(frozen=True)
class Sighting:
    """The results at one look. Times are in microseconds.

    Attributes:
        clock: The model's clock at the last scoring.
        window: The length of a window.
        closed: The last instant of the latest window that had closed by then.
        queue: The actors in the queue, each with the start of its stay.
        lives: The communities that have begun or ended since the close that was seen before.
    """

    clock: int
    window: int
    closed: int
    queue: Mapping[ActorId, int]
    lives: Sequence[CommunityLife] = ()

    def close_after(self, instant: int) -> int:
        """Return the last instant of the window in which an instant lies."""
        return instant + (self.closed - instant) % self.window


class _Happening(NamedTuple):
    kind: AlertKind
    at: int
    known_at: int
    """The clock from which it could be told."""
    actor: ActorId | None = None
    community: int | None = None
    other: int | None = None


def notice(outbox: Outbox, seen: Sighting, settings: AlertSettings, present: int) -> list[Alert]:
    """Return the alerts that a look calls for, and move the outbox's watch on.

    Args:
        outbox: Holds what the last look saw. If it has no watch, nothing is news.
        seen: What this look sees.
        settings: Say which kinds are wanted, and what is too old.
        present: The time of day.
    """
    watch = outbox.watch
    outbox.watch = _watch_after(watch or AlertWatch(closed=seen.closed), seen)
    if watch is None:
        return []
    oldest = present - span_micros(settings.alert_max_age)
    happenings = [*sorted(_changes(watch, seen), key=lambda one: one.at), *_arrivals(watch, seen)]
    return [
        _alert(one, outbox.salt, present)
        for one in happenings
        if one.kind in settings.alert_kinds and one.known_at >= oldest
    ]


def _arrivals(watch: AlertWatch, seen: Sighting) -> Iterator[_Happening]:
    """An actor is news again only after a window outside the queue.

    The start of its stay would not do as the test: a replay can move it, and so does a long stay.
    """
    last_seen = dict(watch.queued)
    for actor, since in seen.queue.items():
        if actor not in last_seen or since > last_seen[actor] + seen.window:
            yield _Happening("attention", since, seen.clock, actor=actor)


def _changes(watch: AlertWatch, seen: Sighting) -> Iterator[_Happening]:
    """Only closed windows count, and only the communities that were alive at some close."""
    for life in seen.lives:
        first_close = seen.close_after(life.born)
        if life.ended is not None and life.ended <= first_close:
            continue
        if watch.closed < life.born <= seen.closed:
            kind: AlertKind = "birth" if life.parent is None else "split"
            yield _Happening(kind, life.born, first_close, community=life.id, other=life.parent)
        if life.ended is not None and watch.closed < life.ended <= seen.closed:
            kind = "death" if life.heir is None else "merge"
            last_close = seen.close_after(life.ended)
            yield _Happening(kind, life.ended, last_close, community=life.id, other=life.heir)


def _watch_after(watch: AlertWatch, seen: Sighting) -> AlertWatch:
    left = [
        (actor, clock)
        for actor, clock in watch.queued
        if actor not in seen.queue and seen.clock - clock <= seen.window
    ]
    # While a scoring is being written, a stay can begin after the clock of the one before.
    queued = left + [(actor, max(seen.clock, since)) for actor, since in seen.queue.items()]
    return AlertWatch(closed=max(watch.closed, seen.closed), queued=queued[-_ACTORS_RECALLED:])


def _alert(happening: _Happening, salt: str, present: int) -> Alert:
    kind, at, _, actor, community, other = happening
    key = sha256(repr((salt, kind, at, actor, community)).encode()).hexdigest()[:32]
    return Alert(
        key=key, kind=kind, at=at, noticed=present, actor=actor, community=community, other=other
    )
