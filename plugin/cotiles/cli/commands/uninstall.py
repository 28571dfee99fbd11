"""Takes a model out of the graph."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from cotiles.display.terminal import say
from cotiles.display.words import counted
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings

if TYPE_CHECKING:
    from cotiles.store.upkeep.removal import Removable


def uninstall(
    connection: ConnectionSettings,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List what would be removed, and change nothing.")
    ] = False,
) -> None:
    """Remove every result, record and index of cotiles. Your data and verdicts stay."""
    from cotiles.store.store import open_store
    from cotiles.store.upkeep import removal
    from cotiles.store.verdicts import read_verdicts

    with open_store(connection, MappingSettings()) as store:
        verdicts = len(read_verdicts(store).verdicts)
        if dry_run:
            _list(removal.removable(store))
            _mention_verdicts(verdicts, store.schema.own("verdict"))
            return
        if not yes and sys.stdin.isatty() and store.model_node():
            typer.confirm(f"Remove all results from {store.database.place}?", abort=True, err=True)
        removed = removal.uninstall(store)
        others = [repr(model["prefix"]) for model in store.read("store/model/read_all")]
    say("Removed the model and its results." if removed else "There is no such model to remove.")
    _mention_verdicts(verdicts, store.schema.own("verdict"))
    if others:
        say(f"The graph still has the models with --prefix {' and '.join(others)}.")


def _mention_verdicts(count: int, name: str) -> None:
    if count:
        say(
            f"Verdicts are yours, so {name}, {name}Note and {name}At stay on "
            f"{counted(count, 'actor')}."
        )


def _list(found: list["Removable"]) -> None:
    if not found:
        say("There is no such model to remove.")
        return
    say("Uninstalling would remove:")
    for kind, name, number in found:
        say(f"{number:>12,}  {kind:<14}  {name}")
    say("Nothing was changed. Actors, interactions and whatever cotiles did not write would stay.")
