"""Reads back the results that the graph holds, in pages of bounded size."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId

PAGE_ACTORS = 2000
_INACTIVE: list[Any] = [[], [], None, "inactive"]


class StoredActor(NamedTuple):
    """What one actor's node holds now. Anyone may have edited it, so a value can be anything."""

    id: ActorId
    memberships: list[Any]
    """The values of `MEMBERSHIP_PROPERTIES`."""
    links: list[list[Any]]
    """The community, the role and the `since` of each `MEMBER_OF`."""
    scores: list[Any]
    """The values of `SCORE_PROPERTIES`."""

    @property
    def has_scores(self) -> bool:
        """Whether any score is set."""
        return any(score is not None for score in self.scores)

    @property
    def is_inactive(self) -> bool:
        """Whether it holds exactly what an inactive actor should."""
        return self.memberships == _INACTIVE and not self.links and not self.has_scores

    @property
    def is_blank(self) -> bool:
        """Whether it holds no result at all, as a new actor does."""
        has_memberships = any(value is not None for value in self.memberships)
        return not (has_memberships or self.links or self.has_scores)


def actor_pages(store: Store) -> Iterator[list[StoredActor]]:
    """Read every actor that has a usable id. Each page is read only when it is asked for."""
    for ids in _id_pages(store):
        rows = store.value("store/actors/read_results", ids=ids)
        yield [StoredActor(*row) for row in rows if type(row[0]) in (str, int)]


def _id_pages(store: Store) -> Iterator[list[ActorId]]:
    """Walk the id index of each label, once for numbers and once for text."""
    is_qualified = store.schema.mapping.qualify_ids
    for label, schema in store.schema.by_label().items():
        labelled = store.under(schema)
        for lowest in (-math.inf, ""):
            for ids in _ids_after(labelled, lowest):
                yield [f"{label}:{bare}" for bare in ids] if is_qualified else ids


def _ids_after(store: Store, after: ActorId | float) -> Iterator[list[ActorId]]:
    while True:
        ids = store.value("store/actors/ids", after=after, limit=PAGE_ACTORS)
        if ids:
            yield list(dict.fromkeys(ids))
        if len(ids) < PAGE_ACTORS:
            return
        after = ids[-1]
