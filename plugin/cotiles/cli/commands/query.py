"""Cypher, ad hoc or from the library."""

import json
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.errors import InputError
from cotiles.settings.connection import ConnectionSettings

if TYPE_CHECKING:
    from cotiles.store.answer import Answer


def query(
    connection: ConnectionSettings,
    text: Annotated[
        str,
        typer.Argument(
            metavar="CYPHER-OR-NAME",
            help="A statement, a name from --list, or - to read the statement from stdin.",
            show_default=False,
        ),
    ] = "",
    param: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="A parameter. VALUE is JSON, or else text."),
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the library's queries.")] = False,
    show: Annotated[
        bool, typer.Option("--show", help="Print the named query, ready to paste. Do not run it.")
    ] = False,
    form: FormatOption = Format.TABLE,
) -> None:
    """Run Cypher, which may write, or a query of the library by its name."""
    from cotiles.queries import library
    from cotiles.queries.ad_hoc import check_query

    if listing:
        _list(form)
        return
    text = sys.stdin.read().removeprefix("\ufeff") if text == "-" else text
    parameters = _parameters(param or [], as_text=library.is_name(text))
    check_query(text, parameters)
    if show:
        _show(connection, text, parameters)
    else:
        _run(connection, text, parameters, form)


def _list(form: Format) -> None:
    from cotiles.queries.library import entries

    rows = [
        {"name": entry.name, "parameters": entry.usage, "answers": entry.purpose}
        for entry in entries().values()
    ]
    print_table(rows, form)


def _show(connection: ConnectionSettings, name: str, parameters: dict[str, Any]) -> None:
    from cotiles.queries import library
    from cotiles.queries.opening import open_results

    if not library.is_name(name):
        raise InputError("--show prints a query of the library. Give a name from --list.")
    entry = library.entry(name)
    with open_results(connection) as store:
        say(entry.pasteable(store.schema, **entry.resolve(store, parameters)))


def _run(connection: ConnectionSettings, text: str, given: dict[str, Any], form: Format) -> None:
    from cotiles.queries.ad_hoc import run_query
    from cotiles.queries.opening import only_the_demo_exists, open_results
    from cotiles.store.answer import WriteRefusedError
    from cotiles.store.store import open_store

    if only_the_demo_exists(connection):
        with suppress(WriteRefusedError), open_results(connection) as store:
            _print(run_query(store, text, given, write=False), form)
            return
        say("The statement writes, so it starts a graph of your own instead.", stderr=True)
    with open_store(connection) as store:
        _print(run_query(store, text, given, write=True), form)


def _print(answer: "Answer", form: Format) -> None:
    from cotiles.cli.answer import print_answer

    if answer.columns or form != Format.TABLE:
        print_answer(answer, form)
    if answer.plan:
        say(answer.plan, stderr=form != Format.TABLE)
    if answer.changes or not answer.columns:
        changes = ", ".join(f"{change}: {count:,}" for change, count in answer.changes.items())
        say(f"{changes.capitalize() or 'Nothing was changed'}.", stderr=True)


def _parameters(pairs: list[str], *, as_text: bool) -> dict[str, Any]:
    """The library knows the type of each of its parameters, so those stay as they were typed."""
    parameters = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        name = name.strip().removeprefix("$")
        if not (name and equals):
            raise InputError(f"--param {pair!r}: write it as NAME=VALUE, such as limit=10.")
        parameters[name] = value if as_text else _json_or_text(value)
    return parameters


def _json_or_text(value: str) -> Any:
    try:
        return json.loads(value, parse_constant=str, parse_int=_integer)
    except ValueError:
        return value


def _integer(digits: str) -> int | str:
    """An id too long for Cypher's integers can only be stored as text."""
    return int(digits) if -(2**63) <= int(digits) < 2**63 else digits
