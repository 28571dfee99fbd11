"""The library's log as a person reads it, on stderr."""

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from cotiles.display.tables import printable_lines

_library = logging.getLogger("cotiles")
_announcers = [
    logging.getLogger("cotiles.readers.announcing"),
    logging.getLogger("cotiles.timescales.auto"),
]


class _Stderr(logging.Handler):
    """Looks stderr up for each line, because a progress bar stands in for it while it shows."""

    def emit(self, record: logging.LogRecord) -> None:
        line = self.format(record)
        is_announcer = logging.getLogger(record.name) in _announcers
        if not is_announcer or record.levelno > logging.INFO:
            line = f"{record.levelname.capitalize()}: {line}"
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
        for announcer in _announcers:
            announcer.setLevel(logging.NOTSET)


def set_level(name: str | None) -> None:
    """Show the log from this level up. What was guessed or chosen shows wherever warnings do."""
    _library.setLevel((name or "warning").upper())
    shows_warnings = _library.isEnabledFor(logging.WARNING)
    for announcer in _announcers:
        announcer.setLevel(logging.INFO if shows_warnings else logging.NOTSET)
