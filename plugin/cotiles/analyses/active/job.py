"""The job that answers again, for the present, each question that was written."""

from collections.abc import Callable
from functools import partial

from cotiles.analyses.active.groups import answer_again
from cotiles.analyses.source import GraphSource
from cotiles.store.store import Store


def start(store: Store) -> Callable[[], object]:
    """Return the function that does one run."""
    return partial(_refresh, store)


def _refresh(store: Store) -> None:
    for row in store.read("analyses/active/questions"):
        answer_again(GraphSource(store), row["actor"], row["about"], row["conditions"])
