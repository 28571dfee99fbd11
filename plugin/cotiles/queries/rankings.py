"""The outliers and the communities of a graph, ranked and filtered."""

from typing import NamedTuple

from cotiles.errors import InputError
from cotiles.queries import lookup
from cotiles.queries.naming import with_names
from cotiles.queries.opening import require_results
from cotiles.store.answer import Answer, ask
from cotiles.store.store import Store

_SCORES = {
    "misfitScore": ("misfit",),
    "outlierScore": ("outlier", "paper"),
    "dropoutRisk": ("risk",),
    "attentionScore": ("attention",),
    "changeScore": ("change",),
}


class Filters(NamedTuple):
    community: int | None = None
    label: str | None = None
    min_degree: int | None = None
    max_degree: int | None = None


def score_named(name: str) -> str:
    spelled = "".join(filter(str.isalnum, str(name).lower()))
    for score, short_names in _SCORES.items():
        if spelled in (score.lower(), *short_names):
            return score
    raise InputError(f"There is no score {name!r} to rank by. Choose from {', '.join(_SCORES)}.")


def rank_outliers(
    store: Store, limit: int | None, by: str = "misfitScore", filters: Filters | None = None
) -> Answer:
    """The highest score first; equal scores in the order of the ids as text."""
    require_results(store)
    community, label, min_degree, max_degree = filters or Filters()
    found = ask(
        store,
        "queries/outliers",
        limit=lookup.row_limit(limit),
        by=score_named(by),
        community=None if community is None else lookup.find_community(store, community),
        label=None if label is None else lookup.find_label(store, label),
        minDegree=None if min_degree is None else lookup.whole_number(min_degree, "min_degree"),
        maxDegree=None if max_degree is None else lookup.whole_number(max_degree, "max_degree"),
    )
    return with_names(store, found)


def rank_communities(
    store: Store, limit: int | None, *, label: str | None = None, ended: bool = False
) -> Answer:
    """The largest first; equal sizes in the order of id."""
    require_results(store)
    found = ask(
        store,
        "queries/communities",
        limit=lookup.row_limit(limit),
        label=None if label is None else lookup.find_label(store, label),
        ended=bool(ended),
    )
    return with_names(store, found)
