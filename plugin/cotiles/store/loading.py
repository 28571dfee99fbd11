"""Writes interactions into the graph, each once however often its file is loaded.

A row has no key. The sources are compared with what the graph holds in their spans of time: a row
that a source has three times and the graph once is written twice. So loading again, after an
interruption or after more rows were appended, adds only what is missing.
"""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cotiles.errors import InputError
from cotiles.readers import Batches, read_batches
from cotiles.settings.input import InputSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.store import times
from cotiles.store.loads import records
from cotiles.store.loads.clashes import LoadOptions, refuse_clashes
from cotiles.store.loads.comparison import Comparison
from cotiles.store.loads.marks import UNMARKED, MarkReader
from cotiles.store.loads.turns import BULK_ROLE, LEASE
from cotiles.store.loads.turns import is_loading as is_loading
from cotiles.store.locking.lease import Lease
from cotiles.store.locking.writer import Writer, writing
from cotiles.store.names import REMOVAL_TYPE
from cotiles.store.store import Store, override
from cotiles.store.upkeep.migrations import migrate
from cotiles.stream.interactions import Interactions
from cotiles.stream.time import SECOND

BATCH_ROWS = 10_000


class Loaded(NamedTuple):
    """What became of the sources' rows."""

    added: int
    present: int
    """The rows that the graph already had."""
    replaced: int = 0
    """The rows whose labels took the place of those that an earlier load wrote."""
    adopted: int = 0
    """Those of the present rows that had no mark, and now count as this load's."""
    number: int | None = None
    """The number by which the load can be taken back, if it added or adopted anything."""


def read_for(store: Store, sources: Any, settings: InputSettings) -> Batches:
    """Check every row, with the vocabulary that earlier loads fitted. Nothing is written.

    If the rows have amounts and the graph has no model yet, the store's mapping gains them.
    """
    _refuse_ambiguous(store.schema.mapping)
    vocabulary = store.value("store/interactions/read_vocabulary")
    batches = read_batches(sources, settings, vocabulary=vocabulary, batch_rows=BATCH_ROWS)
    if any("amount" in report.facts for report in batches.reports):
        _map_amounts(store)
    return batches


def load(
    store: Store,
    batches: Batches,
    report: Callable[[int], None] | None = None,
    options: LoadOptions | None = None,
) -> Loaded:
    """Write the rows that the graph lacks. One load runs at a time, and others wait for it.

    `report` hears how many rows are done. Rows that differ from the graph's only in their labels
    or amounts raise a `ChoiceError` before anything is written, unless `options` settle it.
    """
    migrate(store)
    if not batches.rows:
        return Loaded(0, 0)
    role = BULK_ROLE if batches.rows > BATCH_ROWS else LEASE
    with Lease(store, LEASE, role) as lease:
        reader = MarkReader(store)
        with closing(Comparison(reader)) as comparison:
            return _Load(lease, batches, options or LoadOptions(), reader, comparison).run(report)


