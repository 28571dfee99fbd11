"""What happens to bad rows: they stop the reading, or are saved for the user to mend."""

import csv
import logging
from collections.abc import Sequence

from cotiles.display.tables import csv_cell
from cotiles.errors import InputError
from cotiles.readers.table import BadRow, Table, shown
from cotiles.settings.input import InputSettings

_HEADER = ["file", "line", "column", "value", "problem", "row"]

log = logging.getLogger(__name__)


class Rejects:
    def __init__(self, settings: InputSettings, already_saved: bool = False) -> None:
        self._settings, self._already_saved = settings, already_saved
        self._saved = 0

    def add(self, table: Table, rows: Sequence[BadRow]) -> None:
        if not rows:
            return
        if not self._settings.skip_bad_rows:
            message = _message(table, rows[0])
            raise InputError(f"{message}, or give --skip-bad-rows to read the rest.")
        if self._already_saved:
            return
        try:
            self._save(table, rows)
        except OSError as error:
            raise InputError(
                f"Bad rows cannot be saved in {self._settings.rejects}: {error.strerror}. "
                "Give another path with --rejects."
            ) from None

    def announce(self) -> None:
        if self._saved:
            log.warning("Bad rows skipped: %d, saved in %s.", self._saved, self._settings.rejects)

    def _save(self, table: Table, rows: Sequence[BadRow]) -> None:
        path = self._settings.rejects
        if not self._saved:
            self._check_replaceable()
        mode = "a" if self._saved else "w"
        with path.open(mode, encoding="utf-8", errors="backslashreplace", newline="") as saved:
            writer = csv.writer(saved)
            if not self._saved:
                writer.writerow(_HEADER)
            for row in rows:
                cells = (table.name, str(row.line), row.column, row.value, row.problem, row.row)
                writer.writerow(map(csv_cell, cells))
        self._saved += len(rows)

    def _check_replaceable(self) -> None:
        path = self._settings.rejects
        if not path.is_file():
            return
        with path.open(encoding="utf-8", errors="replace") as existing:
            if existing.readline(100).strip() not in ("", ",".join(_HEADER)):
                raise InputError(
                    f"{path} exists and does not hold skipped rows, so it was left alone. "
                    "Give another path with --rejects."
                )


def _message(table: Table, row: BadRow) -> str:
    place = ", ".join(filter(None, (table.place(row.line), row.column)))
    value = row.value if row.column else row.row
    return f"{place}: {row.problem}: '{shown(value)}'. {row.remedy}"
