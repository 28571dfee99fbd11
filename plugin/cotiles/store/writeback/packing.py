"""An actor's memberships packed into bytes, which are quick to make and compare for all actors."""

import struct
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cotiles.engine.members import Changes
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries
from cotiles.store.times import epoch
from cotiles.stream.time import SECOND

PackedMemberships = bytes
"""A record of `_COLUMNS` for each of an active actor's communities, in the order of their ids."""

_ROLES = ("periphery", "core")
_UNKNOWN = np.iinfo(np.int64).min
_COLUMNS = np.dtype([("community", "=i8"), ("since", "=i8"), ("core", "?"), ("primary", "?")])
_PACKED = struct.Struct("=qq??")


def of_snapshot(snapshot: Snapshot) -> list[PackedMemberships]:
    """In the order of its actors."""
    members = snapshot.members
    return _pack(
        members.indptr,
        snapshot.community_ids[members.indices],
        snapshot.since,
        (members + snapshot.cores).data > 1,
        members.indices == snapshot.primary[row_of_entries(members)],
    )


def after(
    changes: Changes, before: list[PackedMemberships | None], opened: int | None
) -> list[PackedMemberships]:
    """A membership keeps its `since`, and a new one begins at `opened`.

    Where that or the actor's memberships `before` are None, the graph alone knows which are new.
    """
    count, held = len(before), [packed or b"" for packed in before]
    old = np.frombuffer(b"".join(held), _COLUMNS)
    holder = np.repeat(np.arange(count), np.fromiter(map(len, held), int, count) // _PACKED.size)
    _, now, then = np.intersect1d(
        changes.community * count + changes.actor,
        old["community"] * count + holder,
        return_indices=True,
    )
    new = [_UNKNOWN if packed is None or opened is None else opened for packed in before]
    since = np.array(new, np.int64)[changes.actor]
    since[now] = old["since"][then]
    bounds = np.searchsorted(changes.actor, np.arange(count + 1))
    return _pack(bounds, changes.community, since, changes.core, changes.primary)


def of_graph(values: list[Any], links: list[list[Any]]) -> PackedMemberships | None:
    """The reverse of `unpack`; None if someone has made them disagree."""
    try:
        packed = b"".join(
            _PACKED.pack(c, seconds * SECOND + nanos // 1000, role == "core", c == values[2])
            for c, role, (seconds, nanos) in links
        )
    except (struct.error, TypeError):
        return None
    return packed if unpack(packed) == (values, links) else None


def unpack(packed: PackedMemberships) -> tuple[list[Any], list[list[Any]]]:
    """The values of `MEMBERSHIP_PROPERTIES`, and each link as write_memberships.cypher takes it."""
    ids, core_ids, chosen, links = [], [], None, []
    for community, since, core, primary in _PACKED.iter_unpack(packed):
        ids.append(community)
        if core:
            core_ids.append(community)
        if primary:
            chosen = community
        links.append([community, _ROLES[core], None if since == _UNKNOWN else epoch(since)])
    return [ids, core_ids, chosen, "core" if core_ids else "periphery" if ids else "none"], links


def _pack(bounds: NDArray, *columns: NDArray) -> list[PackedMemberships]:
    records = np.rec.fromarrays(list(columns), _COLUMNS).tobytes()
    ends = (bounds.astype(np.int64) * _PACKED.size).tolist()
    return [records[first:end] for first, end in pairwise(ends)]
