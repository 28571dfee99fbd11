"""The queries about communities, answered for the past."""

from collections import Counter
from itertools import combinations

from cotiles.store.answer import ask
from cotiles.store.past.answers.rows import (
    as_text,
    exported,
    mentions,
    page_of,
    with_label_names,
)
from cotiles.store.past.answers.table import answers
from cotiles.store.past.recollection import Row, rows_of
from cotiles.store.past.store import PastStore
from cotiles.stream.time import to_micros


@answers("queries/communities")
def _ranked_communities(past: PastStore, limit: int, label: str | None, ended: bool) -> list[Row]:
    communities = past.then.communities if ended else past.then.living
    chosen = [row for row in communities.values() if label in (None, *row["labels"])]

    def rank(row: Row) -> tuple:
        return -row["size"], -to_micros(row["endedAt"]) if row["endedAt"] else 0, row["id"]

    return sorted(chosen, key=rank)[:limit]


@answers("queries/export/communities")
def _exported_communities(past: PastStore, keys: list[str]) -> list[Row]:
    return exported(past.then.living.values(), keys)


@answers("library/community")
def _community(past: PastStore, community: int) -> list[Row]:
    return [past.then.communities[community]] if community in past.then.communities else []


@answers("library/members-then")
def _members_then(past: PastStore, community: int, window: None, limit: int) -> list[Row]:
    """The members in the last closed window in which the community lived."""
    for closed in reversed(past.then.replayed):
        if any(community in ids for ids in closed.actors["communityIds"]):
            rows = [
                row | {"role": "core" if community in row["coreCommunityIds"] else "periphery"}
                for row in rows_of(closed.actors)
                if community in row["communityIds"]
            ]
            rows.sort(key=lambda row: (row["role"], row["misfitScore"], as_text(row["id"])))
            return rows[:limit]
    lived = ask(past.present, "library/community-history", community=community).rows
    kept = [row["window"] for row in lived if row["window"] < past.then.first_replayed]
    if not kept:
        return []
    return past.present.read(
        "library/members-then", community=community, window=kept[-1], limit=limit
    )


@answers("library/community-overlaps")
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


@answers("explorer/communities")
def _communities(past: PastStore, ids: list[int], labels: int) -> list[Row]:
    rows = (past.then.communities[id] for id in ids if id in past.then.communities)
    return [row | {"labels": row["labels"][:labels]} for row in rows]


@answers("explorer/find_communities")
def _find_communities(past: PastStore, labels: int, text: str, **page: int) -> list[Row]:
    found = [
        row
        for row in past.then.living.values()
        if text == str(row["id"])
        or mentions(text, row["name"], *with_label_names(past, row["labels"][:labels]))
    ]
    return page_of(sorted(found, key=lambda row: (-row["size"], row["id"])), **page)


@answers("explorer/overlaps")
def _overlaps(past: PastStore, ids: list[int]) -> list[Row]:
    shown = set(ids)
    pairs = Counter(
        pair
        for actor in past.then.actors.values()
        for pair in combinations(sorted(shown.intersection(actor["communityIds"])), 2)
    )
    ordered = sorted(pairs, key=lambda pair: (-pairs[pair], pair))
    return [{"community": a, "other": b, "shared": pairs[a, b]} for a, b in ordered]


@answers("explorer/changes")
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
