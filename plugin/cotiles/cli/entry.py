"""Runs a command, and turns whatever ends it into one message and an exit code."""

import io
import logging
import shlex
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cotiles.cli.app import build_app
from cotiles.cli.log import logging_to_stderr
from cotiles.compute.collector import collect_seldom
from cotiles.display.terminal import program_name, say
from cotiles.errors import ChoiceError, CotilesError, InputError

_WRONG_PATH = (FileNotFoundError, FileExistsError, IsADirectoryError, NotADirectoryError)

log = logging.getLogger(__name__)


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0, 1 for a failure, or 2 for bad usage or input."""
    collect_seldom()
    _let_stdout_take_any_text()
    typed = sys.argv[1:] if arguments is None else arguments
    with logging_to_stderr(), _unwinding_on_signals():
        try:
            build_app(typed[0] if typed else None)(arguments, prog_name="cotiles")
        except SystemExit as ending:
            return int(ending.code or 0)
        except Exception as error:
            log.debug("The command failed.", exc_info=True)
            say(f"Error: {_describe(error, typed)}", style="red", stderr=True)
            return 2 if isinstance(error, (InputError, *_WRONG_PATH)) else 1
    return 0


def _let_stdout_take_any_text() -> None:
    """A file or a pipe gets UTF-8 whatever the locale. A terminal spells out what it lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def _describe(error: Exception, typed: Sequence[str]) -> str:
    if isinstance(error, ChoiceError):
        return error.explain(lambda switches: _command_with(typed, switches))
    if isinstance(error, CotilesError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    if isinstance(error, MemoryError):
        return "Out of memory. A shorter --ttl keeps less of the graph live."
    return (
        f"{type(error).__name__}: {error}\n"
        "This is a fault in cotiles. Set COTILES_LOG_LEVEL=debug for the traceback to report."
    )


def _command_with(arguments: Sequence[str], switches: Sequence[str]) -> str:
    """The command that was typed, with these switches too, ready to be pasted into a shell."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    added = []
    for switch in switches:
        name, has_value, value = switch.partition("=")
        flag = f"--{name.replace('_', '-')}"
        if has_value:
            added += [flag, value]
        elif flag not in arguments[:end]:
            added.append(flag)
    return shlex.join([program_name(), *arguments[:end], *added, *arguments[end:]])


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Leave through every `finally`, as on Ctrl-C, so that a lease or a server is not left."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    fatal = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
