"""Reading sources whole, or checking them and then handing them out in batches."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cotiles.errors import InputError
from cotiles.readers.announcing import announce
from cotiles.readers.columns import find_columns
from cotiles.readers.conversion import Conversion, Labeller
from cotiles.readers.lists.actors import with_one_pair_a_row
from cotiles.readers.lists.case import warn_of_case, with_lower_case_ids
from cotiles.readers.lists.hashtags import with_hashtags_apart
from cotiles.readers.lists.mail_cells import MailCellError
from cotiles.readers.lists.pairs import warn_of_mass_mails
from cotiles.readers.overlap import without_overlap
from cotiles.readers.parts import ConvertedPart, join
from cotiles.readers.projection import project
from cotiles.readers.rejects import Rejects
from cotiles.readers.report import Report, total_skipped
from cotiles.readers.sources import each_source, open_source
from cotiles.readers.table import Columns, Table, empty_source
from cotiles.settings.input import InputSettings
from cotiles.stream.interactions import ActorId, Interactions


@dataclass(frozen=True, eq=False)
class Reading:
    interactions: Interactions
    reports: list[Report]
    vocabulary: str | None = None
    """JSON: what made labels from text. Pass it to a later reading to get the same labels."""
    extra: NDArray[np.object_] | None = None
    """Each row's text in the column that was asked for, or None where that is blank."""
    attributes: Mapping[ActorId, Mapping[str, Any]] | None = None
    """What the graphs among the sources say of their nodes."""

    @property
    def skipped(self) -> dict[str, int]:
        return total_skipped(self.reports)


def read(
    sources: object,
    settings: InputSettings | None = None,
    *,
    vocabulary: str | None = None,
    timeless: bool = False,
    extra: str | None = None,
) -> Reading:
    """Read one source, or a list of them, into memory.

    With `timeless`, a source without times is one moment, at time 0. `extra` names a further
    column to carry along. Where sources overlap, their rows count once, as they do in the graph.
    """
    inputs = _Inputs(sources, settings, vocabulary, in_memory=True, timeless=timeless, extra=extra)
    part = join(list(inputs.check()))
    if len(inputs.sources) > 1:
        part = without_overlap(part, inputs.reports)
    extras = None
    if extra is not None:
        cells = [] if part.extra is None else part.extra.to_pylist()
        extras = np.array([cell or None for cell in cells], object)
    return Reading(part.whole(), inputs.reports, inputs.vocabulary, extras, inputs.attributes())


def read_batches(
    sources: object,
    settings: InputSettings | None = None,
    *,
    vocabulary: str | None = None,
    batch_rows: int = 10_000,
) -> "Batches":
    """Check every row of every source in bounded memory, so that a bad one stops all writing."""
    inputs = _Inputs(sources, settings, vocabulary, in_memory=False)
    for _ in inputs.check():
        pass
    return Batches(inputs, batch_rows)


class Batches:
    """Checked sources. Each iteration reads them again, and gives the same batches."""

    def __init__(self, inputs: "_Inputs", batch_rows: int) -> None:
        self._inputs, self._batch_rows = inputs, batch_rows
        self.reports = inputs.reports
        self.vocabulary = inputs.vocabulary
        self.rows = sum(report.rows for report in self.reports)
        self.skipped = total_skipped(self.reports)

    def __iter__(self) -> Iterator[Interactions]:
        for _, batches in self.by_source():
            yield from batches

    def by_source(self) -> Iterator[tuple[Report, Iterator[Interactions]]]:
        for source in self._inputs.sources:
            yield source.report, self._batches(source)

    def _batches(self, source: "_Source") -> Iterator[Interactions]:
        again = Report(source.report.name, {})
        for part in self._inputs.convert(
            source, again, Rejects(self._inputs.settings, already_saved=True)
        ):
            for first in range(0, len(part), self._batch_rows):
                yield part.batch(first, self._batch_rows)
        if again.rows != source.report.rows:
            raise InputError(
                f"{source.report.name} changed while it was being read. Load it again once it is "
                "complete: rows that are already in the graph will not be added twice."
            )


@dataclass(frozen=True)
class _Source:
    conversions: list[Conversion]
    report: Report


