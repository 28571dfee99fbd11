"""Reads settings from a file of NAME=value lines, such as the credentials file of Aura."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cotiles.errors import InputError

_OUR_PREFIXES = ("NEO4J_", "COTILES_")


@contextmanager
def variables_from(path: Path | None) -> Iterator[None]:
    """Put a file's `NEO4J_*` and `COTILES_*` variables in the environment for a while.

    They replace those that are already set: whoever names a file means the server in it, and not
    one that the shell happens to remember.

    Args:
        path: The file. With None, the environment stays as it is.

    Raises:
        InputError: The file cannot be read, or it does not hold what it should.
    """
    variables = _read_variables(path.expanduser()) if path else {}
    replaced = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            os.environ.pop(name, None)
        os.environ.update(replaced)


def _read_variables(path: Path) -> dict[str, str]:
    """No message quotes a line, since it may hold a password. A `$` is never expanded."""
    from dotenv.parser import parse_stream

    variables = {}
    for entry in parse_stream(io.StringIO(_read_text(path))):
        if entry.error or (entry.key and entry.value is None):
            # The parser counts the blank lines before an entry as a part of it.
            text = entry.original.string
            blank_lines = text.removesuffix(text.lstrip()).count("\n")
            raise InputError(
                f"{path}, line {entry.original.line + blank_lines}: this is not NAME=value. "
                "Correct the line, or start it with # to make it a comment."
            )
        if entry.key and entry.value and entry.key.startswith(_OUR_PREFIXES):
            variables[entry.key] = entry.value
    if not variables:
        raise InputError(
            f"{path} sets no NEO4J_* or COTILES_* variable. "
            "Give --env-file a file with lines like NEO4J_URI=neo4j+s://host."
        )
    return variables


def _read_text(path: Path) -> str:
    not_text = InputError(f"{path} is not UTF-8 text. Save it as UTF-8.")
    try:
        text = path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"--env-file {path}: {error.strerror}. Name a readable file.") from error
    except UnicodeDecodeError:
        raise not_text from None
    if "\0" in text:
        raise not_text
    return text
