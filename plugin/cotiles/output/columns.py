"""A snapshot as columns, under the graph's property names. Times are `datetime64[us]`, in UTC."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cotiles.attention.assessment import assess_actors
from cotiles.attention.judging import verdict_column
from cotiles.engine.snapshot import Snapshot
from cotiles.engine.sparse import row_of_entries, row_sizes
from cotiles.scores.names import describe_communities
from cotiles.scores.strength import rate_communities

Columns: TypeAlias = dict[str, NDArray | list]
"""A masked array stands for a column with gaps."""

_ROLES = np.array(["none", "periphery", "core"], dtype=object)


def actor_columns(snapshot: Snapshot) -> Columns:
    members, cores, ids = snapshot.members, snapshot.cores, snapshot.community_ids
    return {
        "id": snapshot.graph.actors,
        "communityId": _ids_with_gaps(np.append(ids, 0)[snapshot.primary]),
        "communityRole": _ROLES[np.sign(row_sizes(members)) + np.sign(row_sizes(cores))],
        "communityIds": _id_lists(members, ids),
        "coreCommunityIds": _id_lists(cores, ids),
        "degree": snapshot.graph.degrees.astype(np.int64),
        **assess_actors(snapshot),
        "verdict": verdict_column(snapshot),
    }


def community_columns(snapshot: Snapshot) -> Columns:
    count = len(snapshot.community_ids)
    return {
        "id": snapshot.community_ids,
        **describe_communities(snapshot),
        "size": np.bincount(snapshot.members.indices, minlength=count),
        "coreSize": np.bincount(snapshot.cores.indices, minlength=count),
        "active": np.ones(count, bool),
        "bornAt": _times(snapshot.born_at),
        "endedAt": np.full(count, "NaT", "datetime64[us]"),
        **rate_communities(snapshot),
    }


def membership_columns(snapshot: Snapshot) -> Columns:
    members = snapshot.members
    return {
        "actor": snapshot.graph.actors[row_of_entries(members)],
        "communityId": snapshot.community_ids[members.indices],
        "role": _ROLES[(members + snapshot.cores).data],
        "since": _times(snapshot.since),
    }


def event_columns(snapshot: Snapshot) -> Columns:
    events = snapshot.events
    return {
        "kind": np.array([event.kind for event in events], dtype=object),
        "communityId": np.array([event.community for event in events], np.int64),
        "otherId": _ids_with_gaps(np.array([event.other or 0 for event in events], np.int64)),
        "at": _times([event.at for event in events]),
        "coreSizeBefore": np.array([event.size_before for event in events], np.int64),
        "coreSizeAfter": np.array([event.size_after for event in events], np.int64),
    }


def window_counts(snapshot: Snapshot) -> dict[str, int]:
    """None of them needs scoring, so that a backfill can afford them for every window."""
    kinds = [event.kind for event in snapshot.events]
    return {
        "interactions": snapshot.arrivals,
        "selfLoops": snapshot.self_loops,
        "liveInteractions": len(snapshot.interactions),
        "edges": len(snapshot.graph.ends),
        "actors": len(snapshot.graph.actors),
        "members": int(np.count_nonzero(row_sizes(snapshot.members))),
        "coreActors": int(np.count_nonzero(row_sizes(snapshot.cores))),
        "communities": len(snapshot.community_ids),
        **{f"{kind}s": kinds.count(kind) for kind in ("birth", "death", "merge", "split")},
    }


def window_columns(snapshot: Snapshot) -> Columns:
    return {
        "index": np.array([snapshot.index]),
        "start": _times([snapshot.start]),
        "end": _times([snapshot.end]),
        "provisional": np.array([not snapshot.closed]),
        **{name: np.array([count]) for name, count in window_counts(snapshot).items()},
    }


def _times(micros: NDArray | list[int]) -> NDArray[np.datetime64]:
    return np.asarray(micros, np.int64).view("datetime64[us]")


def _ids_with_gaps(ids: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.ma.masked_array(ids, ids == 0)


def _id_lists(matrix: csr_array, ids: NDArray[np.int64]) -> list[list[int]]:
    values, start = ids[matrix.indices].tolist(), matrix.indptr.tolist()
    return [values[start[row] : start[row + 1]] for row in range(matrix.shape[0])]
