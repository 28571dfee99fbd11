"""Erases actors, as a right to erasure asks."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.terminal import say
from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings

if TYPE_CHECKING:
    from cotiles.pipeline.forgetting import Footprint


def forget(
    actors: Annotated[list[str], typer.Argument(metavar="ID...", help="The actors' ids.")],
    connection: ConnectionSettings,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
) -> None:
    """Delete actors with all their relationships, and erase their ids from every result."""
    from cotiles.pipeline import forgetting
    from cotiles.store.store import open_store

    with open_store(connection) as store:
        found = forgetting.footprints(store, forgetting.ids_spelled(store, actors))
        say(f"To be deleted from {store.database.place}:")
        for footprint in found:
            say(f"  {footprint.id!r}: {_described(footprint)}")
        say("Every model's results and records will lose these ids. This cannot be undone.")
        if not yes:
            _confirm()
        forgetting.forget(store, [footprint.id for footprint in found])
    deleted = sum(footprint.nodes > 0 for footprint in found)
    say(f"Forgot {counted(deleted, 'actor')}.")
    if missing := [repr(footprint.id) for footprint in found if not footprint.nodes]:
        say(
            f"No node has the id {' or '.join(missing)}. Anything that cotiles had kept of it is "
            "erased. If you expected a node, check the spelling.",
            stderr=True,
        )
    say("Backups, transaction logs, and the files that you loaded or exported are not changed.")


def _described(footprint: "Footprint") -> str:
    if not footprint.nodes:
        return "no node has this id, so only what cotiles may have kept of it"
    parts = [counted(footprint.nodes, "node"), counted(footprint.interactions, "interaction")]
    if others := footprint.relationships:
        types = ", ".join(f"{count:,} {name}" for name, count in others.items())
        parts.append(f"{counted(sum(others.values()), 'other relationship')} ({types})")
    return ", ".join(parts)


def _confirm() -> None:
    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError("Nothing was deleted, as there is no terminal to ask on. Add --yes.")
    typer.confirm("Delete?", abort=True, err=True)
