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
    """Pack the memberships of each of a snapshot's actors, in their order."""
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
    """Pack the memberships that the changed actors have now.

    A membership that an actor had before keeps its `since`, and a new one begins at `opened`.
    Where we cannot tell which are new, `since` is left unknown, for the query to fill in.

    Args:
        changes: The changed actors with all their memberships.
        before: What each of them had in the graph, or None if that is not to be trusted.
        opened: When the open window began, or None if the graph's memberships were never read.
    """
    actors = len(before)
    held = [packed or b"" for packed in before]
    old = np.frombuffer(b"".join(held), _COLUMNS)
    memberships_of_each = np.fromiter(map(len, held), int, actors) // _PACKED.size
    old_actor = np.repeat(np.arange(actors), memberships_of_each)
    # Each pair of a community and an actor becomes one number, so that the two sets can be matched.
    _, among_new, among_old = np.intersect1d(
        changes.community * actors + changes.actor,
        old["community"] * actors + old_actor,
        return_indices=True,
    )
    begins = [_UNKNOWN if packed is None or opened is None else opened for packed in before]
    since = np.array(begins, np.int64)[changes.actor]
    since[among_new] = old["since"][among_old]
    bounds = np.searchsorted(changes.actor, np.arange(actors + 1))
    return _pack(bounds, changes.community, since, changes.core, changes.primary)


def of_graph(values: list[Any], links: list[list[Any]]) -> PackedMemberships | None:
    """Pack what a node holds, or return None if someone has made its values and links disagree."""
    records = []
    try:
        for community, role, (seconds, nanoseconds) in links:
            since = seconds * SECOND + nanoseconds // 1000
            is_primary = community == values[2]
            records.append(_PACKED.pack(community, since, role == "core", is_primary))
    except (struct.error, TypeError):
        return None
    packed = b"".join(records)
    as_packed = [_link(*record[:3]) for record in _PACKED.iter_unpack(packed)]
    return packed if values_of(packed) == values and as_packed == links else None


def values_of(packed: PackedMemberships) -> list[Any]:
    """Return the values of `MEMBERSHIP_PROPERTIES`."""
    ids = []
    core_ids = []
    primary_id = None
    for community, _, is_core, is_primary in _PACKED.iter_unpack(packed):
        ids.append(community)
        if is_core:
            core_ids.append(community)
        if is_primary:
            primary_id = community
    role = _ROLES[bool(core_ids)] if ids else "none"
    return [ids, core_ids, primary_id, role]


def links_since(
    before: PackedMemberships, now: PackedMemberships
) -> tuple[list[list[Any]], list[int], bool]:
    """Return the links that are new or altered, the communities of the rest, and if any is gone."""
    had = {record[:3] for record in _PACKED.iter_unpack(before)}
    added = []
    kept = []
    for community, since, is_core, _ in _PACKED.iter_unpack(now):
        if (community, since, is_core) in had:
            kept.append(community)
        else:
            added.append(_link(community, since, is_core))
    return added, kept, len(kept) < len(had)


def _link(community: int, since: int, is_core: bool) -> list[Any]:
    return [community, _ROLES[is_core], None if since == _UNKNOWN else epoch(since)]


def _pack(bounds: NDArray, *columns: NDArray) -> list[PackedMemberships]:
    """Cut the records into a piece for each actor, at these positions."""
    records = np.rec.fromarrays(list(columns), _COLUMNS).tobytes()
    ends = (bounds.astype(np.int64) * _PACKED.size).tolist()
    return [records[first:end] for first, end in pairwise(ends)]
