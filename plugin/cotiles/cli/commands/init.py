"""Writes a settings file that fits the database."""

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import BaseModel

from cotiles.display.tables import printable
from cotiles.display.terminal import say
from cotiles.display.words import counted
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.patterns import PathPattern
from cotiles.settings.processing import ProcessingSettings
from cotiles.settings.sources import settings_file

if TYPE_CHECKING:
    from cotiles.store.upkeep.inspection import Proposal

_TEMPLATE = PathPattern(
    match="(source:Account)-[:SENT]->(event:Payment)-[:TO]->(target:Account)",
    time="1704067200 + 3600 * event.step",
)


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
        say(printable(note))
    if others := len(proposal.alternatives):
        say(f"The file ends with {counted(others, 'other candidate')}, as comments.")
    if proposal.needs_pattern:
        say(f"Wrote {path}, which finds nothing until you fill in the pattern at its end.")
    else:
        say(f"Wrote {path}. Check it, and then run `cotiles run`.")


def _settings_text(proposal: "Proposal") -> str:
    lines = [
        "# Settings of cotiles. Flags and COTILES_* variables come before this file.",
        "# The connection is read from NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.",
        "#",
        *(f"# {printable(note)}" for note in proposal.notes),
        *_entries(ConnectionSettings(prefix=proposal.prefix), ["prefix"]),
    ]
    for group in (proposal.mapping, proposal.model, ProcessingSettings()):
        keys = [key for key in type(group).model_fields if key != "patterns"]
        lines += ["", f"## {type(group).__doc__}", *_entries(group, keys)]
    return "\n".join([*lines, *_pattern_lines(proposal)]) + "\n"


def _pattern_lines(proposal: "Proposal") -> list[str]:
    """The patterns come last, since TOML takes every key after a table for a part of it."""
    lines = ["", "## Patterns. Keep every other setting above them."]
    for pattern in proposal.mapping.patterns:
        lines += ["", *_table(pattern)]
    if proposal.needs_pattern:
        lines += ["", "# Put in your own names, and set actor_labels and id_property above."]
        lines += [f"# {line}" for line in _table(_TEMPLATE)]
    if proposal.alternatives:
        lines += ["", "## Other candidates, best first. To add one, uncomment its table."]
    for pattern, notes, actor_settings in proposal.alternatives:
        needs = " and ".join(f"{key} = {_toml(value)}" for key, value in actor_settings.items())
        comments = [*notes, f"It needs {needs} above."] if needs else notes
        lines += ["", *(f"## {printable(line)}" for line in comments)]
        lines += [f"# {line}" for line in _table(pattern)]
    return lines


def _table(pattern: PathPattern) -> list[str]:
    values = pattern.model_dump(exclude_defaults=True)
    return ["[[patterns]]", *(f"{key} = {_toml(value)}" for key, value in values.items())]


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
