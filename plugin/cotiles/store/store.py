"""One model in one database: where its queries are run under its names."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

from pydantic import BaseModel

from cotiles.errors import CotilesError, InputError
from cotiles.settings.connection import ConnectionSettings
from cotiles.settings.mapping import MappingSettings
from cotiles.settings.model import ADJUSTABLE
from cotiles.settings.sources import load
from cotiles.store.connection import Database, open_database
from cotiles.store.demo import reaching_demo
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text
from cotiles.stream.time import AUTO

FORMAT = 2
"""The version of what is stored: the number of the last migration."""
FIRST_MARKED_FORMAT = 2

Group = TypeVar("Group", bound=BaseModel)


@dataclass(eq=False)
class Store:
    """Queries are named by their path under `cypher/`, and can always use `$prefix`."""

    database: Database
    schema: Schema

    def render(self, query: str) -> str:
        return self.schema.render(query_text(query))

    def render_for(self, query: str, name: str) -> str:
        """A query about Window nodes or SCORED relationships, for another of our names."""
        return self.schema.render(re.sub(r"(?<=:)(Window|SCORED)\b", name, query_text(query)))

    def read(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        return self.database.read(self.render(query), {"prefix": self.schema.prefix, **parameters})

    def value(self, query: str, /, **parameters: Any) -> Any:
        """The one value that a query returns."""
        [row] = self.read(query, **parameters)
        [value] = row.values()
        return value

    def write(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Run one statement as one transaction, with no fence."""
        return self.database.write(self.render(query), {"prefix": self.schema.prefix, **parameters})

    def under(self, schema: Schema) -> Self:
        return replace(self, schema=schema)

    def model_node(self) -> dict[str, Any] | None:
        """What the graph remembers of this model, or None if it is not installed.

        If the graph has been migrated since it was opened, queries ask for the mark from now on.
        """
        rows = self.read("store/model/read")
        if rows and rows[0]["model"]["format"] > FORMAT:
            raise CotilesError(
                f"This graph is in format {rows[0]['model']['format']}, and this cotiles knows "
                f"formats up to {FORMAT}. Upgrade it: pip install --upgrade neo4j-cotiles"
            )
        model = rows[0]["model"] if rows else None
        if not self.schema.marked and not lacks_marks(model):
            self.expect_marks()
        return model

    def expect_marks(self) -> None:
        """Make queries ask for the mark from now on, since the graph's results have it."""
        self.schema = replace(self.schema, marked=True)


def lacks_marks(model: dict[str, Any] | None) -> bool:
    """Whether this model node is of a format whose results do not have the mark."""
    return model is not None and model["format"] < FIRST_MARKED_FORMAT


@contextmanager
def open_store(
    connection: ConnectionSettings | None = None,
    mapping: MappingSettings | None = None,
    *,
    driver: Any = None,
) -> Iterator[Store]:
    """Connect, under the mapping that the graph remembers. Nothing is written.

    Settings that are not passed come from the environment and `cotiles.toml`.
    """
    connection = connection or load(ConnectionSettings)
    mapping = mapping or load(MappingSettings)
    with ExitStack() as stack:
        if connection.demo:
            local = driver is None and not connection.uri
            connection, mapping = stack.enter_context(reaching_demo(connection, local=local))
        database = stack.enter_context(open_database(connection, driver))
        store = Store(database, Schema(mapping, connection.prefix))
        if model := store.model_node():
            remembered = MappingSettings.model_validate_json(model["mapping"])
            agreed = agree(remembered, mapping)
            store = store.under(Schema(agreed, connection.prefix, marked=not lacks_marks(model)))
        yield store


def agree(remembered: Group, given: Group) -> Group:
    """The graph's settings, provided that none of those that the user gave says otherwise.

    A duration that is given as `auto` agrees with whatever the graph has. A setting that is
    `ADJUSTABLE` may differ, and then the user's holds.
    """
    was, now = remembered.model_dump(mode="json"), given.model_dump(mode="json")
    for key in sorted(given.model_fields_set - ADJUSTABLE):
        if was[key] != now[key] and getattr(given, key) != AUTO:
            raise InputError(
                f"This graph was made with {key} = {was[key]}, not {now[key]}. Leave {key} out, "
                "recompute under the new settings with `cotiles rebuild`, "
                "or keep a second model beside it with --prefix."
            )
    adjusted = {key: getattr(given, key) for key in given.model_fields_set & ADJUSTABLE}
    return remembered.model_copy(update=adjusted)


def override(remembered: Group, given: Group) -> Group:
    """The graph's settings, with those that the user gave in their place."""
    values = dict(remembered) | {key: getattr(given, key) for key in given.model_fields_set}
    return load(type(remembered), **values)
