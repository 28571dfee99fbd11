"""The header and the first rows of a table: the evidence for every guess about its columns."""

import re
from collections.abc import Callable, Mapping, Sequence

from cotiles.errors import ChoiceError, InputError
from cotiles.readers import headers
from cotiles.readers.table import Table, shown
from cotiles.readers.values.cells import as_text
from cotiles.readers.values.dates import is_date, read_clock

Parts = dict[str, int]
"""The position of the column that plays each part, such as source or time."""

COMPACT_DAY = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d")

_SAMPLE_ROWS = 300
_TESTED_CELLS = 50
_ID_IN_A_LIST = re.compile(r"\w[\w.@+-]*")


class Sample:
    """The header and the first rows, as text without the blank cells."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.known = [headers.known_name(name) for name in table.header or ()]
        self.cells: list[list[str]] = [[] for _ in self.known]
        if chunk := next(filter(len, table.chunks()), None):
            columns = chunk.cells.slice(0, _SAMPLE_ROWS).columns
            texts = (as_text(column.combine_chunks()).to_pylist() for column in columns)
            self.cells = [[cell.strip() for cell in text if cell.strip()] for text in texts]
        self.positions = range(len(self.cells))

    def words(self, position: int) -> set[str]:
        """The words of a column's header, or none if the table has no header."""
        return headers.words(self.table.header[position]) if self.table.header else set()

    def mostly(self, position: int, test: Callable[[str], object]) -> bool:
        """Whether at least half of the column's first cells pass the test."""
        cells = self.cells[position][:_TESTED_CELLS]
        return 2 * sum(map(bool, map(test, cells))) >= len(cells) > 0

    def overlap(self, one: int, other: int) -> int:
        """How many distinct cells the two columns have in common."""
        return len(set(self.cells[one]) & set(self.cells[other]))

    def share_actors(self, one: int, other: int) -> bool:
        """Whether a cell of either column is found in the other, alone or in a list."""
        return self._is_listed(one, other) or self._is_listed(other, one)

    def holds_dates(self, position: int) -> bool:
        """Whether the column holds dates in text, which can be nothing but times."""
        return self.mostly(position, is_written_date)

    def holds_clocks(self, position: int) -> bool:
        """Whether the column holds times of day, or durations that are written like them."""
        return self.mostly(position, read_clock)

    def holds_times(self, position: int) -> bool:
        """Whether the column holds dates, or likely Unix times that its header does not deny."""
        if self.holds_dates(position):
            return True
        words = self.words(position)
        if words & headers.TIME_WORDS and self.mostly(position, COMPACT_DAY.fullmatch):
            return True
        if words & headers.NO_TIME_WORDS and not words & headers.TIME_WORDS:
            return False
        cells = [cell for cell in self.cells[position][:_TESTED_CELLS] if headers.is_number(cell)]
        likely = sum(map(headers.is_likely_time, cells))
        return self.mostly(position, headers.is_likely_time) and likely >= 0.75 * len(cells)

    def locate(self, name: str, flag: str) -> int:
        """The column that a flag names, by its header or by its number."""
        header = self.table.header or []
        found = [at for at, title in enumerate(header) if title == name]
        if not found and name.isdecimal():
            found = [at for at in self.positions if str(at + 1) == name]
        elif not found:
            plain = headers.plain_name(name)
            found = [at for at, title in enumerate(header) if headers.plain_name(title) == plain]
        if len(found) != 1:
            problem = "more than one column is called" if found else "there is no column"
            raise self.refusal(
                f"{problem} '{shown(name)}'", f"Give {flag} a header or a number from 1"
            )
        return found[0]

    def flag_value(self, position: int) -> str:
        """What a user types to name a column: its header if that is its own, or its number."""
        header = self.table.header or []
        name = header[position] if header else ""
        is_usable = name and header.count(name) == 1 and name == shown(name)
        return name if is_usable else str(position + 1)

    def refusal(self, problem: str, remedy: str) -> InputError:
        """An error that lists the columns between the problem and the remedy."""
        names = self.table.header or [cells[0] if cells else "" for cells in self.cells]
        listed = ", ".join(f"{at} '{shown(name, 30)}'" for at, name in enumerate(names[:30], 1))
        lead = "The columns are" if self.table.header else "There is no header; the columns begin"
        return InputError(f"{self.table.name}: {problem}. {lead}: {listed}. {remedy}.")

    def question(
        self, problem: str, remedy: str, choices: Mapping[str, Sequence[str]]
    ) -> ChoiceError:
        """A refusal that also offers the flags, as `name=value`, for each likely reading."""
        return ChoiceError(str(self.refusal(problem, remedy)), choices)

    def offer(self, readings: Sequence[Parts]) -> dict[str, list[str]]:
        """The choices of a question: for each reading, the flags that give columns its parts."""
        choices = {}
        for parts in readings:
            clauses = [
                f"{self.table.column_name(at)} holds the {part}" for part, at in parts.items()
            ]
            flags = [f"{part}={self.flag_value(at)}" for part, at in parts.items()]
            choices[f"If {' and '.join(clauses)}:"] = flags
        return choices

    def only(self, candidates: Sequence[int], part: str) -> int:
        """The one candidate for a part. If there are several, the user is asked."""
        if len(candidates) == 1:
            return candidates[0]
        names = " and ".join(self.table.column_name(at) for at in candidates)
        choices = self.offer([{part: at} for at in candidates])
        raise self.question(f"{names} could each be the {part}", f"Choose with --{part}", choices)

    def _is_listed(self, one: int, other: int) -> bool:
        cells = {cell.casefold() for cell in self.cells[other]}
        listed = {name for cell in cells for name in _ID_IN_A_LIST.findall(cell[:1000])}
        names = {cell.casefold() for cell in self.cells[one]}
        return not names.isdisjoint(cells | listed)


def is_written_date(cell: str) -> bool:
    """Whether a cell is a date in text, rather than a number that may stand for one."""
    return any(map(str.isdigit, cell[:20])) and not headers.is_number(cell) and is_date(cell)
