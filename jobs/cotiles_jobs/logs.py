"""The service's log: one JSON object on each line of stderr."""

import json
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from pydantic import SecretStr

from cotiles.display.tables import plain

# The scheduler warns of each run that it skips, and the driver of each retry.
_LEVELS_OF_OTHERS = {"apscheduler": "ERROR", "neo4j": "ERROR", "uvicorn": "WARNING"}


class JsonLines(logging.Formatter):
    def __init__(self, secrets: Iterable[SecretStr | None]) -> None:
        super().__init__()
        self._secrets = [secret.get_secret_value() for secret in secrets if secret]

    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": self._without_secrets(record.getMessage()),
            **plain(getattr(record, "fields", {})),
        }
        if record.exc_info:
            entry["traceback"] = self._without_secrets(self.formatException(record.exc_info))
        return json.dumps(entry)

    def _without_secrets(self, text: str) -> str:
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text


@contextmanager
def json_logs(level: str, secrets: Iterable[SecretStr | None]) -> Iterator[None]:
    """Take over from the command line's log for people, Python's warnings included."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines(secrets))
    levels = {**_LEVELS_OF_OTHERS, "cotiles": level, "cotiles_jobs": level}
    former_levels = {name: logging.getLogger(name).level for name in levels}
    for name, least in levels.items():
        logging.getLogger(name).setLevel(least.upper())
    library = logging.getLogger("cotiles")
    for_people, library.handlers = library.handlers, []
    logging.root.addHandler(handler)
    logging.captureWarnings(True)
    try:
        yield
    finally:
        logging.captureWarnings(False)
        logging.root.removeHandler(handler)
        library.handlers = for_people
        for name, former in former_levels.items():
            logging.getLogger(name).setLevel(former)
