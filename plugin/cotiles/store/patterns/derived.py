"""Reads and writes the relationships that patterns give."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from cotiles.store import times
from cotiles.store.locking.writer import Writer
from cotiles.store.store import Store
from cotiles.store.times import EARLIEST
from cotiles.stream.interactions import ActorId, Interaction, Interactions
from cotiles.stream.time import SECOND

_CREATED_AT_ONCE = 5000


class DerivedRow(NamedTuple):
    """All that one derived interaction says. `event` is the label or type of its event."""

    source: ActorId
    target: ActorId
    time: int
    labels: tuple[str, ...]
    amount: float | None
    event: str
    event_id: str | int | None


def read_derived(store: Store, after: int, until: int) -> dict[DerivedRow, list[str]]:
    """The stored rows with `after < time <= until`, each with the element ids of its copies."""
    [columns] = store.read("store/patterns/derived", **_span(after, until))
    names = ("sources", "targets", "times", "labels", "amounts", "events", "eventIds")
    rows = map(DerivedRow, *(map(_hashable, columns[name]) for name in names))
    elements = defaultdict(list)
    for row, element in zip(rows, columns["elements"], strict=True):
        elements[row].append(element)
    return elements


def latest_derived(store: Store, until: int, skip: int = 0) -> int | None:
    """The time of the latest row up to an instant, once `skip` later ones are passed over."""
    rows = store.read("store/patterns/latest", **_span(EARLIEST, until), skip=skip)
    return rows[0]["time"] if rows else None


def derived_after(store: Store) -> int:
    """The instant up to which expiry has deleted the rows, so that none is derived again."""
    return (store.model_node() or {}).get("derivedAfter", EARLIEST)


def events_behind(store: Store, actor: ActorId, rows: Sequence[Interaction]) -> list[str | None]:
    """Name the event of each of an actor's interactions, as in `Tweet 17`.

    Returns:
        A name for each row, or None for one that no pattern gave.
    """
    if not rows or not store.schema.mapping.patterns:
        return [None] * len(rows)
    span = _span(min(row.time for row in rows) - 1, max(row.time for row in rows))
    stored = store.read("store/patterns/events_of_actor", actor=actor, **span)
    keys = _keys((row["source"], row["target"], row["time"], row["labels"]) for row in stored)
    events = defaultdict(list)
    for key, found in zip(keys, stored, strict=True):
        events[key].append(found)
    names = []
    for key, row in zip(_keys(row[:4] for row in rows), rows, strict=True):
        # Of events that differ in nothing but their amounts, each row takes its own.
        amounts = [found["amount"] for found in events[key]]
        position = amounts.index(row.amount) if row.amount in amounts else 0
        names.append(events[key].pop(position)["event"] if amounts else None)
    return names


def _keys(rows: Iterable[tuple]) -> list[tuple]:
    """The ends, time and labels of each row, with the labels spelled as the model spells them."""
    return [(*row[:3], *row.labels) for row in Interactions.from_rows(rows)]


def delete_derived(writer: Writer, elements: Sequence[str]) -> None:
    """Delete the relationships with these element ids, which were read a moment ago."""
    writer.send_rows("store/patterns/delete", elements)


def create_derived(writer: Writer, rows: Sequence[DerivedRow]) -> None:
    """Create a relationship for each row, in transactions of bounded size and in time order."""
    ordered = sorted(rows, key=lambda row: row.time)
    for first in range(0, len(ordered), _CREATED_AT_ONCE):
        writer.send("store/patterns/create", **_columns(ordered[first : first + _CREATED_AT_ONCE]))


def _columns(rows: list[DerivedRow]) -> dict[str, Any]:
    sources, targets, instants, labels, amounts, events, event_ids = zip(*rows, strict=True)
    positions = {actor: at for at, actor in enumerate(dict.fromkeys(sources + targets))}
    kinds = {event: at for at, event in enumerate(dict.fromkeys(events))}
    return {
        "actors": list(positions),
        "sources": [positions[actor] for actor in sources],
        "targets": [positions[actor] for actor in targets],
        "epochSeconds": [instant // SECOND for instant in instants],
        "nanoseconds": [instant % SECOND * 1000 for instant in instants],
        "labels": [list(names) or None for names in labels],
        "amounts": list(amounts),
        "kinds": list(kinds),
        "events": [kinds[event] for event in events],
        "eventIds": list(event_ids),
    }


def _span(after: int, until: int) -> dict[str, Any]:
    for bounds in times.ranges(after, until, "datetime"):
        if bounds["kind"] == "datetime":
            return {"low": bounds["low"], "high": bounds["high"]}
    return {"low": None, "high": None}


def _hashable(value: Any) -> Any:
    if value is False:
        return None
    return tuple(value) if isinstance(value, list | bytearray) else value
