"""The queries about actors, answered for the past."""

from collections import Counter
from typing import Any

import numpy as np

from cotiles.output.columns import membership_columns
from cotiles.store.answer import ask
from cotiles.store.past.answers.rows import (
    as_text,
    as_value,
    exported,
    mentions,
    page_of,
    with_label_names,
)
from cotiles.store.past.answers.table import answers
from cotiles.store.past.recollection import Row, rows_of
from cotiles.store.past.store import PastStore
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime, to_micros

_EVERY_ROW = 2**31 - 2
_OF_THE_USER = ("name", "verdict", "verdictNote", "verdictAt")
"""A page shows these as they are now, so that it can be worked with."""


@answers("queries/outliers")
def _outliers(past: PastStore, limit: int, by: str, **filters: Any) -> list[Row]:
    community, label = filters["community"], filters["label"]
    least, most = filters["minDegree"], filters["maxDegree"]
    chosen = [
        actor
        for actor in past.then.actors.values()
        if actor.get(by) is not None
        and community in (None, *actor["communityIds"])
        and label in (None, *actor["topLabels"])
        and (least is None or actor["liveDegree"] >= least)
        and (most is None or actor["liveDegree"] <= most)
    ]
    return sorted(chosen, key=lambda actor: (-actor[by], as_text(actor["id"])))[:limit]


@answers("queries/export/actors")
def _exported_actors(past: PastStore, keys: list[str]) -> list[Row]:
    names = [key.removeprefix(past.present.schema.prefix) for key in keys]
    actors = sorted(past.then.actors.values(), key=lambda actor: as_text(actor["id"]))
    return exported(actors, names)


@answers("library/actor")
def _actor(past: PastStore, actor: ActorId) -> list[Row]:
    return [past.then.actor(actor)]


@answers("library/actor-communities")
def _communities_of_actor(past: PastStore, actor: ActorId) -> list[Row]:
    table = membership_columns(past.then.snapshot)
    own = np.flatnonzero([member == actor for member in table["actor"]])
    primary = past.then.actor(actor).get("communityId")
    rows = [
        row
        | {
            "id": row["communityId"],
            "name": past.then.name_of(row["communityId"]),
            "isPrimary": row["communityId"] == primary,
        }
        for row in rows_of({key: np.asarray(column)[own] for key, column in table.items()})
    ]
    return sorted(rows, key=lambda row: (not row["isPrimary"], row["role"], row["id"]))


@answers("library/actor-history")
def _history_of_actor(past: PastStore, actor: ActorId) -> list[Row]:
    kept = ask(past.present, "library/actor-history", actor=actor).rows
    rows = [row for row in kept if row["window"] < past.then.first_replayed]
    for window in past.then.replayed:
        ids = list(window.actors["id"])
        if actor in ids:
            place = ids.index(actor)
            [row] = rows_of({key: cells[place : place + 1] for key, cells in window.actors.items()})
            rows.append(row | {"window": window.number, "end": to_datetime(window.end)})
    return rows


@answers("library/actor-interactions")
def _interactions_of_actor(past: PastStore, actor: ActorId, limit: int) -> list[Row]:
    rows = ask(past.present, "library/actor-interactions", actor=actor, limit=_EVERY_ROW).rows
    clock = past.then.snapshot.clock
    earlier = [row for row in rows if row["timestamp"] and to_micros(row["timestamp"]) <= clock]
    return [
        row | {"contactCommunityId": past.then.actor(row["contact"]).get("communityId")}
        for row in earlier[:limit]
    ]


@answers("explorer/actors")
def _actors(past: PastStore, ids: list[ActorId]) -> list[Row]:
    rows = []
    # Only the graph knows which of the ids exist, and which columns a record has.
    for present in past.present.read("explorer/actors", ids=ids):
        blank = dict.fromkeys(present)
        actor: Row = blank | {"topLabels": []} | past.then.actor(present["id"])
        actor |= {key: present[key] for key in _OF_THE_USER if key in present}
        rows.append(actor | {"communityName": past.then.name_of(actor["communityId"])})
    return rows


@answers("explorer/find_actors")
def _find_actors(
    past: PastStore,
    community: int | None,
    sort: str,
    descending: bool,
    queued: bool,
    text: str,
    **page: int,
) -> list[Row]:
    if sort.startswith("silence"):
        return page_of([], **page)
    actors = past.then.actors.values() if community is None else past.then.members(community)
    names = past.then.snapshot.names.actors
    reason = (
        "attentionReason" if sort in ("attentionScore", "communityId", "id") else "outlierReason"
    )

    def matches(actor: Row) -> bool:
        name = names.get(actor["id"], "").lower()
        if name and all(word in name for word in text.split(" ")):
            return True
        return mentions(
            text, actor["id"], actor[reason], *with_label_names(past, actor["topLabels"])
        )

    found = [one for one in actors if (one["needsAttention"] or not queued) and matches(one)]
    found.sort(key=lambda actor: as_value(actor["id"]))
    ranked = [actor for actor in found if actor.get(sort) is not None]
    ranked.sort(key=lambda actor: as_value(actor[sort]), reverse=descending)
    return page_of([*ranked, *(actor for actor in found if actor.get(sort) is None)], **page)


@answers("explorer/find_labels")
def _find_labels(past: PastStore, text: str, labels: int, limit: int) -> list[Row]:
    actors = Counter(label for row in past.then.actors.values() for label in row["topLabels"])
    living = Counter(label for row in past.then.living.values() for label in row["labels"][:labels])
    found = [label for label in actors | living if mentions(text, *with_label_names(past, [label]))]
    found.sort(key=lambda label: (-actors[label], -living[label], label))
    return [
        {"label": label, "actors": actors[label], "communities": living[label]}
        for label in found[:limit]
    ]


@answers("explorer/worst_fits")
def _worst_fits(past: PastStore, ids: list[int], limit: int) -> list[Row]:
    homes = {None, *ids}
    actors = [actor for actor in past.then.actors.values() if actor["communityId"] in homes]
    return sorted(actors, key=lambda actor: (-actor["misfitScore"], as_value(actor["id"])))[:limit]


@answers("explorer/busiest_members")
def _busiest_members(past: PastStore, community: int, role: str, limit: int) -> list[Row]:
    members = [
        actor
        for actor in past.then.members(community)
        if (community in actor["coreCommunityIds"]) == (role == "core")
    ]
    return sorted(members, key=lambda actor: (-actor["liveDegree"], as_value(actor["id"])))[:limit]
