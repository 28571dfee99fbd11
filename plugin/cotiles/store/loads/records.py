"""The record of each load, on a `CotilesLoad` node. Every model shares them.

A load's number stands as `cotilesLoad` on each relationship and actor that it created.
"""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, Self

from cotiles.readers import Batches
from cotiles.settings.mapping import MappingSettings
from cotiles.store.locking.fence import Fence
from cotiles.store.store import Store


@dataclass(frozen=True)
class LoadRecord:
    """One command, or one call of `Graph.write`, that added to the graph."""

    number: int
    started_at: datetime
    finished: bool
    sources: list[str]
    labels: str
    """Which columns the labels came from."""
    rows: int
    """How many rows its sources had, including those that the graph had already."""
    shared: bool
    """The graph had some of those rows already."""
    first: int
    last: int
    """The times of its sources' earliest and latest rows, in microseconds."""
    mapping: MappingSettings

    @classmethod
    def from_node(cls, node: dict[str, Any]) -> Self:
        """From the properties of a `CotilesLoad` node."""
        as_stored = ("number", "finished", "sources", "labels", "rows", "shared", "first", "last")
        return cls(
            **{key: node[key] for key in as_stored},
            started_at=node["startedAt"].to_native(),
            mapping=MappingSettings.model_validate_json(node["mapping"]),
        )

    def meets(self, other: "LoadRecord") -> bool:
        """Whether the two loads' spans of time overlap."""
        return self.first <= other.last and other.first <= self.last


class OpenLoad(NamedTuple):
    """A load that has begun: its number, and the element id of its record."""

    number: int
    element: str


def read_loads(store: Store, numbers: Iterable[int] | None = None) -> list[LoadRecord]:
    """The loads with these numbers, or all of them, the oldest first."""
    rows = store.read("store/loads/read", numbers=None if numbers is None else list(numbers))
    return [LoadRecord.from_node(row["record"]) for row in rows]


def lookalike_of(store: Store, number: int) -> LoadRecord | None:
    """The latest other load with the same sources and number of rows, and times that overlap."""
    loads = {load.number: load for load in read_loads(store)}
    load = loads.pop(number, None)
    for other in reversed(loads.values()):
        if load and (other.sources, other.rows) == (load.sources, load.rows) and other.meets(load):
            return other
    return None


def spans_of(batches: Batches) -> list[tuple[int, int]]:
    """The times of the first and the last row of each source that has any, in order."""
    return sorted(
        (report.first, report.last)
        for report in batches.reports
        if report.first is not None and report.last is not None
    )


def label_columns(batches: Batches) -> str:
    """Which columns the sources' labels come from, in words for the list of loads."""
    columns = []
    for report in batches.reports:
        if "labels" in report.facts:
            columns.append(report.facts["labels"])
        if "text" in report.facts:
            columns.append(f"the text in {report.facts['text'].partition(':')[0]}")
    return ", ".join(dict.fromkeys(columns))


def interrupted_load(store: Store, batches: Batches) -> OpenLoad | None:
    """The latest load, if it was of these sources and did not finish."""
    rows = store.read("store/loads/unfinished", signature=_signature(store, batches))
    return OpenLoad(**rows[0]) if rows else None


def begin_load(fence: Fence, batches: Batches, shared: bool) -> OpenLoad:
    """Record a load before it writes, so that an interrupted one can be taken back too."""
    values = _describe(fence.store, batches) | {"shared": shared}
    signature = _signature(fence.store, batches)
    row = fence.write("store/loads/begin", values=values, signature=signature)
    return OpenLoad(row["number"], row["element"])


def note_replacement(fence: Fence, numbers: list[int], batches: Batches) -> None:
    """Record that interactions of these loads now have their labels from these sources."""
    labels, from_text = label_columns(batches), _has_text(batches)
    fence.write("store/loads/set_labels", numbers=numbers, labels=labels, fromText=from_text)


def _has_text(batches: Batches) -> bool:
    return any("text" in report.facts for report in batches.reports)


def _describe(store: Store, batches: Batches) -> dict[str, Any]:
    spans = spans_of(batches)
    return {
        "sources": [report.name for report in batches.reports],
        "labels": label_columns(batches),
        "fromText": _has_text(batches),
        "rows": batches.rows,
        "first": spans[0][0],
        "last": max(last for _, last in spans),
        "mapping": store.schema.mapping.model_dump_json(),
    }


def _signature(store: Store, batches: Batches) -> str:
    return hashlib.sha256(json.dumps(_describe(store, batches)).encode()).hexdigest()
