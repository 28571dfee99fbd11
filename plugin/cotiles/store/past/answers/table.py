"""The table of the functions that answer for the past."""

from collections.abc import Callable

from cotiles.store.past.recollection import Row

_Function = Callable[..., list[Row]]
ANSWERS: dict[str, _Function] = {}
"""Each is given the `PastStore` and the parameters of its query."""


def answers(query: str) -> Callable[[_Function], _Function]:
    """Register a function as the answer to the query with this path under `cypher/`."""

    def register(function: _Function) -> _Function:
        ANSWERS[query] = function
        return function

    return register
