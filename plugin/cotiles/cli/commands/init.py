"""Writes a settings file that fits the database."""

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import BaseModel

from cotiles.display.tables import printable
from cotiles.display.terminal import say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import settings_file

if TYPE_CHECKING:
    from cotiles.store.upkeep.inspection import Proposal


def init(
    connection: ConnectionSettings,
    mapping: MappingSettings,
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
) -> None:
    """Look at the database, and write a commented cotiles.toml for it. Flags settle the guesses."""
    from cotiles.store.store import open_store
    from cotiles.store.upkeep.inspection import propose

    path = settings_file()
    if path.exists() and not force:
        raise InputError(f"{path} already exists. Edit it, or replace it with --force.")
    with open_store(connection, MappingSettings()) as store:
        prefix_is_given = "prefix" in connection.model_fields_set
        proposal = propose(store, mapping, prefix_is_given=prefix_is_given)
    path.write_text(_settings_text(proposal), encoding="utf-8")
    for note in proposal.notes:
        say(note)
    say(f"Wrote {path}. Check it, above all ttl and window, and then run `cotiles run`.")


def _settings_text(proposal: "Proposal") -> str:
    lines = [
        "# Settings of cotiles. Flags and COTILES_* variables come before this file.",
        "# The connection is read from NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.",
        "#",
        *(f"# {printable(note)}" for note in proposal.notes),
        *_entries(ConnectionSettings(prefix=proposal.prefix), ["prefix"]),
    ]
    for group in (proposal.mapping, proposal.model, ProcessingSettings()):
        lines += ["", f"## {type(group).__doc__}", *_entries(group, list(type(group).model_fields))]
    return "\n".join(lines) + "\n"


def _entries(group: BaseModel, keys: list[str]) -> list[str]:
    """A value that is the default stays a comment."""
    values, lines = group.model_dump(mode="json"), []
    for key in keys:
        field = type(group).model_fields[key]
        mark = "# " if getattr(group, key) == field.default else ""
        lines += ["", f"# {field.description}", f"{mark}{key} = {_toml(values[key])}".rstrip()]
    return lines


def _toml(value: Any) -> str:
    return "" if value is None else json.dumps(value, ensure_ascii=False)
