"""Installs a model's indexes and its `CotilesModel` node, and brings an older format up to date.

Every statement of a migration must be safe to repeat: Neo4j cannot record a change of schema in
the transaction that makes it, so a crash repeats the migration that it interrupted.
"""

import hashlib
import re
from contextlib import ExitStack
from functools import cache
from typing import NamedTuple
from uuid import uuid4

from cotiles.errors import CotilesError
from cotiles.settings.mapping import MappingSettings
from cotiles.store.locking.lease import Lease, model_lease
from cotiles.store.names import MODEL
from cotiles.store.patterns.statements import index_statements
from cotiles.store.schema import Schema
from cotiles.store.shipped import query_text, shipped
from cotiles.store.store import Store, lacks_marks
from cotiles.store.upkeep import indexes
from cotiles.store.upkeep.foreign import refuse_foreign_names, refuse_unusable_patterns
from cotiles.store.upkeep.indexes import IndexDefinition, StoredIndex
from cotiles.store.upkeep.marking import mark_results

_CREATION = re.compile(r"CREATE (?:INDEX|CONSTRAINT) (cotiles_\w+)")
_DROP = re.compile(r"DROP (?:INDEX|CONSTRAINT) (cotiles_\w+)")
_DEFAULT = Schema(MappingSettings(), as_stored=True)
_UNIQUE_ACTOR_IDS = IndexDefinition("cotiles_actor_unique", ("NODE", "Actor", "id"), True, "")
"""Format 1 made this constraint outside its migration, under the default mapping only."""


class Migration(NamedTuple):
    name: str
    statements: list[str]

    @property
    def checksum(self) -> str:
        """Of the statements alone, so that comments and line ends may change."""
        return hashlib.sha256(" ".join(";".join(self.statements).split()).encode()).hexdigest()


@cache
def migrations() -> list[Migration]:
    files = sorted(shipped("migrations").glob("V*__*.cypher"))
    return [Migration(file.stem, _statements(file.read_text("utf-8"))) for file in files]


def migrate(store: Store, *, reinstalling: bool = False) -> list[str]:
    """Install the model, or bring it up to date. One that is up to date is not written to.

    Args:
        store: The model's store. The caller must not hold the lease of a model of format 1.
        reinstalling: The model was here a moment ago, so the application's use of our names is no
            reason to refuse it.

    Returns:
        The names of the migrations that were applied.
    """
    if not outstanding_migrations(store):
        return []
    if store.model_node() is None and not reinstalling:
        refuse_foreign_names(store, MODEL)
        refuse_unusable_patterns(store)
    indexes.provide(store, [_lease_constraint()])
    with ExitStack() as leases:
        lease = leases.enter_context(Lease(store, "migration", "migration"))
        outstanding = outstanding_migrations(store)
        if not outstanding:
            return []
        if lacks_marks(store.model_node()):
            claim_unmarked(leases.enter_context(Lease(store, model_lease(store), "migration")))
        _change_schema(store)
        for migration in outstanding:
            for statement in migration.statements:
                if not (_CREATION.match(statement) or _DROP.match(statement)):
                    store.database.write(store.schema.render(statement))
        lease.write(
            "store/model/record_migration",
            checksums=[migration.checksum for migration in migrations()],
            mapping=store.schema.mapping.model_dump_json(),
            generation=uuid4().hex,
        )
    store.expect_marks()
    return [migration.name for migration in outstanding]


def claim_unmarked(lease: Lease) -> None:
    """Under the lease of a model of format 1, mark its results and record its indexes."""
    mark_results(lease)
    for index in unrecorded_indexes(lease.store):
        indexes.record(lease.store, index.name, index.target, unique=index.unique)


def unrecorded_indexes(store: Store) -> list[StoredIndex]:
    """Those that format 1 made for this model. It kept no record, so name and content must fit."""
    made = [*_definitions(store.schema, migrations()[0].statements), _lease_constraint()]
    if store.schema.mapping.id_properties == {"Actor": "id"}:
        made.append(_UNIQUE_ACTOR_IDS)
    return [
        index
        for index in indexes.stored_indexes(store)
        if not index.is_ours and any(map(index.is_made_from, made))
    ]


def needed_indexes(schema: Schema) -> list[IndexDefinition]:
    """What the migrations create for a model, less what a later one drops, and its patterns'."""
    dropped = _dropped_names()
    statements = [
        statement
        for statement in _all_statements()
        if (created := _CREATION.match(statement)) and created[1] not in dropped
    ]
    on_events = filter(None, map(IndexDefinition.parse, index_statements(schema)))
    return [_lease_constraint(), *_definitions(schema, statements), *on_events]


def outstanding_migrations(store: Store) -> list[Migration]:
    applied = (store.model_node() or {}).get("migrations", [])
    for migration, checksum in zip(migrations(), applied, strict=False):
        if migration.checksum != checksum:
            raise CotilesError(
                f"Migration {migration.name} differs from the one that this graph was made with. "
                "Reinstall neo4j-cotiles, or start again with `cotiles uninstall`."
            )
    return migrations()[len(applied) :]


def _statements(text: str) -> list[str]:
    parts = re.sub(r"(?m)^\s*//.*$", "", text).split(";")
    return [part.strip() for part in parts if part.strip()]


def _all_statements() -> list[str]:
    return [statement for migration in migrations() for statement in migration.statements]


def _dropped_names() -> set[str]:
    return {found[1] for found in map(_DROP.match, _all_statements()) if found}


def _change_schema(store: Store) -> None:
    """Go straight to the present schema, so that a new graph never has a constraint of the past."""
    dropped = tuple(_dropped_names())
    for index in indexes.stored_indexes(store):
        if index.is_ours and index.name.startswith(dropped):
            indexes.drop(store, index)
    indexes.provide(store, needed_indexes(store.schema))


def _lease_constraint() -> IndexDefinition:
    definition = IndexDefinition.parse(query_text("store/lease/constraint"))
    assert definition is not None
    return definition


def _definitions(schema: Schema, statements: list[str]) -> list[IndexDefinition]:
    """Each statement for each label and type, since an index covers one, under its own name."""
    singles = [one for by in schema.by_label().values() for one in by.by_type().values()]
    rendered = []
    for statement in statements:
        for text in dict.fromkeys(single.render(statement) for single in singles):
            if text != _DEFAULT.render(statement):
                suffix = hashlib.sha256(" ".join(text.split()).encode()).hexdigest()[:8]
                text = _CREATION.sub(rf"\g<0>_{suffix}", text, count=1)
            rendered.append(text)
    return [definition for definition in map(IndexDefinition.parse, rendered) if definition]
