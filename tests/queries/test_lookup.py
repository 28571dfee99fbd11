import pytest

from cotiles.errors import InputError
from cotiles.queries.lookup import find_actor
from cotiles.store.store import open_store


def test_typed_digits_find_the_text_first_and_then_the_number(database):
    database.execute_query("UNWIND [7, 8, '8', '009'] AS id CREATE (:Actor {id: id})")
    with open_store() as store:
        assert [find_actor(store, given) for given in ("7", "8", 8, "009")] == [7, "8", 8, "009"]
        for unknown in ("007", "9", "9" * 19):
            with pytest.raises(InputError, match="No actor has the id"):
                find_actor(store, unknown)
