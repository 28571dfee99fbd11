"""Makes, awaits and drops indexes and constraints, and remembers which of them we made.

A name proves nothing, since an application can use any. One is ours only if a `CotilesIndex` node
gives both its name and what it covers.
"""

import re
import time
from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple, Self

from cotiles.errors import CotilesError
from cotiles.store.connection import DatabaseError
from cotiles.store.schema import quote, unquote
from cotiles.store.store import Store

Target = tuple[str, ...]
"""What an index covers: NODE or RELATIONSHIP, the label or type, and then the properties."""

_NAME = r"`(?:[^`]|``)*`|\w+"
_DEFINITION = re.compile(
    rf"""CREATE[ ](?P<kind>INDEX|CONSTRAINT)[ ](?P<name>\w+)[ ]IF[ ]NOT[ ]EXISTS\s+
    FOR[ ](?P<relationship>\(\)-)?[(\[]\w+:(?P<token>{_NAME})(?P<keys>.*)""",
    re.VERBOSE | re.DOTALL,
)
_KEY = re.compile(rf"\w\.({_NAME})")
_POLL_SECONDS = 0.05
_LONGEST_POLL_SECONDS = 2


class IndexDefinition(NamedTuple):
    """An index or a uniqueness constraint that a model needs, or once needed."""

    name: str
    target: Target
    unique: bool
    statement: str

    @classmethod
    def parse(cls, statement: str) -> Self | None:
        """Read a rendered statement, or return None if it creates no index or constraint."""
        match = _DEFINITION.search(statement)
        if match is None:
            return None
        entity = "RELATIONSHIP" if match["relationship"] else "NODE"
        names = map(unquote, (match["token"], *_KEY.findall(match["keys"])))
        return cls(match["name"], (entity, *names), match["kind"] == "CONSTRAINT", statement)


class StoredIndex(NamedTuple):
    """An index that the database has. If it is `unique`, it belongs to a constraint."""

    name: str
    target: Target
    """Empty unless it is a range index, the only kind that serves our queries."""
    unique: bool
    is_ours: bool
    state: str
    failure: str

    def is_made_from(self, definition: IndexDefinition) -> bool:
        """Whether it has both the name and the content of the definition."""
        is_named = self.name == definition.name
        return is_named and (self.target, self.unique) == (definition.target, definition.unique)


def stored_indexes(store: Store) -> list[StoredIndex]:
    """Every index of the database, ours and the application's."""
    rows = store.read("store/indexes/existing")
    records = {
        (record["name"], tuple(record["target"]), record["unique"])
        for record in store.read("store/indexes/records")
    }
    found = []
    for row in rows:
        identity = (row["name"], _target(row), row["owningConstraint"] is not None)
        found.append(
            StoredIndex(*identity, identity in records, row["state"], row["failureMessage"])
        )
    return found


def provide(store: Store, definitions: Iterable[IndexDefinition]) -> None:
    """Create those that nothing covers yet, and wait until all of them can be used.

    Raises:
        CotilesError: One of them could not be built.
    """
    definitions = list(definitions)
    existing = stored_indexes(store)
    targets = {definition.target for definition in definitions}
    for index in existing:
        if index.is_ours and index.state == "FAILED" and index.target in targets:
            drop(store, index)
    existing = stored_indexes(store)
    covered = {index.target for index in existing}
    taken = {index.name for index in existing}
    for definition in definitions:
        if definition.target not in covered:
            taken.add(_create(store, definition, taken))
    _await(store, targets)


def record(store: Store, name: str, target: Target, *, unique: bool) -> None:
    """Remember that we made this index or constraint."""
    store.write("store/indexes/record", name=name, target=list(target), unique=unique)


def drop(store: Store, index: StoredIndex) -> None:
    """Drop an index or constraint of ours, and then its record."""
    kind = "CONSTRAINT" if index.unique else "INDEX"
    store.database.write(f"DROP {kind} {quote(index.name)} IF EXISTS")
    store.write("store/indexes/forget", name=index.name)


def drop_all_but(store: Store, needed: set[Target]) -> None:
    """Drop ours that cover none of these targets, and the records of any that have gone."""
    for index in stored_indexes(store):
        if index.is_ours and index.target not in needed:
            drop(store, index)
    for left in store.read("store/indexes/records"):
        if tuple(left["target"]) not in needed:
            store.write("store/indexes/forget", name=left["name"])


def _create(store: Store, definition: IndexDefinition, taken: set[str]) -> str:
    """Create it under a name that is free, and return that name."""
    numbered = (f"{definition.name}_{number}" for number in count(2))
    name = definition.name
    while name in taken:
        name = next(numbered)
    # The record comes first, so that a crash cannot leave an index that nobody owns.
    record(store, name, definition.target, unique=definition.unique)
    try:
        store.database.write(definition.statement.replace(definition.name, name, 1))
    except DatabaseError as error:
        if not error.code.endswith("EquivalentSchemaRuleAlreadyExists"):  # Another was quicker.
            raise
    return name


def _await(store: Store, targets: set[Target]) -> None:
    """`db.awaitIndexes` would also wait for, and fail with, every index of the application's."""
    pause = _POLL_SECONDS
    while True:
        needed = [index for index in stored_indexes(store) if index.target in targets]
        for index in needed:
            if index.state == "FAILED":
                raise CotilesError(_describe_failure(index))
        if all(index.state == "ONLINE" for index in needed):
            return
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_POLL_SECONDS)


def _describe_failure(index: StoredIndex) -> str:
    _, token, *keys = index.target
    first_line = index.failure.strip().partition("\n")[0]
    cause = re.sub(r"^(?:[\w.$]+(?:Exception|Error): )+", "", first_line)[:200]
    remedy = "Correct the cause" if index.is_ours else "Correct the cause, drop that index"
    return (
        f"Neo4j could not build the index {index.name} on {token}({', '.join(keys)}), which "
        f'cotiles needs. It says: "{cause}". {remedy}, and run this command again.'
    )


def _target(row: dict[str, Any]) -> Target:
    if row["type"] != "RANGE":
        return ()
    return (row["entityType"], *row["labelsOrTypes"], *row["properties"])
