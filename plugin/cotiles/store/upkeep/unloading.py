"""Lists the loads, and takes them back."""

from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any, NamedTuple

from cotiles.errors import InputError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.loads import written
from cotiles.store.loads.records import LoadRecord, read_loads
from cotiles.store.loads.turns import BULK_ROLE, LEASE
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.reading.pruning import changes_before_deleting
from cotiles.store.reading.state import read_state
from cotiles.store.schema import Schema
from cotiles.store.store import Store
from cotiles.store.upkeep.migrations import migrate
from cotiles.store.upkeep.removal import reset
from cotiles.stream.time import to_datetime

LIST_COLUMNS = [
    *("load", "loadedAt", "sources", "labels"),
    *("interactions", "first", "last", "finished"),
]


class Unloading(NamedTuple):
    """What taking some loads back deletes."""

    loads: list[LoadRecord]
    interactions: int
    actors: int
    annotated: int
    """How many of the interactions have a property that someone added after they were loaded."""
    relying: list[LoadRecord]
    """Later loads that found some of their rows in the graph, perhaps among those that go."""


def list_loads(store: Store) -> list[dict[str, Any]]:
    """A row for each load, the oldest first, with how many of its interactions are in the graph."""
    loads = read_loads(store)
    interactions, _ = written.count_interactions(store, loads)
    return [
        {
            "load": load.number,
            "loadedAt": load.started_at.replace(microsecond=0),
            "sources": load.sources,
            "labels": load.labels,
            "interactions": interactions[load.number],
            "first": to_datetime(load.first),
            "last": to_datetime(load.last),
            "finished": load.finished,
        }
        for load in loads
    ]


def plan_unloading(store: Store, numbers: Iterable[int]) -> Unloading:
    """What `unload` would delete. Nothing is written."""
    going, staying = _split(store, numbers)
    interactions, annotated = written.count_interactions(store, going)
    actors = written.count_unused_actors(store, going, staying)
    relying = [later for later in staying if any(_may_rely(later, load) for load in going)]
    return Unloading(going, interactions.total(), actors, annotated, relying)


def unload(store: Store, numbers: Iterable[int]) -> Unloading:
    """Delete the interactions that these loads wrote, and the actors that this leaves unused.

    The records go last, so an interrupted call is completed by repeating it. A running service
    lends its lease meanwhile.
    """
    numbers = list(numbers)
    going, _ = _split(store, numbers)
    models = _models_that_read(store, going)
    for model in models:
        migrate(model)
    with ExitStack() as stack:
        # The models' leases come first, since a run that holds one waits for the loads' lease.
        leases = [stack.enter_context(Lease(one, model_lease(one), "command")) for one in models]
        lease = stack.enter_context(Lease(store, LEASE, BULK_ROLE))
        plan = plan_unloading(store, numbers)
        if plan.interactions or plan.actors:
            for held in leases:
                held.write("store/model/set", values=changes_before_deleting(held.store))
            _start_over(leases, plan)
        actors = written.delete(lease, *_split(store, numbers))
    return plan._replace(actors=actors)


def _models_that_read(store: Store, loads: list[LoadRecord]) -> list[Store]:
    """They are in the order of their prefixes, so that two commands cannot deadlock."""
    types = {name for load in loads for name in load.mapping.relationship_types}
    rows = sorted(store.read("store/model/read_all"), key=lambda row: row["prefix"])
    schemas = (
        Schema(MappingSettings.model_validate_json(row["mapping"]), row["prefix"]) for row in rows
    )
    return [store.under(one) for one in schemas if types & set(one.mapping.relationship_types)]


def _start_over(leases: list[Lease], plan: Unloading) -> None:
    """Reset the models that a replay would not bring to the results of what is left.

    A run would take deleted actors for forgotten ones, and keep the windows and the community ids
    that the load gave rise to. And an event clock goes back only within the kept history.
    """
    states = [read_state(lease.store) for lease in leases]
    if any(state and state.progress.only_rebuild_starts_over for state in states):
        return
    for lease, state in zip(leases, states, strict=True):
        if state is None or state.progress.latest is None:
            continue
        takes_the_latest = any(load.last >= state.progress.latest for load in plan.loads)
        if plan.actors or (takes_the_latest and not state.progress.on_wall):
            reset(lease)


def _split(store: Store, numbers: Iterable[int]) -> tuple[list[LoadRecord], list[LoadRecord]]:
    """The loads with these numbers, and the others."""
    loads, chosen = read_loads(store), set(numbers)
    if unknown := chosen - {load.number for load in loads}:
        raise InputError(
            f"{store.database.place} has no load {', '.join(sorted(map(repr, unknown)))}. "
            "`cotiles unload` with no number lists the loads."
        )
    going = [load for load in loads if load.number in chosen]
    return going, [load for load in loads if load.number not in chosen]


def _may_rely(later: LoadRecord, load: LoadRecord) -> bool:
    return later.number > load.number and later.shared and later.meets(load)
