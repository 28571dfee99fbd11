"""Community nodes and their lineage, as rows for the queries that write them.

A community that has ended keeps the name and labels of the last closed window in which it lived.
One that lived only inside an open window leaves no node. So nothing depends on when a job ran.
"""

import json
import zlib
from typing import Any

from cotiles.engine.snapshot import Snapshot
from cotiles.output.columns import community_columns
from cotiles.store.locking.writer import Writer
from cotiles.store.names import FEATURES
from cotiles.store.times import epoch

Row = dict[str, Any]
Living = dict[int, Row]
"""The rows of a window's communities, by id."""

_LONGEST_NAME = 2000  # It is indexed, and a key of more than 8 kB would fail every write-back.
_STALE = dict.fromkeys(key for names in FEATURES.values() for key in names.community_properties)


def living(snapshot: Snapshot) -> Living:
    columns = community_columns(snapshot)
    return {
        community: {
            "id": community,
            "values": {
                "name": columns["name"][row][:_LONGEST_NAME],
                "labels": columns["labels"][row],
                "size": int(columns["size"][row]),
                "coreSize": int(columns["coreSize"][row]),
            },
            "bornAt": epoch(int(snapshot.born_at[row])),
        }
        for row, community in enumerate(snapshot.community_ids.tolist())
    }


def endings(snapshot: Snapshot) -> dict[int, int]:
    """When each community of the last closed window that is now gone ended."""
    return {e.community: e.at for e in snapshot.events if e.kind in ("death", "merge")}


def ended(ends: dict[int, int], before: Living) -> list[Row]:
    return [
        before[community]
        | {"values": before[community]["values"] | {"size": 0, "coreSize": 0}, "endedAt": epoch(at)}
        for community, at in ends.items()
    ]


def lineage(snapshot: Snapshot) -> list[Row]:
    return [
        {"kind": event.kind, "id": event.community, "other": event.other, "at": epoch(event.at)}
        for event in snapshot.events
        if event.other is not None
    ]


def write_communities(writer: Writer, rows: list[Row]) -> None:
    writer.send_rows("store/communities/write", rows, stale=_STALE)


def pack(communities: Living) -> bytes:
    return zlib.compress(json.dumps(list(communities.values())).encode(), 1)


def unpack(data: bytes) -> Living:
    return {row["id"]: row for row in json.loads(zlib.decompress(data))}