class _Inputs:
    """Sources whose columns, time formats and vocabulary are settled."""

    def __init__(
        self,
        sources: object,
        settings: InputSettings | None,
        vocabulary: str | None,
        in_memory: bool,
        timeless: bool = False,
        extra: str | None = None,
    ) -> None:
        self.settings = settings or InputSettings()
        self.sources = [
            self._open(source, in_memory, timeless, extra) for source in each_source(sources)
        ]
        self.reports = [source.report for source in self.sources]
        self.vocabulary = vocabulary
        self._labeller: Labeller | None = None
        if any(conversion.columns.text is not None for conversion in self._conversions()):
            self._prepare_labeller()

    def check(self) -> Iterator[ConvertedPart]:
        """Convert every source once, filling in its report and dealing with bad rows."""
        rejects = Rejects(self.settings)
        for source in self.sources:
            report = source.report
            for number, part in enumerate(self.convert(source, report, rejects)):
                if number == 0:  # Comparing all the ids of a large file would slow its reading.
                    warn_of_case(report.name, part.actors)
                yield part
            warn_of_mass_mails(report.name, report.skipped, self.settings.max_recipients)
            table = source.conversions[0].table
            if not report.rows and not table.may_be_empty and (table.is_file or report.skipped):
                raise _nothing_in(report)
        if not any(report.rows for report in self.reports) and self.reports[0].skipped:
            raise _nothing_in(self.reports[0])
        announce(self.reports)
        rejects.announce()

    def convert(self, source: _Source, report: Report, rejects: Rejects) -> Iterator[ConvertedPart]:
        parts = self._rows(source, report, rejects)
        if (first := source.conversions[0]).columns.item is not None:
            parts = project(join(list(parts)), self.settings, first.table.has_free_tags, report)
        for part in parts:
            report.count(part)
            yield part

    def attributes(self) -> dict[ActorId, Mapping[str, Any]]:
        tables = (conversion.table for conversion in self._conversions())
        return {actor: values for table in tables for actor, values in table.attributes.items()}

    def _conversions(self) -> list[Conversion]:
        return [conversion for source in self.sources for conversion in source.conversions]

    def _open(self, source: object, in_memory: bool, timeless: bool, extra: str | None) -> _Source:
        name, tables = open_source(source, self.settings)
        conversions = []
        for table in tables:
            table = table.with_start_kept() if in_memory else table
            columns = find_columns(table, self.settings, timeless, extra)
            table = with_hashtags_apart(table, columns, self.settings)
            try:
                conversions.append(self._prepare(table, columns, in_memory, is_mail=False))
            except MailCellError:
                conversions.append(self._prepare(table, columns, in_memory, is_mail=True))
        first = conversions[0]
        return _Source(conversions, Report(name, first.facts(), first.columns.time is None))

    def _prepare(
        self, table: Table, columns: Columns, in_memory: bool, is_mail: bool
    ) -> Conversion:
        table, columns = with_one_pair_a_row(table, columns, self.settings, is_mail)
        table = with_lower_case_ids(table, columns) if self.settings.ignore_case else table
        # Text cannot be converted until a vocabulary has been fitted to all of it.
        eager = in_memory and columns.text is None
        table = table.in_memory() if in_memory and not eager else table
        return Conversion(table, columns, self.settings, eager)

    def _prepare_labeller(self) -> None:
        from cotiles.readers.text.vocabulary import Vocabulary

        if self.vocabulary is None:
            texts = (text for conversion in self._conversions() for text in conversion.texts())
            self.vocabulary = Vocabulary.fit(texts, self.settings).to_json()
        vocabulary = Vocabulary.from_json(self.vocabulary)
        vocabulary.check_settings(self.settings)
        self._labeller = vocabulary.label
        for source in self.sources:
            if "text" in source.report.facts:
                source.report.facts["text"] += f": {vocabulary.describe()}"

    def _rows(self, source: _Source, report: Report, rejects: Rejects) -> Iterator[ConvertedPart]:
        for conversion in source.conversions:
            for part, bad_rows, skipped in conversion.convert(self._labeller):
                rejects.add(conversion.table, bad_rows)
                report.skipped += skipped
                report.skipped.update(row.problem for row in bad_rows)
                yield part


def _nothing_in(report: Report) -> InputError:
    if not report.skipped:
        return empty_source(report.name)
    reasons = "; ".join(f"{count:,} because {why}" for why, count in report.skipped.items())
    return InputError(
        f"{report.name} gave no interactions. Rows were skipped: {reasons}. Check its columns."
    )
