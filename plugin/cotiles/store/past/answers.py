"""Answers the queries about results from a recollection, each under the name of its Cypher file.

A function here only chooses and orders rows. The rows hold every property, and `answer.ask` takes
the columns from the Cypher, so a new column needs nothing here. A new query needs a function.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any

import numpy as np

from cotiles.output.columns import membership_columns
from cotiles.scores.strength import BY_CHANCE
from cotiles.store.answer import ask
from cotiles.store.names import SCORED_FEATURES
from cotiles.store.past.recollection import Row, rows_of
from cotiles.store.past.store import PastStore
from cotiles.stream.interactions import ActorId
from cotiles.stream.time import to_datetime, to_micros

_EVERY_ROW = 2**31 - 2
_OF_THE_USER = ("name", "verdict", "verdictNote", "verdictAt")
"""A page shows these as they are now, so that it can be worked with."""

_Function = Callable[..., list[Row]]
ANSWERS: dict[str, _Function] = {}
"""Each is given the `PastStore` and the parameters of its query."""


def _answers(*queries: str) -> Callable[[_Function], _Function]:
    def register(function: _Function) -> _Function:
        ANSWERS.update(dict.fromkeys(queries, function))
        return function

    return register


@_answers("store/model/read")
def _model(past: PastStore) -> list[Row]:
    """The model's node, with the clock of then, and without what other methods wrote since."""
    node = past.present.model_node()
    if node is None:
        return []
    clock = past.then.snapshot.clock
    then = {
        "clock": clock,
        "scoredClock": clock,
        "openWindow": past.then.snapshot.index,
        "checkpoints": [mark for mark in node["checkpoints"] if mark[1] < clock],
        "features": [name for name in node.get("features", ()) if name in SCORED_FEATURES],
    }
    return [{"model": node | then}]


# Actors


@_answers("queries/outliers")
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
    return sorted(chosen, key=lambda actor: (-actor[by], _as_text(actor["id"])))[:limit]


@_answers("queries/export/actors")
def _exported_actors(past: PastStore, keys: list[str]) -> list[Row]:
    names = [key.removeprefix(past.present.schema.prefix) for key in keys]
    actors = sorted(past.then.actors.values(), key=lambda actor: _as_text(actor["id"]))
    return _exported(actors, names)


@_answers("library/actor")
def _actor(past: PastStore, actor: ActorId) -> list[Row]:
    return [past.then.actor(actor)]


@_answers("library/actor-communities")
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


@_answers("library/actor-history")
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


@_answers("library/actor-interactions")
def _interactions_of_actor(past: PastStore, actor: ActorId, limit: int) -> list[Row]:
    rows = ask(past.present, "library/actor-interactions", actor=actor, limit=_EVERY_ROW).rows
    clock = past.then.snapshot.clock
    earlier = [row for row in rows if row["timestamp"] and to_micros(row["timestamp"]) <= clock]
    return [
        row | {"contactCommunityId": past.then.actor(row["contact"]).get("communityId")}
        for row in earlier[:limit]
    ]


@_answers("explorer/actors")
def _actors(past: PastStore, ids: list[ActorId]) -> list[Row]:
    rows = []
    # Only the graph knows which of the ids exist, and which columns a record has.
    for present in past.present.read("explorer/actors", ids=ids):
        blank = dict.fromkeys(present)
        actor = blank | {"topLabels": []} | past.then.actor(present["id"])
        actor |= {key: present[key] for key in _OF_THE_USER if key in present}
        rows.append(actor | {"communityName": past.then.name_of(actor["communityId"])})
    return rows


@_answers("explorer/find_actors")
def _find_actors(
    past: PastStore, community: int | None, sort: str, descending: bool, text: str, **page: int
) -> list[Row]:
    if sort.startswith("silence"):
        return _page_of([], **page)
    actors = past.then.actors.values() if community is None else past.then.members(community)
    names = past.then.snapshot.names.actors

    def matches(actor: Row) -> bool:
        name = names.get(actor["id"], "").lower()
        if name and all(word in name for word in text.split(" ")):
            return True
        return _mentions(
            text, actor["id"], actor["outlierReason"], *_named(past, actor["topLabels"])
        )

    found = list(filter(matches, actors))
    found.sort(key=lambda actor: _as_value(actor["id"]))
    ranked = [actor for actor in found if actor.get(sort) is not None]
    ranked.sort(key=lambda actor: _as_value(actor[sort]), reverse=descending)
    return _page_of([*ranked, *(actor for actor in found if actor.get(sort) is None)], **page)


@_answers("explorer/worst_fits")
def _worst_fits(past: PastStore, ids: list[int], limit: int) -> list[Row]:
    homes = {None, *ids}
    actors = [actor for actor in past.then.actors.values() if actor["communityId"] in homes]
    return sorted(actors, key=lambda actor: (-actor["misfitScore"], _as_value(actor["id"])))[:limit]


@_answers("explorer/busiest_members")
def _busiest_members(past: PastStore, community: int, role: str, limit: int) -> list[Row]:
    members = [
        actor
        for actor in past.then.members(community)
        if (community in actor["coreCommunityIds"]) == (role == "core")
    ]
    return sorted(members, key=lambda actor: (-actor["liveDegree"], _as_value(actor["id"])))[:limit]


# Communities


