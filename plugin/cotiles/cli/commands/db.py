"""Start, stop or look at the local Neo4j, which commands use when NEO4J_URI is not set."""

import os
import shlex
from typing import Annotated

import typer

from cotiles.display.terminal import Format, FormatOption, print_table, say
from cotiles.settings.localdb import LocalSettings

Demo = Annotated[bool, typer.Option("--demo", help="The demo's own Neo4j, not yours.")]


def start(settings: LocalSettings, demo: Demo = False) -> None:
    """Start it, keep it running, and print how to connect."""
    from cotiles.localdb import server

    settings = settings.of_demo() if demo else settings
    address = server.start(settings)
    password_file = shlex.quote(str(server.home_of(settings).password_file))
    stopping = "cotiles db stop --demo" if demo else "cotiles db stop"
    say(f"# The local Neo4j runs until `{stopping}`. Other programs connect with:")
    say(f"export NEO4J_URI={address.uri}")
    say(f"export NEO4J_USERNAME={address.username}")
    say(f'export NEO4J_PASSWORD="$(cat {password_file})"')
    if os.environ.get("NEO4J_URI", address.uri) not in ("", address.uri):
        say("NEO4J_URI names another Neo4j. Commands use that one until you unset it.", stderr=True)


def stop(settings: LocalSettings, demo: Demo = False) -> None:
    """Stop it. Its data stays."""
    from cotiles.localdb import server

    settings = settings.of_demo() if demo else settings
    say("Stopped the local Neo4j." if server.stop(settings) else "The local Neo4j is not running.")


def status(settings: LocalSettings, demo: Demo = False, form: FormatOption = Format.TABLE) -> None:
    """Show whether it runs, where, and where its data is."""
    from cotiles.localdb import process, server

    home = server.home_of(settings.of_demo() if demo else settings)
    record = process.running(home)
    row = {
        "state": "running" if record else "stopped",
        "uri": record and server.uri_of(record),
        "version": record and record.version,
        "pid": record and record.pid,
        "home": home.path,
    }
    print_table([row], form)


SUBCOMMANDS = (start, stop, status)
