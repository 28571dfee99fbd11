"""Writes that are made only while a condition holds, which their own transaction checks."""

from abc import ABC, abstractmethod
from typing import Any

from cotiles.store.store import Store

_BATCH = 10_000


class Fence(ABC):
    """Runs statements under a condition. Each must return exactly one row, or have no RETURN."""

    def __init__(self, store: Store) -> None:
        self.store = store

    @abstractmethod
    def run(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        """Run a statement that is already rendered, or raise if the condition no longer holds."""

    def run_beside(self, statement: str, /, **parameters: Any) -> dict[str, Any]:
        """Do as `run` does, but if possible without waiting for a `run` that is under way."""
        return self.run(statement, **parameters)

    def write(self, query: str, /, **parameters: Any) -> dict[str, Any]:
        """Run the query of this name, and return its row."""
        return self.run(self.store.render(query), **parameters)

    def repeat(self, statement: str, /, **parameters: Any) -> int:
        """Run a statement that has `LIMIT $limit` and returns `done`, until nothing is left."""
        total = 0
        done = _BATCH
        while done == _BATCH:
            done = self.run(statement, limit=_BATCH, **parameters)["done"]
            total += done
        return total

    def fenced(self, fence: str, statement: str) -> str:
        """Put a statement in the place of the `FINISH` that ends the query named `fence`."""
        return self.store.render(fence).replace("FINISH", statement)
