"""Runs a query of the user's own, or one of the library by its name."""

from typing import Any

from cotiles.errors import InputError
from cotiles.queries import library
from cotiles.queries.naming import with_names
from cotiles.queries.opening import require_results
from cotiles.store.answer import Answer, run_statement
from cotiles.store.store import Store


def check_query(query: str, parameters: dict[str, Any]) -> None:
    """Refuse what can be refused without a database."""
    if not query.strip():
        raise InputError("Give Cypher, or a query's name. `cotiles query --list` shows the names.")
    if library.is_name(query):
        library.entry(query).complete(parameters)


def run_query(store: Store, query: str, parameters: dict[str, Any], *, write: bool) -> Answer:
    check_query(query, parameters)
    if not library.is_name(query):
        return run_statement(store, query, parameters, write=write)
    require_results(store)
    entry = library.entry(query)
    return with_names(store, entry.answer(store, **entry.resolve(store, parameters)))
