from concurrent.futures import ThreadPoolExecutor

import pytest

from cotiles import CotilesError
from cotiles.store.store import FORMAT, open_store
from cotiles.store.upkeep import migrations
from cotiles.store.upkeep.migrations import Migration, migrate
from tests.store.graphs import cypher, last_transaction


def test_the_format_is_the_number_of_the_last_migration():
    numbers = [int(migration.name[1:4]) for migration in migrations.migrations()]
    assert numbers == list(range(1, FORMAT + 1))


def test_a_last_statement_needs_no_semicolon():
    assert migrations._statements("// one; two\nRETURN 1;\nRETURN 2\n") == ["RETURN 1", "RETURN 2"]


def test_migrations_are_applied_once_however_many_start_together(database, store):
    with ThreadPoolExecutor(3) as pool:
        applied = sorted(pool.map(migrate, [store] * 3))
    assert applied == [[], [], ["V001__indexes", "V002__ownership"]]
    before = last_transaction(database)
    assert migrate(store) == []
    assert last_transaction(database) == before


def test_a_later_migration_is_applied_alone_and_an_older_cotiles_then_refuses(
    database, store, monkeypatch
):
    migrate(store)
    later = Migration("V003__later", ["MATCH (model:CotilesModel) SET model.upgraded = true"])
    shipped = migrations.migrations()
    with monkeypatch.context() as patch:
        patch.setattr(migrations, "migrations", lambda: [*shipped, later])
        assert migrate(store) == ["V003__later"]
    assert cypher(database, "MATCH (m:CotilesModel) RETURN m.upgraded AS done") == [{"done": True}]
    with pytest.raises(CotilesError, match=r"format 3.*Upgrade"), open_store(driver=database):
        pass


def test_a_migration_that_was_altered_is_refused(database, store):
    migrate(store)
    cypher(database, "MATCH (model:CotilesModel) SET model.migrations = ['other']")
    with pytest.raises(CotilesError, match="V001__indexes differs"):
        migrate(store)
