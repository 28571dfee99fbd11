"""The library's log as a person reads it, on stderr."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cotiles.display.tables import printable_lines

_library = logging.getLogger("cotiles")


class _Stderr(logging.Handler):
    """Looks stderr up for each line, because a progress bar stands in for it while it shows."""

    def emit(self, record: logging.LogRecord) -> None:
        line = f"{record.levelname.capitalize()}: {self.format(record)}"
        print(printable_lines(line), file=sys.stderr)


@contextmanager
def logging_to_stderr() -> Iterator[None]:
    handler, level = _Stderr(), _library.level
    _library.addHandler(handler)
    try:
        yield
    finally:
        _library.removeHandler(handler)
        _library.setLevel(level)


def set_level(name: str | None) -> None:
    _library.setLevel((name or "warning").upper())
