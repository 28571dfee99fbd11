"""Runs a query whose result goes to a person: with its columns, and in Python's own types."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import neo4j
from neo4j import exceptions

from cotiles.errors import CotilesError, InputError
from cotiles.store.past.store import PastStore
from cotiles.store.store import Store
from cotiles.store.values import to_python

_CHANGES = {
    f"{things}_{change}": f"{things} {change}"
    for things, changes in {
        "nodes": ("created", "deleted"),
        "relationships": ("created", "deleted"),
        "properties": ("set",),
        "labels": ("added", "removed"),
        "indexes": ("added", "removed"),
        "constraints": ("added", "removed"),
    }.items()
    for change in changes
}


class WriteRefusedError(InputError):
    """A statement that was to read tried to write."""


@dataclass(frozen=True)
class Answer:
    columns: list[str]
    rows: list[dict[str, Any]]
    changes: dict[str, int] = field(default_factory=dict)
    """What the statement wrote, such as `{"nodes created": 2}`."""
    plan: str | None = None
    """Of a statement that begins with EXPLAIN or PROFILE."""

    @classmethod
    def of(cls, result: neo4j.Result) -> Self:
        columns = list(result.keys())
        rows = [dict(zip(columns, map(to_python, record), strict=True)) for record in result]
        summary = result.consume()
        counts = {change: getattr(summary.counters, key) for key, change in _CHANGES.items()}
        plan = summary.profile or summary.plan
        return cls(
            columns,
            rows,
            {change: count for change, count in counts.items() if count},
            plan["args"].get("string-representation") if plan else None,
        )


def ask(store: Store, query: str, /, **parameters: Any) -> Answer:
    """Read with one of our own queries, by its path under `cypher/`."""
    text, given = store.render(query), {"prefix": store.schema.prefix, **parameters}
    if not isinstance(store, PastStore):
        return _read(store, text, given)
    # The Cypher alone says which columns the answer has, and in what order.
    columns = _read(store, f"EXPLAIN {text}", given).columns
    rows = store.read(query, **parameters)
    return Answer(columns, [{column: row.get(column) for column in columns} for row in rows])


def _read(store: Store, text: str, given: dict[str, Any]) -> Answer:
    with store.database.explaining_failures(), store.database.session(fetch_size=-1) as session:
        return session.execute_read(lambda tx: Answer.of(tx.run(text, given)))


def run_statement(store: Store, text: str, parameters: Mapping[str, Any], *, write: bool) -> Answer:
    """Run the user's Cypher as it stands, and only once: it may not be safe to repeat."""
    with store.database.explaining_failures(), store.database.session(write=write) as session:
        try:
            return Answer.of(session.run(text, dict(parameters)))
        except exceptions.ClientError as error:
            code = error.code or ""
            if code.endswith(".AccessMode"):
                raise WriteRefusedError("This statement writes, and may only read.") from error
            if code.endswith(".ParameterMissing"):
                raise InputError(f"{error.message}. Give each with --param NAME=VALUE.") from error
            if ".Statement." in code:
                raise InputError(f"Neo4j cannot run this query: {error.message}") from error
            raise
        except exceptions.BrokenRecordError as error:
            raise CotilesError(
                f"Python cannot hold a value of this result ({error.__cause__}). "
                "Return it as text, with toString()."
            ) from error
