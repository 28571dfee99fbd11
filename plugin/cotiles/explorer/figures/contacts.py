"""Places an actor's contacts around it. Each has the same place in the pictures of then and now."""

import math
from itertools import zip_longest
from typing import NamedTuple

from cotiles.explorer.sources.contacts import Acquaintance, ContactsView

_MOST_DRAWN = 26
_ROW_PIXELS = 21
_REACH_PIXELS = 88
_FLATNESS = 0.8
"""Under 1, the arcs stop short of the poles, where names would run into each other."""


class Spoke(NamedTuple):
    """A contact, with its place in pixels from the actor."""

    tie: Acquaintance
    x: float
    y: float


class Wheel(NamedTuple):
    """The drawn contacts, and the height of the picture in pixels."""

    spokes: list[Spoke]
    height: int


def drawn_contacts(view: ContactsView) -> list[Acquaintance]:
    """Choose the busiest of each period in turn, so that neither crowds the other out."""
    now = [tie for tie in view.contacts if tie.now]
    then = sorted((tie for tie in view.contacts if tie.then), key=lambda tie: -tie.then)
    in_turn = {tie.contact.id: tie for pair in zip_longest(now, then) for tie in pair if tie}
    return list(in_turn.values())[:_MOST_DRAWN]


def contacts_wheel(ties: list[Acquaintance]) -> Wheel:
    """Put the contacts on two arcs, those of one community next to each other."""
    ordered = sorted(ties, key=lambda tie: (tie.contact.community_id or math.inf, not tie.then))
    rows = math.ceil(len(ordered) / 2)
    spokes = []
    for place, tie in enumerate(ordered):
        is_right = place >= rows
        y = (place % rows - (rows - 1) / 2) * _ROW_PIXELS
        x = _REACH_PIXELS * math.sqrt(1 - _FLATNESS * (2 * y / (rows * _ROW_PIXELS)) ** 2)
        # The order runs down the left arc and up the right one.
        spokes.append(Spoke(tie, round(x, 1), -y) if is_right else Spoke(tie, round(-x, 1), y))
    return Wheel(spokes, max(rows, 3) * _ROW_PIXELS + 12)