@_answers("queries/communities")
def _ranked_communities(past: PastStore, limit: int, label: str | None, ended: bool) -> list[Row]:
    communities = past.then.communities if ended else past.then.living
    chosen = [row for row in communities.values() if label in (None, *row["labels"])]

    def rank(row: Row) -> tuple:
        return -row["size"], -to_micros(row["endedAt"]) if row["endedAt"] else 0, row["id"]

    return sorted(chosen, key=rank)[:limit]


@_answers("queries/export/communities")
def _exported_communities(past: PastStore, keys: list[str]) -> list[Row]:
    return _exported(past.then.living.values(), keys)


@_answers("library/community")
def _community(past: PastStore, community: int) -> list[Row]:
    return [past.then.communities[community]] if community in past.then.communities else []


@_answers("library/members-then")
def _members_then(past: PastStore, community: int, window: None, limit: int) -> list[Row]:
    """The members in the last closed window in which the community lived."""
    for closed in reversed(past.then.replayed):
        if any(community in ids for ids in closed.actors["communityIds"]):
            rows = [
                row | {"role": "core" if community in row["coreCommunityIds"] else "periphery"}
                for row in rows_of(closed.actors)
                if community in row["communityIds"]
            ]
            rows.sort(key=lambda row: (row["role"], row["misfitScore"], _as_text(row["id"])))
            return rows[:limit]
    lived = ask(past.present, "library/community-history", community=community).rows
    kept = [row["window"] for row in lived if row["window"] < past.then.first_replayed]
    if not kept:
        return []
    return past.present.read(
        "library/members-then", community=community, window=kept[-1], limit=limit
    )


@_answers("library/community-overlaps")
def _neighbours(past: PastStore, community: int, limit: int) -> list[Row]:
    members = past.then.members(community)
    shared = Counter(other for actor in members for other in actor["communityIds"])
    cores = (actor["coreCommunityIds"] for actor in members)
    shared_core = Counter(other for ids in cores if community in ids for other in ids)
    others = sorted(shared.keys() - {community}, key=lambda id: (-shared_core[id], -shared[id], id))
    return [
        past.then.living[id] | {"sharedMembers": shared[id], "sharedCore": shared_core[id]}
        for id in others[:limit]
    ]


@_answers("explorer/communities")
def _communities(past: PastStore, ids: list[int], labels: int) -> list[Row]:
    rows = (past.then.communities[id] for id in ids if id in past.then.communities)
    return [row | {"labels": row["labels"][:labels]} for row in rows]


@_answers("explorer/find_communities")
def _find_communities(past: PastStore, labels: int, text: str, **page: int) -> list[Row]:
    found = [
        row
        for row in past.then.living.values()
        if text == str(row["id"])
        or _mentions(text, row["name"], *_named(past, row["labels"][:labels]))
    ]
    return _page_of(sorted(found, key=lambda row: (-row["size"], row["id"])), **page)


@_answers("explorer/overlaps")
def _overlaps(past: PastStore, ids: list[int]) -> list[Row]:
    shown = set(ids)
    pairs = Counter(
        pair
        for actor in past.then.actors.values()
        for pair in combinations(sorted(shown.intersection(actor["communityIds"])), 2)
    )
    ordered = sorted(pairs, key=lambda pair: (-pairs[pair], pair))
    return [{"community": a, "other": b, "shared": pairs[a, b]} for a, b in ordered]


@_answers("explorer/changes")
def _merges_and_splits(past: PastStore, ids: list[int], limit: int) -> list[Row]:
    wanted = set(ids)
    rows = [row for row in past.then.lineage if wanted & {row["communityId"], row["otherId"]}]
    rows.sort(key=lambda row: (-to_micros(row["at"]), row["communityId"]))

    def name(community: int) -> str:
        return past.then.name_of(community) or f"community {community}"

    return [
        row | {"communityName": name(row["communityId"]), "otherName": name(row["otherId"])}
        for row in rows[:limit]
    ]


@_answers("explorer/totals")
def _totals(past: PastStore) -> list[Row]:
    levels = [row["strengthLevel"] for row in past.then.living.values()]
    totals = {
        "actors": len(past.then.snapshot.primary),
        "members": int(np.count_nonzero(past.then.snapshot.primary >= 0)),
        "communities": len(levels),
        "byChance": levels.count(BY_CHANCE),
    }
    return [totals]


@_answers("explorer/windows")
def _windows(past: PastStore, first: int, open: int) -> list[Row]:
    kept = past.present.read("explorer/windows", first=first, open=past.then.first_replayed)
    replayed = [window for window in past.then.replayed if first <= window.number < open]
    return kept + [{"index": window.number, "at": to_datetime(window.end)} for window in replayed]


def _exported(rows: Iterable[Row], keys: list[str]) -> list[Row]:
    return [{"id": row["id"], "values": [row.get(key) for key in keys]} for row in rows]


def _page_of(rows: list[Row], offset: int, limit: int) -> list[Row]:
    return [{"total": len(rows), "ids": [row["id"] for row in rows[offset : offset + limit]]}]


def _named(past: PastStore, labels: list[str]) -> list[str]:
    """Return the labels, and the names of those that have one."""
    names = past.then.snapshot.names.labels
    return [*labels, *(names[label] for label in labels if label in names)]


def _mentions(text: str, *values: object) -> bool:
    return any(text in str(value).lower() for value in values)


def _as_text(id: ActorId) -> bytes:
    """The key by which Cypher orders `toString(id)`."""
    return str(id).encode("utf-8", "surrogatepass")


def _as_value(value: Any) -> tuple[bool, Any]:
    """The key by which Cypher orders mixed values: text comes before numbers."""
    return not isinstance(value, str), value
