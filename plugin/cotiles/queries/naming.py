"""Adds names to the answers that list actors or labels. The keys keep their columns."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from cotiles.output.naming import LABEL_NAME_COLUMNS
from cotiles.store.answer import Answer
from cotiles.store.display_names import has_actor_names, label_spellings, names_of, read_label_names
from cotiles.store.store import Store
from cotiles.stream.display_names import DisplayNames
from cotiles.stream.labels import normalise_label

ACTOR_NAME_COLUMNS = {"id": "name", "contact": "contactName"}
"""For each column that may hold actors, the column of their names."""


def with_names(store: Store, answer: Answer) -> Answer:
    """Return the answer with last columns for the names, as far as the graph has any names.

    A column `id` is taken for actors unless a `name` stands beside it, as a community's does.
    """
    of_actors = _missing(ACTOR_NAME_COLUMNS, answer)
    of_labels = _missing(LABEL_NAME_COLUMNS, answer)
    ids = [row[key] for key in of_actors for row in answer.rows]
    names = DisplayNames(
        names_of(store, ids) if ids else {}, read_label_names(store) if of_labels else {}
    )
    # The columns must not depend on which actors happen to be listed.
    if of_actors and not names.actors and not has_actor_names(store):
        of_actors = {}
    if not names.labels:
        of_labels = {}

    def named_row(row: dict[str, Any]) -> dict[str, Any]:
        added: dict[str, Any] = {}
        for key, column in of_actors.items():
            added[column] = None if row[key] is None else names.actor(row[key]) or str(row[key])
        for key, column in of_labels.items():
            added[column] = _label_names(names, row[key])
        return row | added

    columns = [*answer.columns, *of_actors.values(), *of_labels.values()]
    return replace(answer, columns=columns, rows=list(map(named_row, answer.rows)))


def named_explanation(store: Store, explanation: dict[str, Any]) -> dict[str, Any]:
    """Return an actor's explanation with its name, and those of its contacts and its labels."""
    [found] = named_rows(store, [explanation])
    found["interactions"] = named_rows(store, found["interactions"])
    if "topLabelNames" in found:
        used = [*(found["matchingLabels"] or ()), *(found["foreignLabels"] or ())]
        found["labelNames"] = dict(zip(used, label_spellings(store).of_labels(used), strict=True))
    return found


def with_names_in_place(columns: Sequence[str], available: Sequence[str]) -> list[str]:
    """A person reads an actor's name beside its id, and the names of labels in their place."""
    shown = []
    for column in columns:
        if ACTOR_NAME_COLUMNS.get(column) in available:
            shown += [column, ACTOR_NAME_COLUMNS[column]]
        elif LABEL_NAME_COLUMNS.get(column) in available:
            shown.append(LABEL_NAME_COLUMNS[column])
        else:
            shown.append(column)
    return list(dict.fromkeys(shown))


def named_rows(store: Store, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Do as `with_names` does, for bare rows."""
    return with_names(store, Answer(list(rows[0]), rows)).rows if rows else rows


def _missing(columns: Mapping[str, str], answer: Answer) -> dict[str, str]:
    return {
        key: column
        for key, column in columns.items()
        if key in answer.columns and column not in answer.columns
    }


def _label_names(names: DisplayNames, labels: Any) -> list[str] | None:
    """An interaction has its labels as the application wrote them, perhaps as a single value."""
    if labels is None:
        return None
    written = map(str, labels if isinstance(labels, list) else [labels])
    keys = [key if (key := normalise_label(label)) in names.labels else label for label in written]
    return names.of_labels(keys)
