"""Reads back the results that the graph holds, in pages of bounded size."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from cotiles.compute.threads import map_ahead
from cotiles.store.store import Store
from cotiles.stream.interactions import ActorId

PAGE_ACTORS = 2000
_PAGES_AHEAD = 2
_ROLES = ("core", "periphery", "none", "inactive")


class StoredActor(NamedTuple):
    """What one actor's node holds now. Anyone may have edited it, so a value can be anything."""

    id: ActorId
    memberships: list[Any]
    """The values of `MEMBERSHIP_PROPERTIES`."""
    links: list[list[Any]]
    """The community, the role and the `since` of each `MEMBER_OF`."""
    scores: list[Any]
    """The values of `SCORE_PROPERTIES` and `SCORED_FEATURES`, with None for those not ours."""
    has_scored_at: bool
    """Whether `scoredAt` has any value."""
    has_our_scored_at: bool
    """Whether that value is a datetime, as ours are."""

    @property
    def has_scores(self) -> bool:
        """Whether any score is set."""
        return any(score is not None for score in self.scores)

    @property
    def is_inactive(self) -> bool:
        """Whether it is marked as inactive, and belongs to no community."""
        ids, core_ids, _, role = self.memberships
        return role == "inactive" and ids == core_ids == [] and not self.links

    @property
    def is_blank(self) -> bool:
        """Whether it has no membership property at all, as a new actor does."""
        ids, core_ids, _, role = self.memberships
        is_unset = ids is None and core_ids is None and role is None
        return is_unset and not self.links and not self.has_scored_at

    @property
    def was_written_by_us(self) -> bool:
        """Whether deactivate.cypher would take its values for ours and not the application's."""
        _, core_ids, _, role = self.memberships
        lists_ids = isinstance(core_ids, list) and all(type(one) is int for one in core_ids)
        return bool(self.links) or (lists_ids and (role in _ROLES or self.has_our_scored_at))


def actor_pages(store: Store, *, reads_ahead: bool = False) -> Iterator[list[StoredActor]]:
    """Read every actor that has a usable id.

    Args:
        store: The model's store.
        reads_ahead: Whether to fetch the next pages while this one is in use, for a caller that
            writes nothing meanwhile. Otherwise each page is read only when it is asked for.
    """

    def read_page(ids: list[ActorId]) -> list[StoredActor]:
        rows = store.value("store/actors/read_results", ids=ids)
        return [StoredActor(*row) for row in rows if type(row[0]) in (str, int)]

    if reads_ahead:
        return map_ahead(read_page, _id_pages(store), _PAGES_AHEAD)
    return map(read_page, _id_pages(store))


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