class _Load:
    """The steps of one load, which holds the lease."""

    def __init__(
        self,
        lease: Lease,
        batches: Batches,
        options: LoadOptions,
        reader: MarkReader,
        comparison: Comparison,
    ) -> None:
        self._lease, self._store = lease, lease.store
        self._batches, self._options, self._comparison = batches, options, comparison
        spans = records.spans_of(batches)
        self._spans = _merged(spans)
        sources_overlap = len(self._spans) < len(spans)
        self._needs_comparing = sources_overlap or any(
            reader.any_between(first - 1, last) for first, last in self._spans
        )
        self._missing = batches.rows
        self._replacing: list[int] = []
        self._record = records.interrupted_load(self._store, batches)

    def run(self, report: Callable[[int], None] | None) -> Loaded:
        if self._needs_comparing:
            self._compare()
        if self._missing and self._batches.vocabulary is not None:
            vocabulary = self._batches.vocabulary
            self._lease.write("store/interactions/write_vocabulary", vocabulary=vocabulary)
        with writing(self._lease, waiting=2) as writer:
            adopted = self._adopt(writer) if self._options.adopt else 0
            added, replaced = self._write(writer, report) if self._missing else (0, 0)
        if self._replacing:
            records.note_replacement(self._lease, self._replacing, self._batches)
        if self._record:
            self._lease.write("store/loads/finish", element=self._record.element)
        number = self._record.number if self._record else None
        return Loaded(added, self._batches.rows - added - replaced, replaced, adopted, number)

    def _compare(self) -> None:
        comparison = self._comparison
        comparison.count(self._batches, self._spans)
        self._missing = comparison.missing()
        if not self._missing or (self._options.keep_both and not self._options.replace):
            return
        clashes = comparison.find_clashes()
        refuse_clashes(self._store, self._batches, comparison, clashes, self._options)
        if self._options.replace:
            self._replacing = [clash.load for clash in clashes if clash.load != UNMARKED]

    def _write(self, writer: Writer, report: Callable[[int], None] | None) -> tuple[int, int]:
        """Returns how many rows were added, and how many replaced."""
        done = added = replaced = 0
        for batch in self._batches:
            missing = self._comparison.take_missing(batch) if self._needs_comparing else batch
            new = self._relabel(writer, missing) if self._replacing else missing
            for store, positions in self._by_type(new):
                columns = _columns(new.take(positions), store.schema.mapping)
                statement = store.render("store/interactions/create")
                writer.send_statement(statement, number=self._number(), **columns)
            added += len(new)
            replaced += len(missing) - len(new)
            done += len(batch)
            if report:
                report(done)
        return added, replaced

    def _relabel(self, writer: Writer, missing: Interactions) -> Interactions:
        """Put these rows' labels and amounts on their clashing relationships; return the rest.

        A relationship is changed in place. So it keeps what the application has added to it, and
        an interruption leaves it either as it was or as it should be.
        """
        is_new = np.ones(len(missing), bool)
        for store, positions in self._by_type(missing):
            typed = missing.take(positions)
            labels = _stored_labels(typed, store.schema.mapping)
            optional = _stored_optional(typed, store.schema.mapping) or [{}] * len(typed)
            found = self._comparison.take_replacements(typed)
            rows = [[element, load, labels[at], optional[at]] for at, element, load in found]
            if rows:
                writer.send_statement(store.render("store/loads/relabel"), rows=rows)
                is_new[positions[[one.position for one in found]]] = False
        return missing.take(is_new)

    def _adopt(self, writer: Writer) -> int:
        adopted = 0
        for page, elements in self._comparison.adoptable(self._spans):
            rows = [[element, *row[:2]] for element, row in zip(elements, page, strict=True)]
            [(store, _)] = self._by_type(page)
            statement = store.render("store/loads/adopt")
            for first in range(0, len(rows), BATCH_ROWS):
                part = rows[first : first + BATCH_ROWS]
                writer.send_statement(statement, rows=part, number=self._number())
            adopted += len(rows)
        return adopted

    def _number(self) -> int:
        """A load is recorded when it first has something to mark."""
        if self._record is None:
            has_shared = self._missing < self._batches.rows or bool(self._replacing)
            self._record = records.begin_load(self._lease, self._batches, has_shared)
        return self._record.number

    def _by_type(self, batch: Interactions) -> Iterator[tuple[Store, np.ndarray]]:
        """The store for each type of relationship among the rows, and those rows' positions."""
        schemas = self._store.schema.by_type()
        for name in (*self._store.schema.mapping.relationship_types, REMOVAL_TYPE):
            positions = np.flatnonzero(batch.removal == (name == REMOVAL_TYPE))
            if len(positions):
                yield self._store.under(schemas[name]), positions


def _merged(spans: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Spans that are in order, with those that overlap joined into one."""
    merged = spans[:1]
    for first, last in spans[1:]:
        if first <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged


def _map_amounts(store: Store) -> None:
    """A model that began without amounts would ignore them, so it has to be rebuilt first."""
    mapping = store.schema.mapping
    if mapping.amount_property is not None:
        return
    if store.model_node() is not None:
        raise InputError(
            "Nothing was loaded: this graph's model was made without amounts. Leave --amount out, "
            "or first give the model amounts with `cotiles rebuild --amount-property amount`."
        )
    with_amounts = override(mapping, MappingSettings(amount_property="amount"))
    store.schema = replace(store.schema, mapping=with_amounts)


def _refuse_ambiguous(mapping: MappingSettings) -> None:
    several = len(mapping.actor_labels) > 1 or len(mapping.relationship_types) != 1
    if several or mapping.qualify_ids or mapping.labels_from == "type":
        raise InputError(
            "Under this mapping a row does not say which node labels or relationship type to "
            "create. Write the interactions with Cypher, then use `cotiles run` with no file."
        )


def _columns(rows: Interactions, mapping: MappingSettings) -> dict[str, Any]:
    used, ends = np.unique(np.concatenate([rows.source, rows.target]), return_inverse=True)
    is_datetime = mapping.time_type in ("auto", "datetime")
    seconds, micros = np.divmod(rows.time, SECOND)
    return {
        "actors": rows.actors[used].tolist(),
        "sources": ends[: len(rows)].tolist(),
        "targets": ends[len(rows) :].tolist(),
        "times": None if is_datetime else times.encode(rows.time, mapping.time_type),
        "epochSeconds": seconds.tolist() if is_datetime else None,
        "nanoseconds": (micros * 1000).tolist() if is_datetime else None,
        "labels": _stored_labels(rows, mapping),
        "optional": _stored_optional(rows, mapping),
    }


def _stored_optional(rows: Interactions, mapping: MappingSettings) -> list[dict] | None:
    """Each row's optional columns as properties, or None if the mapping has no such column."""
    columns = {key: rows.optional_list(name) for name, key in mapping.optional_properties.items()}
    values_by_row = zip(*columns.values(), strict=True)
    return [dict(zip(columns, values, strict=True)) for values in values_by_row] or None


def _stored_labels(rows: Interactions, mapping: MappingSettings) -> list:
    labels = rows.label_lists()
    if mapping.labels_delimiter:
        return [mapping.labels_delimiter.join(one) for one in labels]
    return labels
