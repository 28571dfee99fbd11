"""The memberships that the kernel finds, of all actors for a snapshot and of some for a tick."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.checkpoint import Checkpoint
from cotiles.stream.interactions import ActorId


class Members(NamedTuple):
    """An entry for each membership, sorted by actor and then by community."""

    actor: NDArray[np.int64]
    community: NDArray[np.int64]
    core: NDArray[np.bool_]
    primary: NDArray[np.bool_]
    since: NDArray[np.int64]

    @classmethod
    def of(
        cls,
        found: NDArray,
        ids: NDArray,
        living_ids: NDArray,
        last: Checkpoint,
        earlier: NDArray,
        start: int,
    ) -> Self:
        """A membership that the last window had keeps its `since`; any other began at `start`."""
        actor, still = found["actor"].astype(np.int64), np.flatnonzero(earlier >= 0)
        stride = max(last.next_id, int(ids.max(initial=0)) + 1)
        _, now, then = np.intersect1d(
            actor * stride + ids,
            earlier[still] * stride + last.ids[last.member_of[still]],
            assume_unique=True,
            return_indices=True,
        )
        since = np.full(len(actor), start, np.int64)
        since[now] = last.since[still[then]]
        return cls(actor, np.searchsorted(living_ids, ids), found["core"], found["primary"], since)

    def primaries(self, actors: int) -> NDArray[np.int32]:
        primary = np.full(actors, -1, np.int32)
        primary[self.actor[self.primary]] = self.community[self.primary]
        return primary


class Changes(NamedTuple):
    """Some actors, and an entry for each of their memberships, sorted as `Members` are."""

    actors: list[ActorId]
    active: NDArray[np.bool_]
    """Whether each of `actors` has a live edge."""
    involved: NDArray[np.bool_]
    """Whether each is an end of an interaction that arrived or ended."""
    actor: NDArray[np.int32]
    """A position in `actors`."""
    community: NDArray[np.int64]
    """An id."""
    core: NDArray[np.bool_]
    primary: NDArray[np.bool_]
