"""Assembles the commands into one application."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.metadata import entry_points
from types import ModuleType
from typing import Annotated, Any, NamedTuple

import typer

import cotiles
from cotiles.analyses.registry import METHODS
from cotiles.cli.flags import with_flags

SECTIONS = {
    "Find communities": ("demo", "run", "load", "unload", "analyze"),
    "Service": ("alerts",),
    "Answers": (
        "outliers",
        "communities",
        "changes",
        "explain",
        "query",
        "status",
        "export",
        "report",
    ),
    "Verdicts": ("review",),
    "Prediction and experiments": ("evaluate", "sweep"),
    "Other methods": (),
    "Upkeep": ("init", "migrate", "rebuild", "forget", "uninstall", "db"),
}
"""The headings of `--help`, with the modules of `commands`. A further method names its heading."""


class _CommandEntry(NamedTuple):
    name: str
    section: str
    load: Callable[[], Any]
    """Imports the command's module, or the function that an entry point names."""


def build_app(wanted: str | None = None) -> typer.Typer:
    """Return the application.

    Args:
        wanted: The first word that the user typed. If it names a command, the others are left
            out, since making all of their flags would delay every start.
    """
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode="rich",
        pretty_exceptions_enable=False,
        no_args_is_help=True,
    )
    app.callback(help=cotiles.__doc__, epilog="New here? Try: cotiles demo")(_options)
    commands = list(_commands())
    named = [command for command in commands if command.name == wanted]
    for command in named or commands:
        _add(app, command)
    return app


def _commands() -> Iterator[_CommandEntry]:
    """Yield every command in the order of `--help`, without importing any."""
    for section, names in SECTIONS.items():
        for method in METHODS.values():
            if method.section == section:
                yield _CommandEntry(method.name, section, partial(method.module, "command"))
        for name in names:
            module = f"cotiles.cli.commands.{name}"
            yield _CommandEntry(name, section, partial(import_module, module))
        if section == "Service":
            for entry in entry_points(group="cotiles.commands"):
                yield _CommandEntry(entry.name, section, entry.load)


def _add(app: typer.Typer, command: _CommandEntry) -> None:
    """A module holds a function of its own name, or else lists its `SUBCOMMANDS`."""
    name, section, source = command.name, command.section, command.load()
    if hasattr(source, "SUBCOMMANDS"):
        branch = typer.Typer(help=source.__doc__, no_args_is_help=True)
        for subcommand in source.SUBCOMMANDS:
            # A function cannot be called `import`, so it is `import_`.
            branch.command(subcommand.__name__.rstrip("_"))(with_flags(subcommand))
        app.add_typer(branch, name=name, rich_help_panel=section)
    else:
        function = getattr(source, name) if isinstance(source, ModuleType) else source
        app.command(name, rich_help_panel=section)(with_flags(function))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"cotiles {cotiles.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    """The options that stand before a command."""
