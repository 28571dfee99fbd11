"""Turns a command's parameters that are groups of settings into those groups' flags."""

import inspect
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.markup import escape

from cotiles.cli.log import set_level
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.declarations import Setting, is_group, settings_of, title_of
from cotiles.settings.env_file import variables_from
from cotiles.settings.log import LogSettings
from cotiles.settings.sources import load, load_with_flags

_PLACEHOLDERS = {timedelta: "duration", datetime: "time", int: "int", float: "float", Path: "path"}


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer should see it, with a flag in place of each setting."""
    declared = inspect.signature(command, eval_str=True).parameters.values()
    groups = {p.name: p.annotation for p in declared if is_group(p.annotation)}
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in declared if p.name not in groups]
    flagged = {name: [s for s in settings_of(group) if s.flag] for name, group in groups.items()}
    for name, settings in flagged.items():
        parameters += [_option(name, setting, title_of(groups[name])) for setting in settings]
    if ConnectionSettings in groups.values():
        parameters.append(_env_file_option())

    def run(env_file: Path | None = None, **arguments: Any) -> None:
        with variables_from(env_file):
            set_level(load(LogSettings).log_level)
            for name, settings in flagged.items():
                flags = {s.key: _typed(arguments.pop(f"{name}__{s.key}")) for s in settings}
                arguments[name] = load_with_flags(groups[name], flags)
                if env_file and groups[name] is ConnectionSettings:
                    _require_a_server(arguments[name], env_file)
            command(**arguments)

    run.__doc__ = command.__doc__
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return run


def _env_file_option() -> inspect.Parameter:
    option = typer.Option(
        "--env-file",
        help="A file of NEO4J_* and COTILES_* variables, such as Aura's credentials file.",
        metavar="<path>",
        envvar="COTILES_ENV_FILE",
        show_envvar=False,
        show_default=False,
        rich_help_panel=title_of(ConnectionSettings),
    )
    return inspect.Parameter(
        "env_file",
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[Path | None, option],
    )


def _require_a_server(connection: ConnectionSettings, env_file: Path) -> None:
    """Otherwise a misspelt name would send the data to the local Neo4j without a word."""
    if connection.password and not connection.uri:
        raise InputError(
            f"There is a password but no NEO4J_URI. Add the server's address to {env_file}."
        )


def _option(owner: str, setting: Setting, panel: str) -> inspect.Parameter:
    """Values stay text here, so that the declaration alone decides what is valid."""
    flag = str(setting.flag)
    is_switch = setting.kinds == [bool]
    option = typer.Option(
        f"{flag}/--no-{flag.removeprefix('--')}" if is_switch else flag,
        help=_help(setting),
        metavar=None if is_switch else f"<{_placeholder(setting)}>",
        show_default=False,
        rich_help_panel=panel,
    )
    kind = bool if is_switch else list[str] if setting.is_list else str
    return inspect.Parameter(
        f"{owner}__{setting.key}",
        inspect.Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )


def _help(setting: Setting) -> str:
    """Reads as typer's own: it would put a default that is given as text in parentheses."""
    default = f" [default: {setting.default}]" if setting.default else ""
    description = escape(setting.field.description or "")
    return f"{description}[dim]{escape(default)}[/dim]"


def _placeholder(setting: Setting) -> str:
    if setting.is_list:
        return "a,b"
    return "|".join(setting.choices) or _PLACEHOLDERS.get(setting.kinds[0], "str")


def _typed(value: Any) -> Any:
    """A repeated flag means the same as one with commas."""
    return ",".join(value) or None if isinstance(value, list) else value
