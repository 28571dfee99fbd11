"""A store that answers as the graph would have at an earlier instant."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from cotiles.errors import InputError
from cotiles.store.store import Store

if TYPE_CHECKING:
    from cotiles.store.past.recollection import Recollection

TIMELESS = (
    "store/",
    *("queries/find_actor", "queries/similar_actors", "queries/actors_called", "queries/has_label"),
)
"""How the names of the queries begin that read the stream or look up a word, and so go to Neo4j."""


@dataclass(eq=False)
class PastStore(Store):
    """`queries.past.as_of` makes one.

    Attributes:
        present: The store of the graph as it is.
        then: The results at the instant.
        answers: For each query about results, the function that answers it from `then`.
    """

    present: Store
    then: "Recollection"
    answers: Mapping[str, Callable[..., list[dict[str, Any]]]]

    def read(self, query: str, /, **parameters: Any) -> list[dict[str, Any]]:
        """Return the rows of a query. One about results is never answered from the present."""
        if query in self.answers:
            return self.answers[query](self, **parameters)
        if query.startswith(TIMELESS):
            return super().read(query, **parameters)
        raise InputError(f"Only the present can answer {query}. Ask without a time.")
