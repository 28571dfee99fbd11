"""The paper's score for communities that were found elsewhere."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from cotiles.errors import InputError
from cotiles.scores.outlier import score_outliers
from cotiles.stream.interactions import starts


def outlier_scores(
    edges: Iterable[tuple[Any, Any]] | pd.DataFrame,
    cores: Mapping[Any, Iterable[Any]],
    actor_labels: Mapping[Any, Iterable[Any]],
    community_labels: Mapping[Any, Iterable[Any]],
    weight: float = 0.5,
) -> pd.DataFrame:
    """Score each actor that has an edge, by Definitions 3 to 5 of the COTILES paper.

    Args:
        edges: Pairs of actors, or a DataFrame of two columns. Direction, repeats and self-loops
            are ignored.
        cores: The core actors of each community.
        actor_labels: The labels of each actor, which are compared exactly as given.
        community_labels: The labels of each community.
        weight: That of `communityFocus`, from 0 to 1. With no labels at all, the score is
            1 - `communityFocus`.

    Returns:
        `outlierScore`, `communityFocus` and `labelSetMatch`, indexed by actor in the order in
        which `edges` first names them.

    Example:
        >>> from cotiles import outlier_scores
        >>> edges = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d"), ("d", "e")]
        >>> scores = outlier_scores(edges, {1: ["a", "b", "c"]}, {"d": ["r"]}, {1: ["r", "sql"]})
        >>> scores.loc["d"].to_dict()
        {'outlierScore': 0.5, 'communityFocus': 0.5, 'labelSetMatch': 0.5}
    """
    if not isinstance(weight, Real) or not 0 <= weight <= 1:
        raise InputError(f"weight is {weight!r}. Give a number from 0 to 1, such as 0.5.")
    neighbours = _neighbours(edges)
    core_sets = _collections(cores, "cores")
    of_actor = _collections(actor_labels, "actor_labels")
    of_community = _collections(community_labels, "community_labels")
    actors = _positions(neighbours)
    labels = _positions(chain(*of_actor.values(), *of_community.values()))
    scores = score_outliers(
        _incidence(neighbours.values(), actors),
        _incidence(core_sets.values(), actors).T.tocsr(),
        _incidence((of_actor.get(actor, ()) for actor in actors), labels),
        _incidence(of_community.values(), labels),
        float(weight),
    )
    return pd.DataFrame(scores.columns(), pd.Index(list(actors), name="actor", tupleize_cols=False))


def _neighbours(edges: Iterable[tuple[Any, Any]] | pd.DataFrame) -> dict[Hashable, set]:
    pairs = edges.itertuples(index=False, name=None) if isinstance(edges, pd.DataFrame) else edges
    neighbours: dict[Hashable, set] = {}
    for position, edge in enumerate(pairs):
        ends = tuple(edge) if _is_collection(edge) else ()
        if len(ends) != 2:
            raise InputError(
                f"edges[{position}] is {edge!r}. Give each edge as two actors, such as ('a', 'b')."
            )
        source, target = ends
        if source != target:
            neighbours.setdefault(source, set()).add(target)
            neighbours.setdefault(target, set()).add(source)
    return neighbours


def _collections(mapping: Mapping[Any, Iterable[Any]], argument: str) -> dict[Hashable, set]:
    if not hasattr(mapping, "items"):
        raise InputError(
            f"{argument} is a {type(mapping).__name__}. Give a dict with a list for each key."
        )
    for key, values in mapping.items():
        if not _is_collection(values):
            raise InputError(
                f"{argument}[{key!r}] is {values!r}. Give a list, such as [{values!r}]."
            )
    return {key: set(values) for key, values in mapping.items()}


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _positions(names: Iterable[Hashable]) -> dict[Hashable, int]:
    return {name: position for position, name in enumerate(dict.fromkeys(names))}


def _incidence(sets: Iterable[Iterable[Hashable]], columns: dict[Hashable, int]) -> csr_array:
    """A row for each set, with a 1 for each element that has a column."""
    rows = [[columns[name] for name in names if name in columns] for names in sets]
    indices = np.fromiter(chain.from_iterable(rows), np.int64)
    bounds = starts(np.fromiter(map(len, rows), np.int64))
    return csr_array((np.ones(len(indices), np.int32), indices, bounds), (len(rows), len(columns)))
