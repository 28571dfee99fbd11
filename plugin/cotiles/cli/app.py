"""Assembles the commands into one application."""

from importlib import import_module
from importlib.metadata import entry_points
from types import ModuleType
from typing import Annotated

import typer

import cotiles
from cotiles.analyses.registry import METHODS
from cotiles.cli.flags import with_flags

SECTIONS = {
    "Find communities": ("demo", "run", "load", "unload", "analyze"),
    "Service": (),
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


def build_app() -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        rich_markup_mode="rich",
        pretty_exceptions_enable=False,
        no_args_is_help=True,
    )
    app.callback(help=cotiles.__doc__, epilog="New here? Try: cotiles demo")(_options)
    for section, names in SECTIONS.items():
        for method in METHODS.values():
            if method.section == section:
                _add(app, method.name, method.module("command"), section)
        for name in names:
            _add(app, name, import_module(f"cotiles.cli.commands.{name}"), section)
        if section == "Service":
            for entry in entry_points(group="cotiles.commands"):
                app.command(entry.name, rich_help_panel=section)(with_flags(entry.load()))
    return app


def _add(app: typer.Typer, name: str, module: ModuleType, section: str) -> None:
    """A module holds a function of its own name, or else lists its `SUBCOMMANDS`."""
    if hasattr(module, "SUBCOMMANDS"):
        branch = typer.Typer(help=module.__doc__, no_args_is_help=True)
        for command in module.SUBCOMMANDS:
            # A function cannot be called `import`, so it is `import_`.
            branch.command(command.__name__.rstrip("_"))(with_flags(command))
        app.add_typer(branch, name=name, rich_help_panel=section)
    else:
        app.command(name, rich_help_panel=section)(with_flags(getattr(module, name)))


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
