"""Lists the loads, or takes some back."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings

if TYPE_CHECKING:
    from cotiles.store.store import Store
    from cotiles.store.upkeep.unloading import Unloading


def unload(
    connection: ConnectionSettings,
    numbers: Annotated[
        list[int] | None,
        typer.Argument(help="The loads to take back. With none, the loads are listed."),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would go, and delete nothing.")
    ] = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """List the loads, or take some back: delete the interactions and actors that they added."""
    from cotiles.store.store import open_store
    from cotiles.store.upkeep import unloading

    with open_store(connection, MappingSettings()) as store:
        if not numbers:
            _list(store, form)
            return
        _announce(unloading.plan_unloading(store, numbers))
        if dry_run:
            return
        if not yes:
            _confirm(store)
        done = unloading.unload(store, numbers)
    say(f"Deleted {counted(done.interactions, 'interaction')} and {counted(done.actors, 'actor')}.")
    say("`cotiles run`, or a service that is running, brings the results up to date.")


def _list(store: "Store", form: Format) -> None:
    from cotiles.store.upkeep.unloading import list_loads

    loads = list_loads(store)
    if form != Format.TABLE:
        print_table(loads, form)
    elif loads:
        print_table([_for_people(load) for load in loads])
        say("`cotiles unload NUMBER` takes one back.")
    else:
        say(
            "No load is recorded in this graph. To take back one that an earlier cotiles made, "
            "first repeat it as it was with --adopt."
        )


def _for_people(load: dict) -> dict:
    return {
        "load": load["load"],
        "loaded (UTC)": f"{load['loadedAt']:%Y-%m-%d %H:%M}",
        "sources": _named(load["sources"]) + ("" if load["finished"] else " (not finished)"),
        "labels": load["labels"],
        "interactions": load["interactions"],
        "period": f"{load['first'].date()} to {load['last'].date()}",
    }


def _named(sources: list[str]) -> str:
    first, *others = sources
    return f"{first} and {len(others):,} more" if others else first


def _announce(plan: "Unloading") -> None:
    for load in plan.loads:
        started = f"{load.started_at:%Y-%m-%d %H:%M} UTC"
        say(f"Load {load.number} read {_named(load.sources)} on {started}.")
    say(
        f"Unloading deletes {counted(plan.interactions, 'interaction')}, "
        f"and {counted(plan.actors, 'actor')} that nothing else uses."
    )
    if plan.annotated:
        say(f"Properties that were later added to {plan.annotated:,} of the interactions go too.")
    for load in plan.relying:
        say(
            f"Load {load.number} may share some of these rows. "
            f"To keep all of its own, load {_named(load.sources)} again afterwards."
        )


def _confirm(store: "Store") -> None:
    if not sys.stdin.isatty():
        raise InputError("Nothing was deleted, since there is no terminal to ask on. Add --yes.")
    typer.confirm(f"Delete them from {store.database.place}?", abort=True, err=True)
