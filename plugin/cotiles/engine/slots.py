"""Names of actors or labels, and the numbered slots that stand for them in the compiled state."""

from collections.abc import Iterable
from copy import copy
from typing import Self

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.order import as_text
from cotiles.stream.interactions import ActorId


class Slots:
    def __init__(self, names: Iterable[ActorId] = ()) -> None:
        self.names = list(names)
        self._slot = {name: slot for slot, name in enumerate(self.names)}
        self._order = np.zeros(0, np.int32)
        self._sorted = self._texts = np.zeros(0, object)

    def __len__(self) -> int:
        return len(self.names)

    def copy(self) -> Self:
        twin = copy(self)
        twin.names, twin._slot = self.names.copy(), self._slot.copy()
        return twin

    def of(self, names: Iterable[ActorId]) -> list[int]:
        """The slots of these names; a new name gets the next."""
        slots, known = [], self._slot
        for name in names:
            slot = known.get(name)
            if slot is None:
                slot = known[name] = len(self.names)
                self.names.append(name)
            slots.append(slot)
        return slots

    def in_text_order(self, used: NDArray[np.bool_]) -> tuple[NDArray[np.int32], NDArray]:
        """The used slots, sorted by name, and those names."""
        if len(self._order) < len(self.names):
            self._sort()
        kept = used[self._order]
        return self._order[kept], self._sorted[kept]

    def _sort(self) -> None:
        """Merge the new names into those sorted before."""
        done = len(self._order)
        names = self.names[done:]
        texts = list(map(as_text, names))
        order = np.array(sorted(range(len(texts)), key=texts.__getitem__))
        new = np.fromiter(texts, object)[order]
        places = _places_among(self._texts, new)
        self._texts = np.insert(self._texts, places, new)
        self._sorted = np.insert(self._sorted, places, np.fromiter(names, object)[order])
        self._order = np.insert(self._order, places, done + order)


def _places_among(old: NDArray[np.object_], new: NDArray[np.object_]) -> NDArray[np.intp]:
    """As `np.searchsorted`. Where many texts are new, merging reads fewer than searching would."""
    if len(new) * len(old).bit_length() <= len(old):
        return np.searchsorted(old, new)
    merged = np.argsort(np.concatenate([old, new]), kind="stable")
    return np.flatnonzero(merged >= len(old)) - np.arange(len(new))


class Recoder:
    """Turns a batch's codes into slots, looking each name up once."""

    def __init__(self, names: NDArray[np.object_]) -> None:
        self._names = names
        self._slots: Slots | None = None
        self._known = np.zeros(0, np.int32)

    def __call__(self, codes: NDArray[np.int32], slots: Slots) -> NDArray[np.int32]:
        if slots is not self._slots:
            self._slots, self._known = slots, np.full(len(self._names), -1, np.int32)
        new = np.unique(codes[self._known[codes] < 0])
        self._known[new] = slots.of(self._names[new].tolist())
        return self._known[codes]
