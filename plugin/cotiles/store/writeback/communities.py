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

VALUES = ("name", "labels", "size", "coreSize", "strength", "strengthLevel")
"""The keys of a row's `values`, in the order in which verify/communities.cypher reads them."""

LONGEST_COMMUNITY_NAME = 2000
"""A name is indexed, and a key of more than 8 kB would fail every write-back."""

_WITHOUT_MEMBERS = {"size": 0, "coreSize": 0, "strength": None, "strengthLevel": None}
_STALE = dict.fromkeys(key for names in FEATURES.values() for key in names.community_properties)


def living(snapshot: Snapshot) -> Living:
    """Return the rows of a snapshot's communities."""
    columns = community_columns(snapshot)
    return {
        community: {
            "id": community,
            "values": {
                "name": columns["name"][row][:LONGEST_COMMUNITY_NAME],
                "labels": columns["labels"][row],
                "size": int(columns["size"][row]),
                "coreSize": int(columns["coreSize"][row]),
                "strength": float(columns["strength"][row]),
                "strengthLevel": columns["strengthLevel"][row],
            },
            "bornAt": epoch(int(snapshot.born_at[row])),
        }
        for row, community in enumerate(snapshot.community_ids.tolist())
    }


def endings(snapshot: Snapshot) -> dict[int, int]:
    """Return the instant of each death or merge since the last closed window, by community."""
    ending = (event for event in snapshot.events if event.kind in ("death", "merge"))
    return {event.community: event.at for event in ending}


def ended(ends: dict[int, int], before: Living) -> list[Row]:
    """Return the rows of communities that have ended, given their rows while they lived."""
    rows = []
    for community, at in ends.items():
        emptied = before[community]["values"] | _WITHOUT_MEMBERS
        rows.append(before[community] | {"values": emptied, "endedAt": epoch(at)})
    return rows


def lineage(snapshot: Snapshot) -> list[Row]:
    """Return a row for each merge and split in a snapshot's window."""
    return [
        {"kind": event.kind, "id": event.community, "other": event.other, "at": epoch(event.at)}
        for event in snapshot.events
        if event.other is not None
    ]


def write_communities(writer: Writer, rows: list[Row]) -> None:
    """Write these rows, and name the properties of other methods that go stale with them."""
    writer.send_rows("store/communities/write", rows, stale=_STALE)


def pack(communities: Living) -> bytes:
    """Turn the rows into the bytes that a checkpoint stores."""
    return zlib.compress(json.dumps(list(communities.values())).encode(), 1)


def unpack(data: bytes) -> Living:
    """Reverse `pack`."""
    return {row["id"]: row for row in json.loads(zlib.decompress(data))}
