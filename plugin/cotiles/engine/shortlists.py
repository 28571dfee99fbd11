"""What the model keeps of its last closes, so that the queue for attention can look back.

The engine scores nothing. It keeps each of these windows until someone asks who stood out in it, so
a backfill scores only the few windows before those that it writes.
"""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple

from cotiles.stream.interactions import ActorId

if TYPE_CHECKING:
    from cotiles.engine.snapshot import Snapshot

CLOSES_RECALLED = 6


class Candidate(NamedTuple):
    """An actor that could be in one window's queue."""

    actor: ActorId
    score: float
    since: int
    """The start of that window, or the actor's first live interaction if that came later."""


Shortlist = list[Candidate]


def shortlist_without(shortlist: Shortlist, actors: Collection[ActorId]) -> Shortlist:
    """Return the shortlist with nothing left of these actors."""
    return [candidate for candidate in shortlist if candidate.actor not in actors]


class RecalledClose:
    """A closed window, which gives way to its shortlist once that has been drawn up."""

    def __init__(self, held: "Snapshot | Shortlist") -> None:
        self._held = held

    def shortlist(self, draw_up: "Callable[[Snapshot], Shortlist]") -> Shortlist:
        """Return the window's shortlist, which `draw_up` makes if nobody has asked before."""
        held = self._held
        if not isinstance(held, list):
            held = self._held = draw_up(held)
        return held
