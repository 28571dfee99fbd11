"""What was made of a source, for a person to check."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from cotiles.readers.parts import ConvertedPart
from cotiles.readers.table import shown
from cotiles.stream.interactions import Interaction
from cotiles.stream.time import to_datetime

_EXAMPLES = 3


@dataclass
class Report:
    name: str
    facts: dict[str, str]
    timeless: bool = False
    """The source has no times, and was read as one moment."""
    rows: int = 0
    """The interactions read, removals and self-loops included."""
    removals: int = 0
    self_loops: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    """Rows that gave no interaction, by reason."""
    first: int | None = None
    last: int | None = None
    examples: list[Interaction] = field(default_factory=list)

    def count(self, part: ConvertedPart) -> None:
        batch = part.rows
        if not len(batch):
            return
        self.rows += len(batch)
        self.removals += int(batch.removal.sum())
        self.self_loops += int((batch.source == batch.target).sum())
        first, last = int(batch.time.min()), int(batch.time.max())
        self.first = first if self.first is None else min(self.first, first)
        self.last = last if self.last is None else max(self.last, last)
        if not self.examples:
            self.examples = list(part.batch(0, _EXAMPLES))

    def describe(self) -> list[tuple[str, str]]:
        """Pairs of what and how, in the order to show them."""
        lines = [*self.facts.items(), ("interactions", f"{self.rows:,}")]
        counts = (("of which removals", self.removals), ("of which self-loops", self.self_loops))
        lines += [(what, f"{count:,}") for what, count in counts if count]
        if self.first is not None and self.last is not None and not self.timeless:
            lines.append(("period", f"{_iso(self.first)} to {_iso(self.last)}"))
        lines += [("skipped", f"{count:,}: {reason}") for reason, count in self.skipped.items()]
        return lines + [("example", _example(row)) for row in self.examples]


def total_skipped(reports: Iterable[Report]) -> dict[str, int]:
    return dict(sum((report.skipped for report in reports), Counter()))


def _iso(micros: int) -> str:
    return to_datetime(micros).isoformat().replace("+00:00", "Z")


def _example(row: Interaction) -> str:
    pair = f"{shown(str(row.source))} -> {shown(str(row.target))}"
    labels = shown("; ".join(row.labels)) or "no labels"
    amount = "" if row.amount is None else f", amount {row.amount:.15g}"
    return f"{'remove ' if row.removal else ''}{pair} at {_iso(row.time)}: {labels}{amount}"
